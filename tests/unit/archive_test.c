// Libraries: as GNU ar makes them, in BSD's form, and damaged.
#include "common/object/elf.h"
#include "tests/support/sandbox.h"

// "path=contents;" for each member, or the one message.
static Text members_of(Arena *arena, Text file) {
    Diag diag = {.arena = arena, .program = "test"};
    ArchiveMembers members = {0};
    Buffer out = {.arena = arena};
    bool read = archive_read(arena, file, "x.a", &diag, &members);
    assert_int_equal(diag.errors, !read);
    for (uint32_t i = 0; i < members.count; i++) {
        buffer_format(&out, "%s=%.*s;", members.items[i].path, TEXT_ARG(members.items[i].contents));
    }
    return read ? buffer_text(&out) : diag_text(&diag);
}

static void add_member(Buffer *out, const char *name, Text contents) {
    buffer_format(out, "%-16s%-32s%-10zu`\n", name, "0", contents.length);
    buffer_add(out, contents);
    buffer_repeat(out, '\n', contents.length % 2);
}

static Buffer start_archive(Arena *arena) {
    Buffer out = {.arena = arena};
    buffer_string(&out, "!<arch>\n");
    return out;
}

static Text made_by_ar(Sandbox *box, const char *flags) {
    sandbox_write(box, "odd.o", TEXT("one"));
    sandbox_write(box, "a name of over sixteen bytes.o", TEXT("four"));
    sandbox_write(box, "empty.o", TEXT(""));
    sandbox_succeed(box, "ar %s x.a odd.o a*.o empty.o", flags);
    return sandbox_read(box, "x.a");
}

static void reads_what_ar_makes(void **state) {
    Sandbox *box = *state;
    Text file = made_by_ar(box, "rcs");
    assert_true(archive_is(file));
    assert_text_equal(members_of(box->arena, file),
                      "x.a(odd.o)=one;x.a(a name of over sixteen bytes.o)=four;x.a(empty.o)=;");
}

static void reads_bsd_names_and_skips_each_index(void **state) {
    Arena *arena = ((Sandbox *)*state)->arena;
    Buffer file = start_archive(arena);
    add_member(&file, "/SYM64/", TEXT("index"));
    add_member(&file, "#1/20", TEXT("__.SYMDEF SORTED\0\0\0\0index"));
    add_member(&file, "#1/8", TEXT("long.o\0\0two"));
    add_member(&file, "short.o", TEXT("three"));
    assert_text_equal(members_of(arena, buffer_text(&file)), "x.a(long.o)=two;x.a(short.o)=three;");
}

static void refuses_thin_and_foreign_files(void **state) {
    Sandbox *box = *state;
    Text thin = made_by_ar(box, "rcT");
    assert_true(archive_is(thin));
    assert_contains(members_of(box->arena, thin), "x.a: error: the library is thin");
    assert_false(archive_is(TEXT("!<arch>")));
    assert_contains(members_of(box->arena, TEXT("text")), "not an 'ar' archive");
}

static void assert_member_refused(Arena *arena, const char *name, Text contents, const char *why) {
    Buffer file = start_archive(arena);
    add_member(&file, name, contents);
    assert_contains(members_of(arena, buffer_text(&file)), why);
}

static void refuses_bad_names_and_indexes(void **state) {
    Arena *arena = ((Sandbox *)*state)->arena;
    assert_member_refused(arena, "/0", TEXT("x"), "not in its table of names");
    assert_member_refused(arena, "#1/2", TEXT("x"), "longer than the member");
    assert_member_refused(arena, "/", TEXT("\0\0\0\1"), "index is malformed");
    assert_member_refused(arena, "/",
                          TEXT("\0\0\0\1\0\0\0\x4E"
                               "f\0"),
                          "a member past its end");
}

static void damage_at_any_offset_is_refused_or_harmless(void **state) {
    Sandbox *box = *state;
    Text file = made_by_ar(box, "rc");
    unsigned truncated = 0;
    for (size_t offset = 0; offset < file.length; offset++) {
        char *copy = arena_copy(box->arena, file.chars, offset);
        truncated += check_find(members_of(box->arena, (Text){copy, offset}), "truncated") != NULL;
        copy = arena_copy(box->arena, file.chars, file.length);
        for (const char *byte = "9/\xFF"; *byte != '\0'; byte++) {
            copy[offset] = *byte;
            members_of(box->arena, (Text){copy, file.length});
        }
    }
    // All but the cuts within the magic line, before each of four members and before one pad byte.
    assert_int_equal(truncated, file.length - 8 - 4 - 1);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        SANDBOX_TEST(reads_what_ar_makes),
        SANDBOX_TEST(reads_bsd_names_and_skips_each_index),
        SANDBOX_TEST(refuses_thin_and_foreign_files),
        SANDBOX_TEST(refuses_bad_names_and_indexes),
        SANDBOX_TEST(damage_at_any_offset_is_refused_or_harmless),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

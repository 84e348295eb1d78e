// The reader and the linker share the checking of an object. Whatever the reader lets through, the
// linker must link or refuse with a message.
#include "common/object/elf.h"
#include "common/object/seal.h"
#include "link/link.h"
#include "tests/support/sample_module.h"
#include "tests/support/sandbox.h"

// Returns the messages.
static Text link_files(Arena *arena, Text object, Text library) {
    Diag diag = {.arena = arena, .program = "test"};
    LinkInput input = {.wants_executable = true, .wants_map = true, .wants_listing = true};
    LinkResult result = {0};
    VEC_PUSH(arena, &input.files, (LinkFile){"main.o", object});
    if (library.length > 0) {
        VEC_PUSH(arena, &input.files, (LinkFile){"library.a", library});
    }
    bool linked = link_program(arena, &diag, &(LinkSettings){0}, &input, &result);
    assert_int_equal(linked, diag.errors == 0);
    if (linked) {
        Buffer out = {.arena = arena};
        assert_true(elf_write_executable(result.executable, &out, &diag));
        assert_that(elf_read_executable(arena, buffer_text(&out), "out", &diag) != NULL, "%.*s",
                    TEXT_ARG(diag_text(&diag)));
    }
    return diag_text(&diag);
}

static Text link_module(Arena *arena, const Module *module) {
    Buffer object = {.arena = arena};
    assert_true(elf_write_object(module, &object, &(Diag){.arena = arena}));
    return link_files(arena, buffer_text(&object), TEXT(""));
}

static void one_wrong_byte_anywhere(void **state) {
    Sandbox *box = *state;
    Arena *arena = arena_child(box->arena);
    Text object = read_whole_file(box->arena, "tests/data/format-1/main.o");
    Text library = read_whole_file(box->arena, "tests/data/format-1/library.a");
    assert_text_equal(link_files(arena, object, library), "");
    for (size_t offset = 0; offset < object.length; offset++, arena_reset(arena)) {
        char *copy = arena_copy(arena, object.chars, object.length);
        copy[offset] ^= 1;
        seal_write((uint8_t *)copy, object.length);
        link_files(arena, (Text){copy, object.length}, library);
    }
}

static void modules_that_no_source_gives(void **state) {
    Arena *arena = arena_child(((Sandbox *)*state)->arena);
    for (uint64_t seed = 0; seed < 200; seed++, arena_reset(arena)) {
        link_module(arena, sample_module(arena, seed));
    }
}

static void a_cycle_and_a_doubled_name_are_the_linkers_to_find(void **state) {
    static const Expr itself = {.kind = EXPR_SYMBOL, .symbol = 0};
    Arena *arena = ((Sandbox *)*state)->arena;
    Module module = {
        .part = part_find(TEXT("7810")), .entry = &itself, .entry_span = {.line = NO_INDEX}};
    Symbol symbol = {TEXT("x"), SYMBOL_EXPRESSION, true, {.line = NO_INDEX}, .value = &itself};
    VEC_PUSH(arena, &module.symbols, symbol);
    assert_contains(link_module(arena, &module), "itself");
    VEC_PUSH(arena, &module.symbols, symbol);
    assert_contains(link_module(arena, &module), "public in both");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        SANDBOX_TEST(one_wrong_byte_anywhere),
        SANDBOX_TEST(modules_that_no_source_gives),
        SANDBOX_TEST(a_cycle_and_a_doubled_name_are_the_linkers_to_find),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

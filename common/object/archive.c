// Reads the libraries that `ar` makes. An archive is a magic line and then members, each a header
// of text fields and its bytes, padded to an even size. GNU ar ends a name with '/' and keeps long
// ones in the member "//"; BSD ar writes "#1/length" and puts the name before the bytes.
#include <string.h>

#include "common/object/elf.h"

#define ARCHIVE_MAGIC "!<arch>\n"
#define THIN_MAGIC "!<thin>\n"
#define HEADER_END "`\n"

// A header has 60 characters. Of its fields, the name, the size in decimal and the end are read.
enum {
    MAGIC_SIZE = 8,
    HEADER_SIZE = 60,
    NAME_SIZE = 16,
    SIZE_AT = 48,
    SIZE_SIZE = 10,
    END_AT = 58
};

// Members may share a long name, so only this much of one is kept for messages.
enum { MAX_NAME = 255 };

typedef struct {
    Text file;
    size_t offset;
    Text long_names;
    const char *fault;
} Archive;

static bool starts_with(Text text, const char *prefix) {
    return text.length >= strlen(prefix) && memcmp(text.chars, prefix, strlen(prefix)) == 0;
}

bool archive_is(Text contents) {
    return starts_with(contents, ARCHIVE_MAGIC) || starts_with(contents, THIN_MAGIC);
}

static bool fail(Archive *archive, const char *fault) {
    archive->fault = fault;
    return false;
}

// The fields are too short to overflow 64 bits.
static bool read_decimal(Text field, uint64_t *value) {
    field = text_trim(field);
    *value = 0;
    for (size_t i = 0; i < field.length; i++) {
        if (number_digit(field.chars[i]) >= 10) {
            return false;
        }
        *value = *value * 10 + number_digit(field.chars[i]);
    }
    return field.length > 0;
}

static bool take_member(Archive *archive, Text *name, Text *contents) {
    Text rest = text_drop(archive->file, archive->offset);
    uint64_t size = 0;
    if (rest.length < HEADER_SIZE) {
        return fail(archive, "truncated: it ends in a member's header");
    }
    if (!starts_with(text_drop(rest, END_AT), HEADER_END) ||
        !read_decimal((Text){rest.chars + SIZE_AT, SIZE_SIZE}, &size)) {
        return fail(archive, "corrupt: a member's header is malformed");
    }
    if (size > rest.length - HEADER_SIZE) {
        return fail(archive, "truncated: it ends in a member");
    }
    *name = text_trim((Text){rest.chars, NAME_SIZE});
    *contents = (Text){rest.chars + HEADER_SIZE, (size_t)size};
    archive->offset += HEADER_SIZE + contents->length + contents->length % 2;
    return true;
}

// A name ends at a line's end or a NUL, less GNU's closing slash.
static Text cut_name(Text text) {
    size_t length = 0;
    while (length < text.length && length < MAX_NAME && text.chars[length] != '\n' &&
           text.chars[length] != '\0') {
        length++;
    }
    if (length > 0 && text.chars[length - 1] == '/') {
        length--;
    }
    return (Text){text.chars, length};
}

static bool resolve_name(Archive *archive, Text *name, Text *contents) {
    uint64_t number = 0;
    if (starts_with(*name, "#1/") && name->length > strlen("#1/")) {
        if (!read_decimal(text_drop(*name, strlen("#1/")), &number) || number > contents->length) {
            return fail(archive, "corrupt: a member's name is longer than the member");
        }
        *name = (Text){contents->chars, (size_t)number};
        *contents = text_drop(*contents, (size_t)number);
    } else if (starts_with(*name, "/")) {
        if (!read_decimal(text_drop(*name, 1), &number) || number >= archive->long_names.length) {
            return fail(archive, "corrupt: a member's name is not in its table of names");
        }
        *name = text_drop(archive->long_names, (size_t)number);
    }
    *name = cut_name(*name);
    return true;
}

static uint32_t big_endian(const char *at) {
    const uint8_t *bytes = (const uint8_t *)at;
    return (uint32_t)bytes[0] << 24 | (uint32_t)bytes[1] << 16 | (uint32_t)bytes[2] << 8 | bytes[3];
}

// The linker does not need GNU's index, but only it shows that a file was cut between members. It
// starts with a count of symbols, and then for each the offset of its member.
static bool check_index(Archive *archive, Text index) {
    size_t words = index.length / sizeof(uint32_t);
    if (words == 0 || big_endian(index.chars) >= words) {
        return fail(archive, "corrupt: its index is malformed");
    }
    for (size_t i = big_endian(index.chars); i > 0; i--) {
        if (big_endian(index.chars + i * sizeof(uint32_t)) >= archive->file.length) {
            return fail(archive, "truncated: its index names a member past its end");
        }
    }
    return true;
}

static const char *member_path(Arena *arena, const char *path, Text name) {
    Buffer text = {.arena = arena};
    buffer_string(&text, path);
    buffer_char(&text, '(');
    buffer_add(&text, name);
    buffer_char(&text, ')');
    return buffer_terminate(&text);
}

// BSD's index, and the list of other libraries that `ar --record-libdeps` adds.
static bool is_bookkeeping(Text name) {
    return starts_with(name, "__.SYMDEF") || text_equal(name, TEXT("__.LIBDEP"));
}

// "/" is GNU's index of symbols, "/SYM64/" its form for huge files, and "//" its table of long
// names.
static void read_member(Archive *archive, Arena *arena, const char *path, ArchiveMembers *members) {
    Text name;
    Text contents;
    if (!take_member(archive, &name, &contents) || text_equal(name, TEXT("/SYM64/"))) {
        return;
    }
    if (text_equal(name, TEXT("/"))) {
        check_index(archive, contents);
    } else if (text_equal(name, TEXT("//"))) {
        archive->long_names = contents;
    } else if (resolve_name(archive, &name, &contents) && !is_bookkeeping(name)) {
        VEC_PUSH(arena, members, (ArchiveMember){member_path(arena, path, name), contents});
    }
}

bool archive_read(Arena *arena, Text contents, const char *path, Diag *diag,
                  ArchiveMembers *members) {
    Archive archive = {.file = contents, .offset = MAGIC_SIZE};
    if (!starts_with(contents, ARCHIVE_MAGIC)) {
        archive.fault = archive_is(contents) ? "thin: it names its members but does not hold them"
                                             : "not an 'ar' archive";
    }
    while (!archive.fault && archive.offset < contents.length) {
        read_member(&archive, arena, path, members);
    }
    if (archive.fault) {
        diag_error(diag, place_of_file(path), "the library is %s", archive.fault);
        diag_note(diag, "remove it, and make it again with 'ar rcs LIBRARY.a OBJECT...'");
    }
    return !archive.fault;
}

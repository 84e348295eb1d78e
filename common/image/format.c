// Which format a file has, and the way to each format's reader and writer. Raw binary is here too.
#include <string.h>

#include "common/image/records.h"

typedef struct {
    const char *name; // as an extension, or for --format
    ImageFormat format;
} FormatName;

static const FormatName names[] = {
    {"hex", FORMAT_HEX},    {"ihx", FORMAT_HEX},    {"s19", FORMAT_SREC}, {"srec", FORMAT_SREC},
    {"bin", FORMAT_BINARY}, {"rom", FORMAT_BINARY}, {"elf", FORMAT_ELF},
};

enum { ERASED = 0xFF, SHORTEST_RECORD = 10 };

ImageFormat image_format_named(const char *name) {
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        if (text_equal_nocase(text_of(name), text_of(names[i].name))) {
            return names[i].format;
        }
    }
    return FORMAT_UNKNOWN;
}

ImageFormat image_format_of_path(const char *path) {
    const char *dot = strrchr(path, '.');
    return dot ? image_format_named(dot + 1) : FORMAT_UNKNOWN;
}

// The first characters of a file after what editors put there: blank lines, a byte-order mark,
// and the zero halves of UTF-16. Returns how many there are.
static size_t first_characters(Text contents, char *first) {
    static const char leading[] = " \t\r\n\xEF\xBB\xBF\xFE\xFF";
    enum { SEARCHED = 256 };
    size_t count = 0;
    for (size_t i = 0; i < contents.length && i < SEARCHED && count < SHORTEST_RECORD; i++) {
        char c = contents.chars[i];
        if (c != '\0' && (count > 0 || !strchr(leading, c))) {
            first[count++] = c;
        }
    }
    return count;
}

// ':' and 'S' are opcodes too, so a file must start with a whole record's worth of digits.
static ImageFormat format_of_contents(Text contents) {
    if (contents.length >= 4 && memcmp(contents.chars, "\177ELF", 4) == 0) {
        return FORMAT_ELF;
    }
    char first[SHORTEST_RECORD];
    if (first_characters(contents, first) < SHORTEST_RECORD) {
        return FORMAT_BINARY;
    }
    for (size_t i = 1; i < SHORTEST_RECORD; i++) {
        if (number_digit(first[i]) >= 16) {
            return FORMAT_BINARY;
        }
    }
    if (first[0] == ':') {
        return FORMAT_HEX;
    }
    return text_upper(first[0]) == 'S' ? FORMAT_SREC : FORMAT_BINARY;
}

ImageFormat image_format_of_file(const char *path, Text contents) {
    ImageFormat format = image_format_of_path(path);
    return format != FORMAT_UNKNOWN ? format : format_of_contents(contents);
}

static void binary_write(const Image *image, Buffer *out) {
    Range run = image_next_run(image, 0);
    for (uint32_t end = run.start; range_size(run) > 0; run = image_next_run(image, end)) {
        buffer_repeat(out, (char)ERASED, run.start - end);
        buffer_bytes(out, image->bytes + run.start, range_size(run));
        end = run.end;
    }
}

void image_write(const Image *image, ImageFormat format, Buffer *out) {
    if (format == FORMAT_HEX) {
        hex_write(image, out);
    } else if (format == FORMAT_SREC) {
        srec_write(image, out);
    } else {
        binary_write(image, out);
    }
}

static bool binary_read(Image *image, Text contents, uint32_t load, Place place, Diag *diag) {
    if (contents.length > ADDRESS_SPACE - load) {
        diag_error(diag, place, "the image has %zu bytes, but only %u fit from %s to 0FFFFH",
                   contents.length, (unsigned)(ADDRESS_SPACE - load), ADDRESS_ARG(load));
        diag_note(diag, contents.length > ADDRESS_SPACE ? "split it into banks of at most 64K"
                                                        : "load it at a lower address");
        return false;
    }
    return image_merge(image, load, (const uint8_t *)contents.chars, contents.length, diag, place);
}

bool image_read(Image *image, ImageFormat format, Text contents, uint32_t load, const char *path,
                Diag *diag) {
    if (format == FORMAT_BINARY) {
        return binary_read(image, contents, load, place_of_file(path), diag);
    }
    RecordReader reader = {
        .image = image, .diag = diag, .file = plain_open(diag->arena, path, contents)};
    return format == FORMAT_HEX ? hex_read(&reader) : srec_read(&reader);
}

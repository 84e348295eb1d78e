// A record is known by its shape: a mark, then as many hex digits as its first two ask for. One
// that is damaged keeps most of that shape, and must never pass for chatter, so whatever is close
// counts as a record and is left for the decoder to refuse:
//
//     :02000200D30128     whole: a length of 2 asks for 14 digits
//     :02000200D3Q128     nearly whole, with one digit spoilt
//     :020002             cut off, which counts only at the start of a line
//     ;02000200D30128     unmarked: all the digits are there, behind a spoilt mark
//     :D 0 FF             chatter
#include "common/image/lines.h"

#include <assert.h>
#include <string.h>

enum {
    FEWEST_DIGITS = 9, // of the shortest Intel record, with one lost
    MOST_LOST = 2,     // characters that damage may have dropped from a record, or added
    ADDRESS_DIGITS = 4
};

static size_t leading_digits(Text text) {
    size_t count = 0;
    while (count < text.length && number_digit(text.chars[count]) < 16) {
        count++;
    }
    return count;
}

static size_t all_digits(Text text) {
    size_t count = 0;
    for (size_t i = 0; i < text.length; i++) {
        if (number_digit(text.chars[i]) < 16) {
            count++;
        }
    }
    return count;
}

static bool is_padding(char c) {
    return c == ' ' || c == '\t' || c == '\f';
}

static Text without_padding(Text line) {
    while (line.length > 0 && is_padding(line.chars[0])) {
        line = text_drop(line, 1);
    }
    while (line.length > 0 && is_padding(line.chars[line.length - 1])) {
        line.length--;
    }
    return line;
}

// ---- Records

// What follows a record's mark, which is ':' or else 'S' and the type.
typedef struct {
    ImageFormat format; // FORMAT_UNKNOWN if there is no mark
    Text body;
    size_t digits; // that the body starts with
    size_t wanted; // by its length; 0 if that cannot be read
} RecordShape;

static RecordShape shape_of(Text text) {
    assert(text.length > 0);
    bool is_hex = text.chars[0] == ':';
    bool is_srec =
        text.length >= 2 && text_upper(text.chars[0]) == 'S' && number_digit(text.chars[1]) < 10;
    if (!is_hex && !is_srec) {
        return (RecordShape){.format = FORMAT_UNKNOWN};
    }
    RecordShape shape = {.format = is_hex ? FORMAT_HEX : FORMAT_SREC,
                         .body = text_drop(text, is_hex ? 1 : 2)};
    shape.digits = leading_digits(shape.body);
    if (shape.digits >= 2) {
        size_t length = number_digit(shape.body.chars[0]) * 16 + number_digit(shape.body.chars[1]);
        shape.wanted = 2 * (length + (is_hex ? HEX_UNCOUNTED : SREC_UNCOUNTED));
    }
    return shape;
}

static bool is_whole(RecordShape shape) {
    enum { SHORTEST_SREC = 8 };
    return shape.digits == shape.wanted && shape.wanted >= SHORTEST_SREC;
}

// S1 to S3 are data records. So is Intel's type 00, unless its length is 00 too.
static bool has_data(Text record, RecordShape shape) {
    assert(is_whole(shape));
    if (shape.format == FORMAT_SREC) {
        return record.chars[1] >= '1' && record.chars[1] <= '3';
    }
    const char *type = shape.body.chars + 2 + ADDRESS_DIGITS;
    return memcmp(type, "00", 2) == 0 && memcmp(shape.body.chars, "00", 2) != 0;
}

// With a digit or two spoilt, lost or doubled.
static bool is_nearly_whole(RecordShape shape) {
    size_t length = shape.body.length;
    return length + MOST_LOST >= shape.wanted && length <= shape.wanted + MOST_LOST &&
           all_digits(shape.body) >= FEWEST_DIGITS;
}

// At the start of a line a mark needs less to bear it out: the record may be cut off, or have any
// one character spoilt. A command after a prompt, such as ":D 0 FF", has neither shape.
static bool starts_like_record(RecordShape shape) {
    size_t fewest = shape.format == FORMAT_HEX ? 1 : 2; // "S19" is a word
    size_t digits = all_digits(shape.body);
    bool is_cut_off = shape.digits == shape.body.length && digits >= fewest;
    bool has_length_and_address = shape.digits >= 2 + ADDRESS_DIGITS;
    bool has_one_spoilt = digits + 1 >= shape.body.length && digits + MOST_LOST >= FEWEST_DIGITS;
    return is_cut_off || has_length_and_address || has_one_spoilt;
}

// Whether the text is a record's digits, after `spoilt` characters where its mark should be.
static bool is_unmarked(Text text, size_t spoilt) {
    return text.length >= spoilt + FEWEST_DIGITS &&
           leading_digits(text_drop(text, spoilt)) == text.length - spoilt;
}

RecordLine lines_find_record(Text line) {
    for (size_t at = 0; at < line.length; at++) {
        Text text = text_drop(line, at);
        RecordShape shape = shape_of(text);
        if (shape.format == FORMAT_UNKNOWN) {
            continue;
        }
        // No prompt is all digits: this is the tail of a record whose line end was lost too.
        if (is_unmarked((Text){line.chars, at}, 0)) {
            return (RecordLine){.kind = LINE_UNMARKED_RECORD, .text = line};
        }
        RecordLine record = {.kind = LINE_RECORD, .text = text, .format = shape.format};
        if (is_whole(shape)) {
            record.rest = text_drop(shape.body, shape.digits);
            record.text.length -= record.rest.length;
            record.is_whole = true;
            record.has_data = has_data(text, shape);
        }
        if (record.is_whole || is_nearly_whole(shape) || (at == 0 && starts_like_record(shape))) {
            return record;
        }
    }
    return (RecordLine){.kind = LINE_CHATTER, .text = line};
}

static RecordLine classify(Text line) {
    line = without_padding(line);
    RecordLine comment = {.kind = LINE_COMMENT, .text = line};
    if (line.length == 0) {
        return comment;
    }
    // One wrong bit turns ':' into ';'.
    if (line.chars[0] != ':' && shape_of(line).format == FORMAT_UNKNOWN && is_unmarked(line, 1)) {
        return (RecordLine){.kind = LINE_UNMARKED_RECORD, .text = line};
    }
    if (line.chars[0] == ';' || line.chars[0] == '#' || text_starts_with_nocase(line, "//")) {
        return comment;
    }
    RecordLine found = lines_find_record(line);
    if (found.kind != LINE_CHATTER) {
        return found;
    }
    // This starts a comment in Motorola's sources, but it is a monitor's prompt too.
    if (line.chars[0] == '*') {
        return comment;
    }
    // An S-record's mark has two characters, and either may be spoilt.
    found.kind = is_unmarked(line, 2) ? LINE_UNMARKED_RECORD : LINE_CHATTER;
    return found;
}

// ---- Files

static bool has_whole_record(Text text) {
    for (Text line; text_next_line(&text, &line);) {
        if (classify(line).is_whole) {
            return true;
        }
    }
    return false;
}

static Text without_nuls(Arena *arena, Text text) {
    if (memchr(text.chars, '\0', text.length) == NULL) {
        return text;
    }
    Buffer kept = {.arena = arena};
    buffer_grow(&kept, text.length);
    for (size_t i = 0; i < text.length; i++) {
        if (text.chars[i] != '\0') {
            buffer_char(&kept, text.chars[i]);
        }
    }
    return buffer_text(&kept);
}

// Ctrl-Z ends a file of CP/M's, but before the first record it is a key that someone pressed.
static Text decode(Arena *arena, Text contents) {
    Text all = text_to_utf8(arena, contents);
    Text head = text_before_control_z(all);
    Text text = without_nuls(arena, head);
    return head.length == all.length || has_whole_record(text) ? text : without_nuls(arena, all);
}

RecordLines lines_open(Arena *arena, const char *path, Text contents) {
    return (RecordLines){.file = {.path = path, .rest = decode(arena, contents)}};
}

bool lines_next(RecordLines *lines, RecordLine *line) {
    if (lines->rest.length == 0) {
        if (!plain_next_line(&lines->file)) {
            return false;
        }
        lines->rest = lines->file.text;
    }
    *line = classify(lines->rest);
    line->prompt = text_trim(text_between(lines->rest.chars, line->text.chars));
    lines->rest = line->rest;
    return true;
}

// ---- Chatter

// It may if it has as many hex digits in a row as an address, or nothing but digits, or binary
// bytes.
bool lines_may_be_remnant(Text chatter) {
    size_t run = 0;
    for (size_t i = 0; i < chatter.length && run < ADDRESS_DIGITS; i++) {
        run = number_digit(chatter.chars[i]) < 16 ? run + 1 : 0;
    }
    return run == ADDRESS_DIGITS || run == chatter.length || lines_count_binary(chatter) > 0;
}

size_t lines_count_binary(Text text) {
    static const char controls[] = "\a\b\t\n\v\f\r\021\023\033\177"; // 021 and 023: XON and XOFF
    size_t count = 0;
    for (size_t at = 0; at < text.length;) {
        size_t length = text_utf8_length(text_drop(text, at));
        bool is_control = (uint8_t)text.chars[at] < ' ';
        if (length == 0 ||
            (is_control && memchr(controls, text.chars[at], sizeof controls - 1) == NULL)) {
            count++;
        }
        at += length > 0 ? length : 1;
    }
    return count;
}

// Writes outcomes as JUnit XML. Times are the chip's, so the same run gives the same file.
#include "link/sim/report/junit.h"

#include <inttypes.h>
#include <string.h>

// The bytes in the first character, or 0 if it is not UTF-8 or XML has no way to write it. That is
// so of most control characters, and of U+FFFE and U+FFFF.
static size_t character_length(Text text) {
    uint8_t first = (uint8_t)text.chars[0];
    if (first < 0x80) {
        return first < ' ' ? 0 : 1;
    }
    Text character = {text.chars, text_utf8_length(text)};
    bool is_excluded =
        text_equal(character, TEXT("\xEF\xBF\xBE")) || text_equal(character, TEXT("\xEF\xBF\xBF"));
    return is_excluded ? 0 : character.length;
}

// An attribute's white space would be read as spaces unless it is escaped.
static const char *entity(char c, bool in_attribute) {
    switch (c) {
    case '&':
        return "&amp;";
    case '<':
        return "&lt;";
    case '>':
        return "&gt;";
    case '"':
        return "&quot;";
    case '\r':
        return "&#13;";
    case '\t':
        return in_attribute ? "&#9;" : "\t";
    case '\n':
        return in_attribute ? "&#10;" : "\n";
    default:
        return NULL;
    }
}

static void write_text(Text text, bool in_attribute, Buffer *out) {
    for (size_t i = 0; i < text.length;) {
        size_t length = character_length((Text){text.chars + i, text.length - i});
        if (entity(text.chars[i], in_attribute) != NULL) {
            buffer_string(out, entity(text.chars[i], in_attribute));
        } else if (length > 0) {
            buffer_bytes(out, text.chars + i, length);
        } else {
            buffer_format(out, "\\x%02X", (uint8_t)text.chars[i]);
        }
        i += length > 0 ? length : 1;
    }
}

static void write_attribute(const char *name, Text value, Buffer *out) {
    buffer_format(out, " %s=\"", name);
    write_text(value, true, out);
    buffer_char(out, '"');
}

static void write_time(Clock clock, uint64_t states, Buffer *out) {
    buffer_string(out, " time=\"");
    clock_print(clock, states, out);
    buffer_char(out, '"');
}

static void write_details(const RunOutcome *outcome, Buffer *out) {
    Text rest = outcome->failure;
    Text first_line;
    if (text_next_line(&rest, &first_line)) {
        buffer_string(out, "      <failure");
        write_attribute("message", first_line, out);
        buffer_char(out, '>');
        write_text(outcome->failure, false, out);
        buffer_string(out, "</failure>\n");
    }
    if (outcome->serial.length > 0) {
        buffer_string(out, "      <system-out>");
        write_text(outcome->serial, false, out);
        buffer_string(out, "</system-out>\n");
    }
}

// Appends a folder's or a file's name to a class name. "..", "." and the root's empty name add
// nothing.
static void add_component(Buffer *name, const char *chars, size_t length) {
    if (strspn(chars, ".") >= length) {
        return;
    }
    if (name->length > 0) {
        buffer_char(name, '.');
    }
    for (size_t i = 0; i < length; i++) {
        buffer_char(name, (char)(chars[i] == '.' ? '_' : chars[i]));
    }
}

// CI servers read a class name as Java's, where the last dot ends the package. So the file's
// folders become the package, and its name without the extension the class: src/uart.asm gives
// src.uart.
static Text class_name(Arena *arena, const char *path) {
    const char *file = path + files_folder(path).length;
    const char *dot = strrchr(file, '.');
    Buffer name = {.arena = arena};
    for (const char *folder = path; folder < file;) {
        size_t length = strcspn(folder, "/\\");
        add_component(&name, folder, length);
        folder += length + 1;
    }
    add_component(&name, file, dot != NULL && dot > file ? (size_t)(dot - file) : strlen(file));
    return buffer_text(&name);
}

static void write_case(const RunOutcome *outcome, const char *suite, Clock clock, Buffer *out) {
    buffer_string(out, "    <testcase");
    write_attribute("name", outcome->name, out);
    write_attribute("classname",
                    class_name(out->arena, outcome->place.file ? outcome->place.file : suite), out);
    if (outcome->place.file != NULL) {
        write_attribute("file", text_of(outcome->place.file), out);
        buffer_format(out, " line=\"%" PRIu32 "\"", outcome->place.line);
    }
    write_time(clock, outcome->states, out);
    if (outcome->failure.length == 0 && outcome->serial.length == 0) {
        buffer_string(out, "/>\n");
        return;
    }
    buffer_string(out, ">\n");
    write_details(outcome, out);
    buffer_string(out, "    </testcase>\n");
}

static void write_totals(const RunOutcomes *outcomes, Clock clock, Buffer *out) {
    unsigned failures = 0;
    uint64_t states = 0;
    for (uint32_t i = 0; i < outcomes->count; i++) {
        failures += outcomes->items[i].failure.length > 0 ? 1 : 0;
        states += outcomes->items[i].states;
    }
    buffer_format(out, " tests=\"%" PRIu32 "\" failures=\"%u\" errors=\"0\"", outcomes->count,
                  failures);
    write_time(clock, states, out);
    buffer_string(out, ">\n");
}

void junit_write(const RunOutcomes *outcomes, const char *suite, Clock clock, Buffer *out) {
    buffer_string(out, "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites");
    write_totals(outcomes, clock, out);
    buffer_string(out, "  <testsuite");
    write_attribute("name", text_of(suite), out);
    write_totals(outcomes, clock, out);
    for (uint32_t i = 0; i < outcomes->count; i++) {
        write_case(&outcomes->items[i], suite, clock, out);
    }
    buffer_string(out, "  </testsuite>\n</testsuites>\n");
}

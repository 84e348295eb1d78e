// Writes outcomes as JUnit XML. Times are the chip's, so the same run gives the same file.
#include <inttypes.h>
#include <string.h>

#include "link/sim/report/reports.h"

// XML has no way to write most control characters, nor U+FFFE and U+FFFF.
static size_t character_length(Text text) {
    const uint8_t *bytes = (const uint8_t *)text.chars;
    size_t length = bytes[0] < 0x20 ? 0 : bytes[0] < 0x80 ? 1 : text_utf8_length(text);
    return length == 3 && bytes[0] == 0xEF && bytes[1] == 0xBF && bytes[2] >= 0xBE ? 0 : length;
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

static void write_details(const Outcome *outcome, Buffer *out) {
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

// CI servers read a class name as Java's, where the last dot ends the package. So the file's
// folders become the package, and its name without the extension the class: src/uart.asm gives
// src.uart.
static Text class_name(Arena *arena, const char *path) {
    const char *file = path + files_folder(path).length;
    const char *extension = strrchr(file, '.');
    size_t end = extension != NULL && extension > file ? (size_t)(extension - path) : strlen(path);
    Buffer name = {.arena = arena};
    for (size_t start = 0, length = 0; start < end; start += length + 1) {
        const char *at = path + start;
        length = at < file ? strcspn(at, "/\\") : end - start;
        bool is_named = strspn(at, ".") < length; // unlike "..", "." and the root
        buffer_string(&name, is_named && name.length > 0 ? "." : "");
        for (size_t i = 0; is_named && i < length; i++) {
            buffer_char(&name, (char)(at[i] == '.' ? '_' : at[i]));
        }
    }
    return buffer_text(&name);
}

static void write_case(const Outcome *outcome, const char *suite, Clock clock, Buffer *out) {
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

static void write_totals(const Outcomes *outcomes, Clock clock, Buffer *out) {
    unsigned failures = 0;
    uint64_t states = 0;
    for (uint32_t i = 0; i < outcomes->count; i++) {
        failures += outcomes->items[i].failure.length > 0;
        states += outcomes->items[i].states;
    }
    buffer_format(out, " tests=\"%" PRIu32 "\" failures=\"%u\" errors=\"0\"", outcomes->count,
                  failures);
    write_time(clock, states, out);
    buffer_string(out, ">\n");
}

void junit_write(const Outcomes *outcomes, const char *suite, Clock clock, Buffer *out) {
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

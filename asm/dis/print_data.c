// Data is cut into runs of one byte (DUP), strings, and rows of plain bytes. Filler that leads up
// to a fixed address or to the end of a ROM gets a count that depends on `$`, so that it gives way
// to inserted code.
#include "asm/dis/print.h"

enum {
    ROW_BYTES = 8,
    SHORTEST_RUN = 8,
    SHORTEST_STRING = 4,
    STRING_WIDTH = 48,
    LINE_END_BYTES = 3, // after a string, such as CR, LF and 0
    ROM_GRAIN = 0x800,
    SHORTEST_PADDING = 2
};

static inline void print_byte(Buffer *out, uint8_t byte) {
    size_t zeros = byte >= 0xA0;
    char *next = buffer_extend(out, zeros + 3);
    *next = '0';
    *print_digits(next + zeros, byte) = 'H';
}

// Whether equal bytes only fill the room before their end. Under a name they may be a table.
static bool is_padding(const Survey *survey, Range run) {
    const Cell *first = &survey->cells[run.start];
    if (first->kind != CELL_UNKNOWN || first->use != USE_NONE ||
        !survey_is_filler(survey, run.start, SHORTEST_PADDING) ||
        range_size(run) < SHORTEST_PADDING) {
        return false;
    }
    if (!survey_has(survey, run.end)) {
        return run.end % ROM_GRAIN == 0 && range_size(run) >= SHORTEST_RUN;
    }
    const Cell *next = &survey->cells[run.end];
    return (next->flags & FLAG_FIXED) || (run.end == CALF_START && next->kind == CELL_CODE);
}

// The number of bytes at the start of the range to show with DUP, or 0.
static uint32_t run_at(const Survey *survey, Range range) {
    uint32_t size = survey_run_length(survey, range.start, range.end);
    bool wanted = size >= SHORTEST_RUN || (size == range_size(range) && is_padding(survey, range));
    return wanted ? size : 0;
}

static void print_run(Printer *printer, Range run) {
    print_operation(printer, "DB");
    if (is_padding(printer->survey, run)) {
        buffer_string(&printer->out, ADDRESS_ARG(run.end));
        buffer_string(&printer->out, "-$ DUP (");
    } else {
        buffer_format(&printer->out, "%u DUP (", (unsigned)range_size(run));
    }
    print_byte(&printer->out, printer->survey->image->bytes[run.start]);
    buffer_char(&printer->out, ')');
    print_address_comment(printer, run.start, 0);
}

// The number of bytes at the start of the range to show as a string, or 0. Once a string has begun
// it goes on to its end, whatever it holds.
static uint32_t string_at(const Survey *survey, Range range, bool has_begun) {
    CellKind kind = survey->cells[range.start].kind;
    Range text = {range.start, range.start};
    while (text.end < range.end && range_size(text) < STRING_WIDTH &&
           is_printable(survey->image->bytes[text.end])) {
        text.end++;
    }
    bool wanted = has_begun || kind == CELL_TEXT ||
                  (kind == CELL_UNKNOWN && range_size(text) >= SHORTEST_STRING &&
                   survey_reads_as_text(survey, text));
    return wanted ? range_size(text) : 0;
}

// The two syntaxes differ over backslashes, so one is written as a number.
static void print_characters(Printer *printer, Range range) {
    Buffer *out = &printer->out;
    bool quoted = false;
    for (uint32_t at = range.start; at < range.end; at++) {
        uint8_t byte = printer->survey->image->bytes[at];
        bool quotable = is_printable(byte) && byte != '\\';
        if (!quoted || !quotable) {
            buffer_string(out, quoted ? "\"," : at > range.start ? "," : "");
            buffer_string(out, quotable ? "\"" : "");
        }
        if (quotable) {
            buffer_repeat(out, (char)byte, byte == '"' ? 2 : 1);
        } else {
            print_byte(out, byte);
        }
        quoted = quotable;
    }
    buffer_string(out, quoted ? "\"" : "");
}

// Prints a string of `size` characters with the bytes that end it, and returns the next address.
static uint32_t print_string(Printer *printer, Range range, uint32_t size) {
    const uint8_t *bytes = printer->survey->image->bytes;
    uint32_t end = range.start + size;
    for (int i = 0; i < LINE_END_BYTES && end < range.end && bytes[end - 1] != 0 &&
                    (bytes[end] == '\r' || bytes[end] == '\n' || bytes[end] == 0);
         i++) {
        end++;
    }
    print_operation(printer, "DB");
    print_characters(printer, (Range){range.start, end});
    print_address_comment(printer, range.start, 0);
    return end;
}

// Whether a run or a string starts the range. Two bytes mostly suffice to tell that none does.
static bool ends_row(const Survey *survey, Range range) {
    const uint8_t *bytes = survey->image->bytes + range.start;
    if (range_size(range) > 1 && survey->cells[range.start].kind != CELL_TEXT &&
        bytes[0] != bytes[1] && !(is_printable(bytes[0]) && is_printable(bytes[1]))) {
        return false;
    }
    return run_at(survey, range) > 0 || string_at(survey, range, false) > 0;
}

// Prints plain bytes up to the next run or string, and returns the next address.
static uint32_t print_row(Printer *printer, Range range) {
    const Survey *survey = printer->survey;
    Range rest = range;
    print_operation(printer, "DB");
    for (;;) {
        print_byte(&printer->out, survey->image->bytes[rest.start++]);
        if (rest.start == rest.end || rest.start - range.start == ROW_BYTES ||
            ends_row(survey, rest)) {
            break;
        }
        buffer_char(&printer->out, ',');
    }
    print_address_comment(printer, range.start, 0);
    return rest.start;
}

void print_data(Printer *printer, Range range) {
    const Survey *survey = printer->survey;
    bool in_string = false;
    while (range.start < range.end) {
        uint32_t run = run_at(survey, range);
        uint32_t string = string_at(survey, range, in_string);
        // A few blanks or dashes belong to the text that they start.
        if (run > 0 && run >= string) {
            print_run(printer, (Range){range.start, range.start + run});
            range.start += run;
        } else {
            range.start =
                string > 0 ? print_string(printer, range, string) : print_row(printer, range);
        }
        in_string = string == STRING_WIDTH;
    }
}

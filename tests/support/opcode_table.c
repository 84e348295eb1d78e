// Columns are found by their headings. What sets a part apart is taken from its name, and not from
// the features in the project's own table of parts, which is among the things under test.
#include "tests/support/opcode_table.h"

#include <stdlib.h>
#include <string.h>

#include "tests/support/sandbox.h"

// The 8080 has the fewest opcodes of all the parts.
enum { FEWEST_ROWS = 244, CMOS_HALT_STATES = 12 };

typedef struct {
    Strings headings;
    Strings cells;
} TableLine;

static Strings split_at_tabs(Arena *arena, Text line) {
    Strings cells = {0};
    for (const char *tab; (tab = memchr(line.chars, '\t', line.length)) != NULL;) {
        VEC_PUSH(arena, &cells, text_string(arena, text_between(line.chars, tab)));
        line = text_between(tab + 1, line.chars + line.length);
    }
    VEC_PUSH(arena, &cells, text_string(arena, line));
    return cells;
}

static const char *cell(const TableLine *line, const char *heading) {
    for (uint32_t i = 0; i < line->headings.count && i < line->cells.count; i++) {
        if (strcmp(line->headings.items[i], heading) == 0) {
            return line->cells.items[i];
        }
    }
    FAIL("a row of an opcode table has no column '%s'", heading);
}

static bool cell_is(const TableLine *line, const char *heading, const char *value) {
    return strcmp(cell(line, heading), value) == 0;
}

static unsigned decimal(const char *text) {
    return (unsigned)strtoul(text, NULL, 10);
}

static bool is_named(const Part *part, const char *name) {
    return strcmp(part->name, name) == 0;
}

static bool is_cmos(const Part *part) {
    return strchr(part->name, 'C') != NULL;
}

// 01 34 12
static void read_bytes(const char *text, OpcodeRow *row) {
    for (char *end; *text != '\0'; text = end) {
        assert_that(row->size < ISA_MAX_SIZE, "%s has too many bytes", row->source);
        row->bytes[row->size++] = (uint8_t)strtoul(text, &end, 16);
    }
}

// 4, or 7/10, or -
static void read_states(const TableLine *line, const Part *part, OpcodeRow *row) {
    const char *states = cell(line, is_named(part, "8080") ? "states_8080" : "states");
    const char *slash = strchr(states, '/');
    row->states = decimal(states);
    if (cell_is(line, "note", "12 states on cmos") && is_cmos(part)) {
        row->states = CMOS_HALT_STATES;
    }
    row->states_taken = slash != NULL ? decimal(slash + 1) : row->states;
    if (part->core != CORE_8085) {
        row->is_never_skipped = cell_is(line, "skipped", "-");
        row->states_skipped = row->is_never_skipped ? row->states : decimal(cell(line, "skipped"));
    }
    if (is_named(part, "78C06")) {
        row->rom_waits = decimal(cell(line, "states_78c06_rom")) - row->states;
    }
}

static OpcodeRow read_row(const TableLine *line, const Part *part) {
    OpcodeRow row = {.source = cell(line, "source")};
    read_bytes(cell(line, "bytes"), &row);
    read_states(line, part, &row);
    if (cell_is(line, "note", "cmos")) {
        row.is_on_part = is_cmos(part);
    } else if (cell_is(line, "note", "undocumented")) {
        row.is_on_part = is_named(part, "8085UNDOC");
    } else {
        row.is_on_part = row.states > 0;
    }
    return row;
}

OpcodeRows opcode_table_of_core(Arena *arena, const Part *part) {
    static const char *const names[CORE_COUNT] = {
        [CORE_78C05] = "78c05", [CORE_7801] = "7801", [CORE_7810] = "7810", [CORE_8085] = "8085"};
    Text rest =
        read_whole_file(arena, text_format(arena, "tests/data/isa/%s.tsv", names[part->core]));
    Text text;
    assert_true(text_next_line(&rest, &text));
    TableLine line = {.headings = split_at_tabs(arena, text)};
    OpcodeRows rows = {0};
    while (text_next_line(&rest, &text)) {
        line.cells = split_at_tabs(arena, text);
        VEC_PUSH(arena, &rows, read_row(&line, part));
    }
    assert_true(rows.count > UINT8_MAX);
    return rows;
}

OpcodeRows opcode_table_of_part(Arena *arena, const Part *part) {
    OpcodeRows all = opcode_table_of_core(arena, part);
    OpcodeRows rows = {0};
    for (uint32_t i = 0; i < all.count; i++) {
        if (all.items[i].is_on_part) {
            VEC_PUSH(arena, &rows, all.items[i]);
        }
    }
    assert_true(rows.count >= FEWEST_ROWS);
    return rows;
}

// Every row of the opcode tables, run on a chip: its states executed, skipped and overlaid.
#include <stdlib.h>
#include <string.h>

#include "common/interp/chip.h"
#include "tests/support/sandbox.h"

enum { PSW_L0 = 0x04, PSW_L1 = 0x08, PSW_SK = 0x20, IN_ROM = 0x0400, OUTSIDE = 0x4000 };
enum { MAX_COLUMNS = 8 };

typedef struct {
    Text cells[MAX_COLUMNS];
} Row;

typedef struct {
    Arena *scratch;
    const Part *part;
    uint16_t address;
    Row header;
    Row row;
    uint8_t *image;
} Trial;

static Row split(Text line) {
    Row row = {0};
    const char *end = line.chars + line.length;
    const char *start = line.chars;
    for (size_t i = 0; i < MAX_COLUMNS && start <= end; i++) {
        const char *tab = memchr(start, '\t', (size_t)(end - start));
        row.cells[i] = text_between(start, tab ? tab : end);
        start = (tab ? tab : end) + 1;
    }
    return row;
}

static const char *cell(const Trial *trial, const char *column) {
    for (size_t i = 0; i < MAX_COLUMNS; i++) {
        if (text_equal(trial->header.cells[i], text_of(column))) {
            return text_string(trial->scratch, trial->row.cells[i]);
        }
    }
    FAIL("no column %s", column);
}

static unsigned place_bytes(const Trial *trial) {
    const char *text = cell(trial, "bytes");
    unsigned size = 0;
    for (char *end; *text; text = end) {
        trial->image[trial->address + size++] = (uint8_t)strtoul(text, &end, 16);
    }
    return size;
}

static void note_step(void *context, const ChipStep *step) {
    *(ChipStep *)context = *step;
}

// Runs the row's instruction from these flags: watched, or else twice, as the second run takes the
// translated form.
static ChipStep run_once(const Trial *trial, uint8_t psw) {
    ChipStep step = {0};
    // No pointer leads into the 78C06's ROM, where a read would add wait states.
    ChipRegisters start = {
        .pc = trial->address, .sp = 0x8000, .psw = psw, .b = 0x92, .h = 0x90, .d = 0x91};
    ChipSetup setup = {.part = trial->part, .image = trial->image};
    Chip *plain = chip_new(trial->scratch, &setup);
    setup.host = (ChipHost){.context = &step, .step = note_step};
    Chip *watched = chip_new(trial->scratch, &setup);
    chip_set_registers(watched, &start);
    chip_run(watched, 1);
    for (int round = 0; round < 2; round++) {
        chip_reset(plain);
        chip_set_registers(plain, &start);
        assert_that(chip_run(plain, 1) != CHIP_ILLEGAL, "%s is illegal", cell(trial, "source"));
        assert_int_equal(chip_instructions(plain), 1);
        assert_int_equal(chip_states(plain), step.states);
        assert_int_equal(chip_registers(plain).pc, step.next);
    }
    return step;
}

static void expect_states(const Trial *trial, ChipStep step, unsigned long states) {
    assert_that(step.states == states, "%s on the %s took %u states, not %lu",
                cell(trial, "source"), trial->part->name, (unsigned)step.states, states);
}

static void check_7800_row(const Trial *trial, const char *column, const char *skipped_column) {
    unsigned size = place_bytes(trial);
    const char *source = cell(trial, "source");
    bool is_cmos = trial->part->features & FEATURE_CMOS;
    if (strstr(cell(trial, "note"), "cmos") && !is_cmos && strcmp(source, "HLT") != 0) {
        return;
    }
    unsigned long states = strtoul(cell(trial, column), NULL, 10);
    if (strcmp(source, "HLT") == 0 && trial->part->core == CORE_7810) {
        states = is_cmos ? 12 : 11;
    }
    expect_states(trial, run_once(trial, 0), states);

    const char *skipped = cell(trial, skipped_column);
    ChipStep step = run_once(trial, PSW_SK);
    bool is_softi = strcmp(skipped, "-") == 0;
    expect_states(trial, step, is_softi ? states : strtoul(skipped, NULL, 10));
    assert_int_equal(step.kind, is_softi ? STEP_EXECUTED : STEP_SKIPPED);
    assert_int_equal(step.next, is_softi ? 0x60 : trial->address + size);

    step = run_once(trial, PSW_L0 | PSW_L1);
    bool overlays = !strncmp(source, "MVI A,", 6) || !strncmp(source, "MVI L,", 6) ||
                    !strncmp(source, "LXI H,", 6);
    expect_states(trial, step, states);
    assert_int_equal(step.kind, overlays ? STEP_OVERLAID : STEP_EXECUTED);
}

// With all flags clear and then all set, a condition holds exactly once.
static void check_8085_row(const Trial *trial, const char *column) {
    place_bytes(trial);
    char *rest;
    unsigned long not_taken = strtoul(cell(trial, column), &rest, 10);
    if (not_taken == 0) {
        return;
    }
    unsigned long taken = *rest == '/' ? strtoul(rest + 1, NULL, 10) : not_taken;
    ChipStep clear = run_once(trial, 0x00);
    ChipStep set = run_once(trial, 0xFF);
    assert_int_equal(clear.taken + set.taken, clear.instruction.effect.conditional);
    expect_states(trial, clear, clear.taken ? taken : not_taken);
    expect_states(trial, set, set.taken ? taken : not_taken);
}

static void check_table(Sandbox *box, const char *table, const char *cpu, uint16_t address,
                        const char *column, const char *skipped_column) {
    Text rest =
        read_whole_file(box->arena, text_format(box->arena, "tests/data/isa/%s.tsv", table));
    Trial trial = {.scratch = arena_child(box->arena),
                   .part = part_find(text_of(cpu)),
                   .address = address,
                   .image = ARENA_ARRAY(box->arena, uint8_t, ADDRESS_SPACE)};
    Text line;
    assert_true(text_next_line(&rest, &line));
    trial.header = split(line);
    size_t rows = 0;
    for (; text_next_line(&rest, &line); rows++) {
        trial.row = split(line);
        if (skipped_column) {
            check_7800_row(&trial, column, skipped_column);
        } else {
            check_8085_row(&trial, column);
        }
        arena_reset(trial.scratch);
    }
    assert_true(rows >= 256);
}

static void states_of_the_7810(void **state) {
    check_table(*state, "7810", "78C10", OUTSIDE, "states", "skipped");
    check_table(*state, "7810", "7811", IN_ROM, "states", "skipped");
}

static void states_of_the_7801(void **state) {
    check_table(*state, "7801", "7801", IN_ROM, "states", "skipped");
}

static void states_of_the_78c05(void **state) {
    check_table(*state, "78c05", "78C05", IN_ROM, "states", "skipped");
    check_table(*state, "78c05", "78C06", OUTSIDE, "states", "skipped");
    check_table(*state, "78c05", "78C06", IN_ROM, "states_78c06_rom", "states_78c06_rom");
}

static void states_of_the_8085(void **state) {
    check_table(*state, "8085", "8085UNDOC", IN_ROM, "states", NULL);
    check_table(*state, "8085", "8085", IN_ROM, "states", NULL);
    check_table(*state, "8085", "8080", IN_ROM, "states_8080", NULL);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        SANDBOX_TEST(states_of_the_7810),
        SANDBOX_TEST(states_of_the_7801),
        SANDBOX_TEST(states_of_the_78c05),
        SANDBOX_TEST(states_of_the_8085),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

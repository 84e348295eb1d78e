// A chip on the test bench: it runs a small program, and all that it tells its host is kept.
//
//     Rig *rig = rig_new(box, "7810", "MVI TMM,0E0H | mark: JR $", "500 INT1 1");
//     rig_run(rig, 1000);
//     assert_changes(rig, "TO", "400=1 800=0");
//
// In sources and inputs '|' ends a line. Time is counted from the label `mark`, if there is one.
#ifndef TESTS_SUPPORT_RIG_H
#define TESTS_SUPPORT_RIG_H

#include "common/interp/chip.h"
#include "common/object/executable.h"
#include "tests/support/sandbox.h"

typedef struct {
    uint64_t state;
    const char *name;
    unsigned value;
} RigChange;

typedef struct {
    Arena *arena;
    const Part *part;
    const Executable *executable;
    Chip *chip;
    uint64_t mark;
    Text to_receive;
    bool more_may_come; // when that is used up, as at a terminal
    Buffer sent;
    Buffer notices; // a line for each: the instruction's address, then the text or the target
    VEC(RigChange) changes;
} Rig;

// The chip has run as far as `mark`. The states of the inputs count from there too, but for 0,
// which is the reset. On the 8080 and 8085, port 1 is the console.
Rig *rig_new(Sandbox *box, const char *cpu, const char *source, const char *inputs);

uint16_t rig_label(const Rig *rig, const char *name);

// Runs until so many states after the mark.
ChipStop rig_run(Rig *rig, uint64_t states);

// Runs to a label, which must be reached, and returns the states since the mark.
uint64_t rig_run_to(Rig *rig, const char *label);

// A signal's changes from the mark on, as "STATE=HEX ...". The signal "entry" has the vector of
// each interrupt, at the state when its entry began.
Text rig_changes(const Rig *rig, const char *signal);

// So many bytes of memory, as "0A 0B ...".
Text rig_dump(const Rig *rig, uint16_t address, size_t size);

#define assert_changes(rig, signal, expected) assert_text_equal(rig_changes(rig, signal), expected)
#define assert_register(rig, name, expected)                                                       \
    assert_int_equal(chip_read((rig)->chip, name), expected)
#define assert_notice(rig, part) assert_contains(buffer_text(&(rig)->notices), part)
#define assert_no_notice(rig) assert_text_equal(buffer_text(&(rig)->notices), "")
#define assert_sent(rig, expected) assert_text_equal(buffer_text(&(rig)->sent), expected)

#endif

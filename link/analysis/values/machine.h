// The abstract state: all that the analyses know of the chip at one point of a routine. That is
// the registers, the flags, the interrupt masks, SP, the top of the stack, and a few cells of RAM.
#ifndef LINK_ANALYSIS_VALUES_MACHINE_H
#define LINK_ANALYSIS_VALUES_MACHINE_H

#include "common/isa/part.h"
#include "link/analysis/values/known.h"

enum {
    MACHINE_REGISTERS = 10,
    MACHINE_CELLS = 8,
    MACHINE_SLOTS = 32 // bytes at the top of the stack
};

// A pair is named by its high byte, which the low byte follows.
typedef enum {
    AT_V,
    AT_A,
    AT_B,
    AT_C,
    AT_D,
    AT_E,
    AT_H,
    AT_L,
    AT_EAH,
    AT_EAL,
    AT_ALTERNATES,
    AT_FLAGS = AT_ALTERNATES + MACHINE_REGISTERS, // by CpuFlag
    AT_ENABLED = AT_FLAGS + CPU_FLAG_COUNT,       // an EnableState
    AT_WAS_ENABLED,                               // before a TRAP, until RIM has read it
    AT_MASK_HIGH,
    AT_MASK_LOW,
    AT_CELLS,
    AT_SLOTS = AT_CELLS + MACHINE_CELLS, // the byte at SP comes first
    AT_COUNT = AT_SLOTS + MACHINE_SLOTS
} MachineLocation;

// Interrupts are accepted only when the instruction after EI has run.
typedef enum { ENABLE_OFF, ENABLE_ON, ENABLE_SOON } EnableState;

typedef enum { CELL_FREE, CELL_ABSOLUTE, CELL_WORK } MemoryCellKind;

// A byte of RAM that the code has written. For CELL_WORK the page is the one that V names.
typedef struct {
    uint16_t address;
    uint8_t kind;
    bool is_counter; // of a loop that is being counted
} MachineCell;

// It has no padding, so that memcmp can compare two.
typedef struct {
    Known at[AT_COUNT];
    MachineCell cells[MACHINE_CELLS];

    // SP, as the bytes pushed since the routine began. After a load of SP, `is_fresh`, and the
    // count goes on from `floor`: what was pushed up to there belongs to the old stack.
    int32_t depth;
    int32_t floor;
    bool is_fresh;
    bool has_lost_callers_bytes; // one of them was changed, and is no longer among the slots

    // The flags come from a test of the location `tested` - 1, so a branch tells more about that.
    uint8_t tested;
    uint8_t next_cell; // the one to give up when all are in use
    FlagCases cases;
} Machine;

static inline bool machine_is_cell(unsigned location) {
    return location >= AT_CELLS && location < AT_SLOTS;
}

static inline bool machine_same_cell(MachineCell a, MachineCell b) {
    return a.kind == b.kind && a.address == b.address;
}

// `name` is MK, MKL or MKH. A core with one mask register has only the low one.
static inline MachineLocation machine_mask_location(Register name) {
    return name == REG_MKH ? AT_MASK_HIGH : AT_MASK_LOW;
}

// The state when a routine begins, if nothing is known of its caller.
void machine_start(Machine *machine, const CoreFacts *core);

// Makes the present contents the inputs that origins refer to.
void machine_name_inputs(Machine *machine);

void machine_set(Machine *machine, MachineLocation location, Known value);

static inline KnownWord machine_pair(const Machine *machine, MachineLocation pair) {
    return (KnownWord){machine->at[pair], machine->at[pair + 1]};
}

static inline void machine_set_pair(Machine *machine, MachineLocation pair, KnownWord word) {
    machine_set(machine, pair, word.high);
    machine_set(machine, pair + 1, word.low);
}

void machine_forget_test(Machine *machine);
void machine_free_cell(Machine *machine, uint32_t index);

// Whether any location holds a byte of this origin.
bool machine_holds(const Machine *machine, Origin origin);
bool machine_holds_outside_stack(const Machine *machine, Origin origin);

bool machine_points_at_stack(const Machine *machine);

// Tells states apart by their return addresses. It is 0 if there are none.
uint64_t machine_returns_hash(const Machine *machine);

// After a return to `address`, makes plain numbers of the copies that registers and cells have of
// it.
void machine_retire_return(Machine *machine, KnownWord address);

// ---- The stack

// The byte that was pushed to make the stack so deep.
Known machine_stack_byte(const Machine *machine, int32_t depth);
void machine_set_stack_byte(Machine *machine, int32_t depth, Known value);

// After a store to some place on the stack, which is taken to hold no return address or saved SP.
// The caller's bytes keep their origin, and are spoilt when the routine has returned.
void machine_spoil_stack(Machine *machine);

void machine_push(Machine *machine, Known value);
Known machine_pop(Machine *machine);
void machine_push_word(Machine *machine, KnownWord word);
KnownWord machine_pop_word(Machine *machine);

KnownWord machine_sp(const Machine *machine);

// Pushes unknown bytes, or pops, until the stack is so deep.
void machine_move_sp(Machine *machine, int32_t depth);

// Starts at depth 0 again, with nothing known below.
void machine_drop_stack(Machine *machine);

// Returns false if that starts a fresh stack.
bool machine_set_sp(Machine *machine, KnownWord word);

// ---- Two states

// Makes `into` cover `other` too, which has the same SP, and returns whether it changed. To
// `widen` is to give up on a set that would grow, so that a loop comes to an end.
bool machine_join(ByteSets *sets, Machine *into, const Machine *other, bool widens);

// A value in terms of inputs, when those were as in `before`.
Known machine_resolve(ByteSets *sets, const Machine *before, Known value);

// Likewise for a whole state, whose inputs were named within the same routine.
void machine_resolve_inputs(ByteSets *sets, const Machine *before, Machine *machine);

#endif

// Running one instruction on an abstract state. This is what it does to data; graph/moves.c deals
// with jumps, calls and returns.
#ifndef LINK_ANALYSIS_VALUES_EXECUTION_H
#define LINK_ANALYSIS_VALUES_EXECUTION_H

#include "link/analysis/code_view.h"
#include "link/analysis/values/machine.h"

// In place of a register: the pointer came from memory.
enum { POINTER_FROM_MEMORY = 1 << AT_FLAGS };

// What some code may do besides changing the state.
typedef struct {
    ByteBits written;      // the low bytes of the addresses that it names in stores
    ByteBits filled_lows;  // the low bytes of those that a pointer is known to run through,
    ByteBits filled_pages; // and their high bytes
    ByteBits stepped;      // those of `written` that get their former value plus a constant
    uint32_t read_through; // a bit for each register whose input is the low byte of a pointer read
    bool stores_blindly;   // through a pointer that is not known
    bool spoils_stack;     // through one that points somewhere into the stack
    bool uses_interrupts;  // it has EI or DI, or uses a mask
    bool enables;          // it has EI
} SideEffects;

void side_effects_add(SideEffects *effects, const SideEffects *more);
void side_effects_note_read(SideEffects *effects, Known low_byte);

// How much is taken to be known.
typedef struct {
    bool keeps_variables; // the values that are stored in RAM, which may turn out to be counters
    bool reads_masks;
    bool trusts_tables; // data that a pointer reads is constant, unless it is known to be RAM
} ExecutionRules;

// What decides whether the instruction skips, or is taken.
typedef struct {
    ByteSet values; // of the flag
    CpuFlag flag;
    bool wanted;
    bool is_kept;   // the flag stays in the state, and `values` is not that of some other test
    uint8_t tested; // as in a Machine
    ByteSet cases[2];
} BranchCondition;

enum { NO_ACCESS = -1 };

// The known addresses that an instruction has used. Each is NO_ACCESS if there was none.
typedef struct {
    int64_t first_read; // through a pointer, with its bank
    int64_t first_write;
    int64_t last_write;
} KnownAccesses;

typedef struct {
    const CodeView *view;
    ByteSets *sets;
    ExecutionRules rules;
    SideEffects *effects;
    const IsaInstruction *instruction;
    FarAddress address;
    bool has_final_operands; // no analysis, and no store, is yet to change them
    Machine *machine;

    // What the instruction turned out to do.
    BranchCondition condition;
    bool has_loaded_sp;
    KnownWord loaded_sp;
    KnownAccesses accesses;
} Execution;

void execution_run(Execution *execution);

// Whether the values allow the instruction's condition to hold, or to fail.
bool execution_may_be(const Execution *execution, bool holds);

// Narrows the state to the case in which the condition holds, or does not.
void execution_assume(const Execution *execution, Machine *machine, bool holds);

// ---- For the two instruction sets

void execution_run_7800(Execution *execution);
void execution_run_8085(Execution *execution);

MachineLocation execution_register(Register name);

// The value in an operand.
Known execution_byte(const Execution *execution, size_t operand);
KnownWord execution_word(const Execution *execution, size_t operand);

// A pair or SP, by its name.
KnownWord execution_pair(const Execution *execution, Register name);
void execution_set_pair(Execution *execution, Register name, KnownWord word);

static inline ByteSet execution_flag(const Execution *execution, CpuFlag flag) {
    return execution->machine->at[AT_FLAGS + flag].set;
}

void execution_set_flag(Execution *execution, CpuFlag flag, ByteSet values);

// Sets the flags that have a bit in `flags`. `cases` is about `location`, which is AT_COUNT if the
// operand was no register.
void execution_set_flags(Execution *execution, const ByteOutcome *outcome, unsigned flags,
                         MachineLocation location, const FlagCases *cases);

// Makes a flag the instruction's condition.
void execution_test_flag(Execution *execution, CpuFlag flag, bool wanted);

#endif

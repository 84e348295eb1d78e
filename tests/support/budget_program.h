// Seeded programs for the tests of MINSTATES, MAXSTATES and STACK_NEEDED.
#ifndef TESTS_SUPPORT_BUDGET_PROGRAM_H
#define TESTS_SUPPORT_BUDGET_PROGRAM_H

#include "common/isa/part.h"

typedef enum {
    PROGRAMS_COUNTED, // with no input and no handler, so that every run is the same
    PROGRAMS_USEFUL,  // of the idioms that the linker is meant to bound
    PROGRAMS_TRICKY   // likewise, but for one idiom that it may refuse
} BudgetProgramKind;

// Every run passes the labels `from`, `to` and `done`, in that order.
typedef struct {
    const Part *part;
    const char *subject; // the name of the idiom that it is sure to have
    Text source;
    const char *span;            // the operands of MAXSTATES for the time from `from` to `to`
    VEC(const char *) maskables; // the interrupts that have handlers
    const char *nmi;             // or NULL
} BudgetProgram;

// The seeds from 0 on take turns at the idioms and the cores. This many of them make one turn. The
// programs of the first turn have little but their subjects, and later ones grow.
uint32_t budget_seeds_in_turn(BudgetProgramKind kind);

BudgetProgram budget_program(Arena *arena, BudgetProgramKind kind, uint32_t seed);

#endif

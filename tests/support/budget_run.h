// Runs a seeded program on the interpreter with random inputs, and measures what budgets bound.
#ifndef TESTS_SUPPORT_BUDGET_RUN_H
#define TESTS_SUPPORT_BUDGET_RUN_H

#include "tests/support/budget_link.h"
#include "tests/support/random.h"

typedef struct {
    const char *fault; // NULL, or what the run did that no seeded program should
    uint64_t states;   // from `from` to `to`; only in a run without interrupts
    uint32_t depth;    // of the stack
    uint32_t nesting;  // the most handlers that were under way at once
} BudgetRun;

// Runs as far as `to`, with no interrupts.
BudgetRun budget_run_quietly(Arena *arena, const BudgetProgram *program, const BudgetBuild *build,
                             Random *random);

// Runs as far as `done`, with interrupts. NMI does not come again during its own handler.
BudgetRun budget_run_interrupted(Arena *arena, const BudgetProgram *program,
                                 const BudgetBuild *build, Random *random);

#endif

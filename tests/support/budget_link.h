// Builds a seeded program, and asks the linker for its bounds as a user would.
#ifndef TESTS_SUPPORT_BUDGET_LINK_H
#define TESTS_SUPPORT_BUDGET_LINK_H

#include "common/image/image.h"
#include "tests/support/budget_program.h"

typedef struct {
    const Image *image; // NULL if the program does not build even without budgets
    uint16_t from;
    uint16_t to;
    uint16_t done;
    bool has_time;
    uint32_t least_states;
    uint32_t most_states;
    bool has_stack;
    uint32_t stack_needed;
    Text source;   // with the lines that ask for the bounds
    Text messages; // why something is missing
} BudgetBuild;

BudgetBuild budget_link(Arena *arena, const BudgetProgram *program);

#endif

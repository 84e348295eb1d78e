// The calls and interrupts that are in progress in a running program, and the time that each takes.
#ifndef LINK_SIM_REPORT_CALL_STACK_H
#define LINK_SIM_REPORT_CALL_STACK_H

#include "common/base/vec.h"

typedef struct {
    uint64_t *total; // gets the call's time when it ends; NULL for an interrupt
    uint64_t start;
    uint16_t sp; // where its return address is
} CallFrame;

// One with only its arena set is empty.
typedef struct {
    Arena *arena;
    VEC(CallFrame) frames;
    uint64_t now; // in states; the caller adds those of each step
} CallStack;

// A call, or with a NULL `total` an interrupt, has pushed its return address at `sp`.
void call_stack_enter(CallStack *stack, uint16_t sp, uint64_t *total);

// Ends the frames whose return addresses lie below `sp`, and returns whether there were any.
bool call_stack_unwind(CallStack *stack, uint16_t sp);

// Ends every frame.
void call_stack_end(CallStack *stack);

#endif

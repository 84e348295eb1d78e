// The two extremes that a run measures of itself: how deep the stack has been, and how long
// interrupts have been disabled. Both are always on, so the usual case of each is one comparison.
#ifndef COMMON_INTERP_USAGE_H
#define COMMON_INTERP_USAGE_H

#include "common/interp/chip.h"

typedef struct {
    uint16_t base;  // the value that SP was loaded with
    uint16_t depth; // the most bytes below it that have been in use
} UsedStack;

typedef struct {
    UsedStack now;
    uint16_t deepest; // of all the stacks so far
    // The stack before the last load, and where its SP stood.
    UsedStack former;
    uint16_t former_sp;
    // What the last DAD SP has given, if one has run since that load.
    bool has_offset_sp;
    uint16_t offset_sp;
} StackUsage;

typedef struct {
    bool is_open;
    ChipDisabledTime open; // without its `states`
    ChipDisabledTime longest;
} DisabledUsage;

// ---- The stack. Each is called when SP is about to get the value `sp`, or has just got it by a
// push.

// The slow way of a push or of DCX SP, whose `sp` lies outside what has been in use.
RARELY_CALLED void usage_stack_grows(Chip *chip, uint16_t sp);

// LXI SP starts a new stack.
void usage_stack_loaded(Chip *chip, uint16_t sp);

// LSPD and SPHL may do that too, or else move about in a stack that is in use.
void usage_stack_moved(Chip *chip, uint16_t sp);

// ---- Interrupts

// Something that began at the state `start` is about to disable them.
void usage_disabling(Chip *chip, ChipDisabler cause, uint16_t address, uint64_t start);

// Between two instructions, while a stretch is open: ends it if an interrupt could be accepted.
void usage_check_enabled(Chip *chip);

#endif

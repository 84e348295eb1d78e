// The depth of a stack counts from the value that SP was loaded with. LSPD and SPHL have several
// uses, which the new value tells apart:
//
//             LXI   SP,8000H                      a new stack
//             LXI   H,-10  /  DAD SP  /  SPHL     room: the value is what DAD SP has just given
//             LXI   H,10   /  DAD SP  /  SPHL     back up within what has been in use
//             LXI   SP,9000H                      a second stack; the first is remembered
//             LHLD  saved  /  SPHL                the first again, if SP was just there
//
// Any other value starts a new stack. So a use that is not understood makes the figure too small,
// and never too large.
#include "common/interp/usage.h"

#include "common/interp/chip_state.h"

// ---- The stack

static void deepen(StackUsage *stack, uint16_t depth) {
    stack->now.depth = depth;
    stack->deepest = depth > stack->deepest ? depth : stack->deepest;
}

// A push above the base seems very deep, since addresses wrap. But a stack grows by small steps.
void usage_stack_grows(Chip *chip, uint16_t sp) {
    StackUsage *stack = &chip->stack_usage;
    uint16_t depth = (uint16_t)(stack->now.base - sp);
    if (depth - stack->now.depth <= part_core(chip->setup.part)->interrupt_frame_bytes) {
        deepen(stack, depth);
    }
}

static void switch_stack(Chip *chip, UsedStack next) {
    StackUsage *stack = &chip->stack_usage;
    stack->former = stack->now;
    stack->former_sp = pair_get(chip, R_SP);
    stack->now = next;
    stack->has_offset_sp = false;
}

void usage_stack_loaded(Chip *chip, uint16_t sp) {
    switch_stack(chip, (UsedStack){.base = sp});
}

void usage_stack_moved(Chip *chip, uint16_t sp) {
    StackUsage *stack = &chip->stack_usage;
    uint16_t depth = (uint16_t)(stack->now.base - sp);
    if (depth <= stack->now.depth) {
        return;
    }
    if (stack->has_offset_sp && sp == stack->offset_sp && depth <= INT16_MAX) {
        deepen(stack, depth);
    } else {
        switch_stack(chip, sp == stack->former_sp ? stack->former : (UsedStack){.base = sp});
    }
}

uint16_t chip_stack_used(const Chip *chip) {
    return chip->stack_usage.deepest;
}

// ---- Interrupts

// They are disabled from a reset too, but then there is nothing to disable, and no stretch opens.
void usage_disabling(Chip *chip, ChipDisabler cause, uint16_t address, uint64_t start) {
    DisabledUsage *disabled = &chip->disabled_usage;
    if (!disabled->is_open && interrupts_take_maskable(&chip->interrupts)) {
        disabled->is_open = true;
        disabled->open =
            (ChipDisabledTime){.start = start, .address = chip_far(chip, address), .cause = cause};
    }
}

ChipDisabledTime chip_longest_disabled(const Chip *chip) {
    const DisabledUsage *disabled = &chip->disabled_usage;
    ChipDisabledTime open = disabled->open;
    open.states = disabled->is_open ? chip->states - open.start : 0;
    return open.states > disabled->longest.states ? open : disabled->longest;
}

void usage_check_enabled(Chip *chip) {
    const Interrupts *interrupts = &chip->interrupts;
    if (interrupts_take_maskable(interrupts) && interrupts->enabled_at != chip->instructions) {
        chip->disabled_usage.longest = chip_longest_disabled(chip);
        chip->disabled_usage.is_open = false;
    }
}

// What the schedule needs of a peripheral that does something as time passes.
//
// A peripheral is a header with its registers, a struct and a few functions, and a source that ends
// in its Peripheral. To add one, of which timer7801 is the smallest to copy:
//
//   1. include its header in chip_state.h, and give its struct a member there above `setup`, where
//      a reset zeroes it;
//   2. list its Peripheral in the `peripherals` of its model, in models/;
//   3. call its functions from the model's `read`, `peek`, `write`, `line_changed` and `reset`;
//   4. give the model's `pins` and `sources` a row for each of its pins and interrupts.
//
// A new interrupt also needs a FLAG_ in interrupts.h, and a Vector of its name in
// common/isa/part.c. For SKIT to test it, it needs an operand in common/isa and a row in
// interrupts_flag_named.
//
// The model calls its functions with every peripheral up to date, and the next event is found
// afterwards; see schedule.h. Its special registers are in the chip's `special`, and its pins in
// `pins.lines`.
#ifndef COMMON_INTERP_PERIPHERALS_PERIPHERAL_H
#define COMMON_INTERP_PERIPHERALS_PERIPHERAL_H

#include "common/interp/interrupts.h"

typedef struct {
    // Lets time pass: at least one state, and never more than `until_event` gave.
    void (*advance)(Chip *chip, uint64_t states);
    // The states until it next changes a flag or a pin that someone can see: at least 1, or NEVER.
    uint64_t (*until_event)(const Chip *chip);
    // The flags that it may yet set if neither the program nor a pin changes anything. A CPU that
    // sleeps with none of them unmasked has halted for good.
    RequestFlags (*may_raise)(const Chip *chip);
} Peripheral;

// Lets time pass for a prescaler that divides by 2^shift, and returns the pulses that it gave.
// `phase` is the number of states since its last pulse.
static inline uint64_t prescaler_advance(uint8_t *phase, unsigned shift, uint64_t states) {
    uint64_t total = *phase + states;
    *phase = (uint8_t)(total & ((1U << shift) - 1));
    return total >> shift;
}

// The states until it has given so many pulses.
static inline uint64_t prescaler_until(uint8_t phase, unsigned shift, uint64_t pulses) {
    return (pulses << shift) - phase;
}

#endif

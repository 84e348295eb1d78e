// The interrupt controller of every core: request flags, masks, priority and entry. What differs
// between the cores is in each Model's list of sources.
#ifndef COMMON_INTERP_INTERRUPTS_H
#define COMMON_INTERP_INTERRUPTS_H

#include "common/interp/chip_state.h"

// Looks up the sources' vectors.
void interrupts_init(Chip *chip);

static inline Flags interrupts_requests(const Chip *chip) {
    return chip->interrupts.latched | chip->interrupts.levels;
}

static inline void interrupts_raise(Chip *chip, Flags flags) {
    chip->interrupts.latched |= flags;
}

static inline void interrupts_clear(Chip *chip, Flags flags) {
    chip->interrupts.latched &= ~flags;
}

// For a request that lasts as long as its pin is active.
static inline void interrupts_follow(Chip *chip, Flags flag, bool active) {
    chip->interrupts.levels = (chip->interrupts.levels & ~flag) | (active ? flag : 0);
}

// The flags that would interrupt the program, the delay of EI aside.
static inline Flags interrupts_open(const Chip *chip) {
    const Interrupts *interrupts = &chip->interrupts;
    return interrupts->unmasked &
           (interrupts->enabled && !interrupts->in_softi ? FLAG_ANY : FLAG_NMI);
}

static inline bool interrupts_pending(const Chip *chip) {
    return interrupts_requests(chip) & interrupts_open(chip);
}

// The flags that would end the present sleep.
Flags interrupts_waking(const Chip *chip);

// To be called when a mask register has changed.
void interrupts_read_masks(Chip *chip);

// Enters the handler of the most urgent request, if one can be accepted now.
bool interrupts_accept(Chip *chip);

// The flag that an operand of SKIT names; 0 for any other name.
Flags interrupts_flag_named(Register name);

// What SKIT would see, and SKIT itself, which clears the flag.
bool interrupts_peek(const Chip *chip, Flags flag);
bool interrupts_test(Chip *chip, Flags flag);

#endif

// The 78C05's timer: 8 bits that count up from the reset on. When it passes TM it sets INTFT and
// starts again from 0, so a value of n gives a period of n + 1 counts.
//
//     TM    the value to match
//     TMM   bits 1-0   00: TO toggles at each match; 11: TO stays low
//           bit 2      a count takes 8 states (0) or 128 (1)
#ifndef COMMON_INTERP_PERIPHERALS_TIMER78C05_H
#define COMMON_INTERP_PERIPHERALS_TIMER78C05_H

#include "common/interp/peripherals/peripheral.h"

typedef struct {
    uint8_t count;
    uint8_t phase; // of the prescaler
} Timer78c05;

extern const Peripheral timer78c05_peripheral;

// STM: starts again from 0.
void timer78c05_start(Chip *chip);

// To be called when TMM has been written.
void timer78c05_mode_changed(Chip *chip);

#endif

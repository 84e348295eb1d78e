// The 7801's timer: 12 bits that count down every 8 states. It waits for the first STM. When it
// passes 0 it sets INTFT, clears TO and reloads, so a value of n gives a period of n + 1 counts.
//
//     TM0   bits 7-0 of the reload value
//     TM1   bits 11-8
#ifndef COMMON_INTERP_PERIPHERALS_TIMER7801_H
#define COMMON_INTERP_PERIPHERALS_TIMER7801_H

#include "common/interp/peripherals/peripheral.h"

typedef struct {
    bool is_running;
    uint16_t count;
    uint8_t phase; // of the prescaler
} Timer7801;

extern const Peripheral timer7801_peripheral;

// STM: reloads the count and sets TO.
void timer7801_start(Chip *chip);

#endif

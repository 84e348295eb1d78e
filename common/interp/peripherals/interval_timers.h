// The 7810's two 8-bit interval timers, and the flip-flop behind TO. A timer counts up; when it
// reaches its register it sets INTFT0 or INTFT1 and goes back to 0. So a value of n gives a period
// of n counts, and 0 gives 256. The flip-flop also clocks the event counter and the serial
// interface.
//
//     TM0, TM1   the values to match
//     TMM        bits 1-0   TO toggles at: 00 TIMER0's match, 01 TIMER1's, 10 every state;
//                           11 holds it low
//                bits 3-2   TIMER0 counts: 00 every 4 states, 01 every 128, 10 falls of TI,
//                           11 nothing
//                bits 6-5   TIMER1 likewise, but 11 counts TIMER0's matches
//                bits 4, 7  1 stops and clears TIMER0, TIMER1
#ifndef COMMON_INTERP_PERIPHERALS_INTERVAL_TIMERS_H
#define COMMON_INTERP_PERIPHERALS_INTERVAL_TIMERS_H

#include "common/interp/peripherals/peripheral.h"

enum { INTERVAL_TIMER_COUNT = 2 };

typedef struct {
    uint8_t count;
    uint8_t phase; // of the prescaler
} IntervalTimer;

extern const Peripheral interval_timers_peripheral;

// Writes TMM.
void interval_timers_set_mode(Chip *chip, uint8_t mode);

// Whether TI is the clock of either, and one fall of it.
bool interval_timers_count_ti(const Chip *chip);
void interval_timers_ti_fell(Chip *chip);

// The states until TO has changed so many times, or NEVER if time alone will not do that.
uint64_t interval_timers_until_toggles(const Chip *chip, uint64_t toggles);

// STOP clears both. When NMI releases it, TIMER1 holds the CPU back until the oscillator is steady.
void interval_timers_clear(Chip *chip);
void interval_timers_release_stop(Chip *chip);

#endif

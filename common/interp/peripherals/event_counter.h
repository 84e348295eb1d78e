// The 7810's 16-bit timer/event counter. ECNT counts up, and sets INTFE0 and INTFE1 when it reaches
// ETM0 and ETM1, and OV when it wraps. A fall of CI, or of TO while it counts CI, copies it to ECPT
// and sets INTFEIN. Each output, CO0 and CO1, takes the value of its level flip-flop when it is
// updated.
//
//     ETMM   bits 1-0   it counts: 00 every 4 states, 01 likewise while CI is high,
//                       10 falls of CI, 11 likewise while TO is high
//            bits 3-2   it is cleared: 00 always, 01 never, 10 at a capture, 11 at ETM1
//            bits 5-4   CO0 is updated at: 00 its own match, 10 that or a fall, 11 either match
//            bits 7-6   CO1 likewise
//     EOM    bit 0      update CO0 now
//            bit 1      invert its level after each update
//            bits 2, 3  reset, set its level
//            bits 7-4   CO1 likewise
#ifndef COMMON_INTERP_PERIPHERALS_EVENT_COUNTER_H
#define COMMON_INTERP_PERIPHERALS_EVENT_COUNTER_H

#include "common/interp/peripherals/peripheral.h"

enum { EVENT_COUNTER_OUTPUTS = 2 };

typedef struct {
    uint16_t count;                          // ECNT
    uint16_t captured;                       // ECPT
    uint16_t compare[EVENT_COUNTER_OUTPUTS]; // ETM0 and ETM1
    bool level[EVENT_COUNTER_OUTPUTS];       // LV0 and LV1
    uint8_t phase;                           // of the prescaler
} EventCounter;

extern const Peripheral event_counter_peripheral;

// These write ETMM and EOM.
void event_counter_set_mode(Chip *chip, uint8_t mode);
void event_counter_set_outputs(Chip *chip, uint8_t mode);

void event_counter_ci_fell(Chip *chip);
void event_counter_to_fell(Chip *chip);

// Whether it counts pulses of CI, and so captures at the falls of TO.
bool event_counter_watches_to(const Chip *chip);

// Whether it counts time while CI is high.
bool event_counter_measures_pulse(const Chip *chip);

#endif

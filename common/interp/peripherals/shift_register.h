// The serial port of the 7801 and the 78C05: one shift register. SIO starts eight clocks. On each
// falling edge the top bit of S goes out on SO; on each rising edge S moves up and takes a bit in
// from SI. After the last, INTFS is set. The internal clock has an edge in every state.
//
//     S    the shift register
//     MC   bit 2   0: the clock waits while SCS (PC2) is high     (7801 only)
//          bit 7   1: the clock comes from the SCK pin            (7801 only)
//
// SAK falls when a transfer ends, and rises when the program uses S. Until then the 7801 receives
// nothing, so a transfer that is started earlier waits.
#ifndef COMMON_INTERP_PERIPHERALS_SHIFT_REGISTER_H
#define COMMON_INTERP_PERIPHERALS_SHIFT_REGISTER_H

#include "common/interp/peripherals/peripheral.h"

typedef struct {
    bool is_held;       // SIO has started it, but it waits for SAK
    uint8_t edges_left; // of the clock; 0: idle
    bool has_host_byte; // otherwise SI is what the inputs make it
    uint8_t host_byte;
} ShiftRegister;

extern const Peripheral shift_register_peripheral;

// SIO.
void shift_register_start(Chip *chip);

// To be called when the program has written S.
void shift_register_acknowledge(Chip *chip);

// Reads S, which acknowledges too.
uint8_t shift_register_read(Chip *chip);

// To be called when the SCK input has changed.
void shift_register_clock_changed(Chip *chip);

#endif

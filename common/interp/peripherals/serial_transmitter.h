// The transmitter of the 7810's serial interface: the buffer TXB, and a shift register behind it
// that changes TxD on falling edges of the clock. The host gets a byte when it moves from the one
// into the other.
#ifndef COMMON_INTERP_PERIPHERALS_SERIAL_TRANSMITTER_H
#define COMMON_INTERP_PERIPHERALS_SERIAL_TRANSMITTER_H

#include "common/interp/peripherals/serial_format.h"

typedef struct {
    SerialFrame frame; // what is left in the shift register
    uint8_t countdown; // to its next step; 0: idle
    bool is_shifting;  // the frame's first bit has gone out
    bool buffer_is_full;
    bool clocks_wanted; // TSK was set, and its clocks have not begun
} SerialTransmitter;

// Writes TXB.
void serial_transmitter_write(Chip *chip, uint8_t byte);

// Starts a frame, if it is idle, has one to send, and the clock runs.
void serial_transmitter_start(Chip *chip);

// Takes so many edges of the clock, whose line already has its new level.
void serial_transmitter_clock(Chip *chip, uint64_t edges);

// Whether it is enabled, and a byte waits in TXB.
bool serial_transmitter_has_byte(const Chip *chip);

// The edges until it next has something to do, or NEVER.
uint64_t serial_transmitter_until_step(const Chip *chip);

#endif

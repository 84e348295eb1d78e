// What the transmitter and the receiver of the 7810's serial interface share. Both measure time in
// edges of the serial clock, two to a period, whatever its source.
#ifndef COMMON_INTERP_PERIPHERALS_SERIAL_H
#define COMMON_INTERP_PERIPHERALS_SERIAL_H

#include "common/interp/schedule.h"

enum {
    SMH_CLOCK = 0x03,
    SMH_TXE = 0x04,
    SMH_RXE = 0x08,
    SMH_SE = 0x10,
    SMH_IOE = 0x20,
    SMH_TSK = 0x40
};

typedef enum { SERIAL_ASYNCHRONOUS, SERIAL_SYNCHRONOUS, SERIAL_IO_INTERFACE } SerialMode;

typedef struct {
    SerialMode mode;
    uint8_t edges_per_bit;
    uint8_t data_bits;
    bool has_parity;
    bool even_parity;
    uint8_t stop_bits;
} SerialFormat;

SerialFormat serial_format(const Chip *chip);

// The bits that carry a byte in this format, with no wait set.
Frame serial_frame(SerialFormat format, uint8_t byte);

// Puts a frame's next bit on a line.
static inline void serial_shift_out(Chip *chip, Frame *frame, Line line) {
    chip->lines[line] = frame->bits & 1;
    frame->bits >>= 1;
    frame->left--;
}

static inline uint8_t serial_edges_to_fall(const Chip *chip) {
    return chip->lines[LINE_SCK] ? 1 : 2;
}

// Counts a wait down, and returns true as it ends.
static inline bool serial_wait_ends(uint8_t *wait, uint64_t edges) {
    if (*wait == 0) {
        return false;
    }
    *wait = (uint8_t)(*wait - edges);
    return *wait == 0;
}

// In I/O interface mode, an internal clock reaches the pin and the receiver only during a frame.
bool serial_clock_is_held(const Chip *chip);

// ---- receiver.c

// To be called when RxE or the format has changed.
void receiver_restart(Chip *chip);

void receiver_line_fell(Chip *chip);
void receiver_clock(Chip *chip, uint64_t edges);

// The edges until it next has something to do, or NEVER.
uint64_t receiver_until_step(const Chip *chip);

// Whether a character may yet come while the clock runs.
bool receiver_expects_data(const Chip *chip);

#endif

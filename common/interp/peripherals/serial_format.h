// The modes of the 7810's serial interface, and the frame of bits that carries a byte in each.
//
//     asynchronous    a start bit, 7 or 8 bits from the lowest, parity if any, 1 or 2 stop bits
//     synchronous     8 bits from the lowest
//     I/O interface   8 bits from the highest
#ifndef COMMON_INTERP_PERIPHERALS_SERIAL_FORMAT_H
#define COMMON_INTERP_PERIPHERALS_SERIAL_FORMAT_H

#include <assert.h>

#include "common/interp/schedule.h"

enum {
    SMH_CLOCK = 0x03, // a SerialClockSource
    SMH_TXE = 0x04,   // the transmitter is enabled
    SMH_RXE = 0x08,   // the receiver is
    SMH_SE = 0x10,    // search mode: each bit that comes in delivers the last eight
    SMH_IOE = 0x20,   // I/O interface mode, in place of synchronous mode
    SMH_TSK = 0x40    // in that mode, give eight clocks without sending
};

enum {
    SML_FACTOR = 0x03, // 0: not asynchronous; else 1, 16 or 64 periods of the clock to a bit
    SML_EIGHT_BITS = 0x04,
    SML_LENGTH_VALID = 0x08, // NEC prohibits the lengths without this bit
    SML_PARITY = 0x10,
    SML_EVEN = 0x20,
    SML_STOP_VALID = 0x40, // likewise, in asynchronous mode
    SML_TWO_STOP_BITS = 0x80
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

// What SMH and SML select.
SerialFormat serial_format(const Chip *chip);

typedef struct {
    uint16_t bits; // the next to go out is the lowest
    uint8_t length;
} SerialFrame;

SerialFrame serial_frame(SerialFormat format, uint8_t byte);

// Takes the next bit off a frame.
static inline uint8_t serial_frame_shift(SerialFrame *frame) {
    assert(frame->length > 0);
    uint8_t bit = frame->bits & 1;
    frame->bits >>= 1;
    frame->length--;
    return bit;
}

#endif

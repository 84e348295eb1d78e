// Reads the mode registers, and lays a byte out as a frame.
#include "common/interp/peripherals/serial_format.h"

#include "common/interp/chip_state.h"

enum { EDGES_PER_PERIOD = 2 };

SerialFormat serial_format(const Chip *chip) {
    static const uint8_t periods_per_bit[SML_FACTOR + 1] = {[1] = 1, [2] = 16, [3] = 64};
    uint8_t mode = chip->special[REG_SML];
    if (!(mode & SML_FACTOR)) {
        bool is_io = chip->special[REG_SMH] & SMH_IOE;
        return (SerialFormat){.mode = is_io ? SERIAL_IO_INTERFACE : SERIAL_SYNCHRONOUS,
                              .edges_per_bit = EDGES_PER_PERIOD,
                              .data_bits = 8};
    }
    return (SerialFormat){.mode = SERIAL_ASYNCHRONOUS,
                          .edges_per_bit =
                              (uint8_t)(EDGES_PER_PERIOD * periods_per_bit[mode & SML_FACTOR]),
                          .data_bits = mode & SML_EIGHT_BITS ? 8 : 7,
                          .has_parity = mode & SML_PARITY,
                          .even_parity = mode & SML_EVEN,
                          .stop_bits = mode & SML_TWO_STOP_BITS ? 2 : 1};
}

static void append_bit(SerialFrame *frame, unsigned bit) {
    frame->bits |= (uint16_t)(bit << frame->length++);
}

SerialFrame serial_frame(SerialFormat format, uint8_t byte) {
    enum { START_BIT = 0, STOP_BIT = 1 };
    SerialFrame frame = {0};
    unsigned parity = format.even_parity ? 0 : 1;
    if (format.mode == SERIAL_ASYNCHRONOUS) {
        append_bit(&frame, START_BIT);
    }
    for (unsigned i = 0; i < format.data_bits; i++) {
        unsigned bit = byte >> (format.mode == SERIAL_IO_INTERFACE ? 7 - i : i) & 1;
        append_bit(&frame, bit);
        parity ^= bit;
    }
    if (format.has_parity) {
        append_bit(&frame, parity);
    }
    for (unsigned i = 0; i < format.stop_bits; i++) {
        append_bit(&frame, STOP_BIT);
    }
    return frame;
}

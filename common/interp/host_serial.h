// The host's end of the serial line, byte by byte. The serial interface, the shift register and the
// console of the 8080 and 8085 all send and receive through it.
#ifndef COMMON_INTERP_HOST_SERIAL_H
#define COMMON_INTERP_HOST_SERIAL_H

#include "common/interp/chip.h"

// What the host answered when it was last asked for a byte.
typedef struct {
    bool had_no_byte; // not yet
    bool has_ended;   // it will have none, and is not asked again
} HostSerial;

void host_serial_send(Chip *chip, uint8_t byte);

// A byte, CHIP_NO_BYTE_YET or CHIP_NO_MORE_BYTES.
int host_serial_receive(Chip *chip);

#endif

// The 7810's A/D converter. It never stops: it fills CR0-CR3 in turn, and sets INTFAD after each
// round of four.
//
//     ANM       bit 0     0: scan AN0-AN3 or AN4-AN7, as bit 3 says; 1: convert one channel
//               bits 3-1  that channel
//               bit 4     a conversion takes 192 states (0) or 144 (1)
//     CR0-CR3   the results
#ifndef COMMON_INTERP_PERIPHERALS_AD_CONVERTER_H
#define COMMON_INTERP_PERIPHERALS_AD_CONVERTER_H

#include "common/interp/peripherals/peripheral.h"

typedef struct {
    uint8_t phase; // states into the conversion
    uint8_t slot;  // the result register that it will fill
} AdConverter;

extern const Peripheral ad_converter_peripheral;

// Writes ANM, which starts a round afresh.
void ad_converter_set_mode(Chip *chip, uint8_t mode);

#endif

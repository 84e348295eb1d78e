// Notices: what a program does that a real chip would not forgive, or that is not modelled.
#ifndef COMMON_INTERP_NOTICE_H
#define COMMON_INTERP_NOTICE_H

#include "common/interp/chip_state.h"

typedef enum {
    CAUTION_ROM_WRITE,
    CAUTION_RAM_OFF,
    CAUTION_GAP,
    CAUTION_OVERRUN,
    CAUTION_MM_BUS,
    CAUTION_MM_SIZE,
    CAUTION_ETMM_OUTPUT,
    CAUTION_EOM_LEVEL,
    CAUTION_SML_LENGTH,
    CAUTION_SML_STOP_BITS,
    CAUTION_SMH_NO_CLOCK,
    CAUTION_MCC_TXD,
    CAUTION_MCC_INPUT,
    CAUTION_STOP_TIMER,
    CAUTION_MC_NO_CLOCK,
    CAUTION_MC_HOLD,
    CAUTION_TMM_OUTPUT,
    CAUTION_SM,
    CAUTION_SC,
    CAUTION_UNDOCUMENTED,
    CAUTION_PULSE, // one for each Sense
    CAUTION_COUNT = CAUTION_PULSE + SENSE_COUNT
} Caution;

// Tells the host, unless it has been told before.
void notice_give(Chip *chip, Caution caution);
void notice_give_at(Chip *chip, Caution caution, uint16_t target);
void notice_give_pulse(Chip *chip, Sense sense, const char *pin, unsigned states);

static inline bool notice_was_given(const Chip *chip, Caution caution) {
    return chip->notices_given >> caution & 1;
}

#endif

// Notices: what a program does that a real chip would not forgive, or that is not modelled.
#ifndef COMMON_INTERP_NOTICE_H
#define COMMON_INTERP_NOTICE_H

#include "common/interp/peripherals/noise_filter.h"

// What a notice is about. Each topic comes up once in a chip's life.
typedef enum {
    TOPIC_ROM_WRITE,
    TOPIC_RAM_OFF,
    TOPIC_GAP,
    TOPIC_OVERRUN,
    TOPIC_MM_BUS,
    TOPIC_MM_SIZE,
    TOPIC_ETMM_OUTPUT,
    TOPIC_EOM_LEVEL,
    TOPIC_SML_LENGTH,
    TOPIC_SML_STOP_BITS,
    TOPIC_SMH_NO_CLOCK,
    TOPIC_MCC_TXD,
    TOPIC_MCC_INPUT,
    TOPIC_STOP_TIMER,
    TOPIC_MC_NO_CLOCK,
    TOPIC_MC_HOLD,
    TOPIC_TMM_OUTPUT,
    TOPIC_SM,
    TOPIC_SC,
    TOPIC_UNDOCUMENTED,
    TOPIC_PULSE, // one for each NoiseFilter
    TOPIC_COUNT = TOPIC_PULSE + FILTER_COUNT
} NoticeTopic;

// These tell the host, unless it has been told before.
void notice_give(Chip *chip, NoticeTopic topic);
void notice_give_at(Chip *chip, NoticeTopic topic, uint16_t target);
void notice_give_pulse(Chip *chip, NoiseFilter filter, const char *pin, unsigned least_states);

bool notice_was_given(const Chip *chip, NoticeTopic topic);

#endif

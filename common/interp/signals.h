// The signals of a waveform: the pins that a model shows, followed by the request flags of its
// interrupts. These two are only for a host that has a `signal` function.
#ifndef COMMON_INTERP_SIGNALS_H
#define COMMON_INTERP_SIGNALS_H

#include "common/interp/chip.h"

void signals_report_all(Chip *chip);
void signals_report_changes(Chip *chip);

#endif

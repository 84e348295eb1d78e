// --vcd: the chip's signals over time, for a viewer of waveforms.
#ifndef LINK_SIM_REPORT_WAVEFORM_H
#define LINK_SIM_REPORT_WAVEFORM_H

#include "common/interp/chip.h"
#include "link/sim/run/clock.h"
#include "link/sim/run/program.h"

typedef struct Waveform Waveform;

// With `as_wires`, each bit of a port is a signal of its own.
Waveform *waveform_new(const Program *program, Clock clock, bool as_wires, Stream *stream);
void waveform_change(Waveform *waveform, uint64_t state, size_t index, uint8_t value);

// Ends a run. The next one follows it in time.
void waveform_end(Waveform *waveform, uint64_t states);

#endif

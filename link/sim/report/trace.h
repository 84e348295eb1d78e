// --trace: a line of text for each step of a run.
#ifndef LINK_SIM_REPORT_TRACE_H
#define LINK_SIM_REPORT_TRACE_H

#include "common/interp/chip.h"
#include "link/sim/run/program.h"

typedef struct Trace Trace;

Trace *trace_new(Program *program, Stream *stream);

// Starts a run; `test` may be NULL.
void trace_start(Trace *trace, const Chip *chip, const FirmwareTest *test);
void trace_step(Trace *trace, const Chip *chip, const ChipStep *step);
void trace_end(Trace *trace);

#endif

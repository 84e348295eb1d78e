// --coverage: which lines, branches and routines of the source ran, in all runs together.
#ifndef LINK_SIM_REPORT_COVERAGE_H
#define LINK_SIM_REPORT_COVERAGE_H

#include "common/interp/chip.h"
#include "link/sim/run/program.h"

typedef struct Coverage Coverage;

Coverage *coverage_new(Program *program);
void coverage_step(Coverage *coverage, const ChipStep *step);
void coverage_write(const Coverage *coverage, Buffer *out);

#endif

// --junit: the outcomes of the runs, for a CI server.
#ifndef LINK_SIM_REPORT_JUNIT_H
#define LINK_SIM_REPORT_JUNIT_H

#include "link/sim/run/session.h"

void junit_write(const RunOutcomes *outcomes, const char *suite, Clock clock, Buffer *out);

#endif

// A test's CHECK: a condition on the chip's registers, memory, states and serial output.
#ifndef LINK_SIM_TEST_CHECK_H
#define LINK_SIM_TEST_CHECK_H

#include "link/sim/run/session.h"

// Whether a CHECK holds on the session's chip. If not, and `diag` is given, says why.
bool check_holds(Session *session, Arena *scratch, const TestProbe *check, Place place, Diag *diag);

#endif

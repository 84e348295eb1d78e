// The time of a loop: how often it goes round, and how long that takes.
#ifndef LINK_ANALYSIS_TIME_ROUNDS_H
#define LINK_ANALYSIS_TIME_ROUNDS_H

#include "link/analysis/time/pass.h"

// Takes the arrivals that wait within a loop, if there are any, and returns those that leave it.
Arrival *rounds_time_loop(TimePass *pass, uint32_t loop);

#endif

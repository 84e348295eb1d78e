// The crystal, and counts of states as real time.
#ifndef LINK_SIM_RUN_CLOCK_H
#define LINK_SIM_RUN_CLOCK_H

#include "common/isa/part.h"

typedef struct {
    uint64_t seconds;
    uint32_t nanoseconds;
} RealTime;

typedef struct {
    uint32_t hertz;
    uint32_t periods_per_state;
} Clock;

enum { CLOCK_MAX_HERTZ = 1000000000 };

// Reads 12000000, 12M or 11.0592MHz: a whole number of hertz from 1 to CLOCK_MAX_HERTZ.
bool clock_parse(Text text, uint32_t *hertz);

// With 0 for `hertz`, the part's usual crystal.
Clock clock_of(const Part *part, uint32_t hertz);

RealTime clock_time(Clock clock, uint64_t states);

// Appends seconds with nine decimals.
void clock_print(Clock clock, uint64_t states, Buffer *out);

#endif

// MINSTATES and MAXSTATES: the fewest and the most states on any path through the linked bytes.
#ifndef LINK_ANALYSIS_TIMING_H
#define LINK_ANALYSIS_TIMING_H

#include "link/model/linker.h"

// As a path's end: through the return of the routine that it starts in.
#define TIMING_TO_RETURN NO_INDEX

typedef struct {
    int64_t fewest;
    int64_t most;
    const char *obstacle; // why they cannot be known, or NULL
} Duration;

// From one address up to, not including, another.
Duration timing_measure(Linker *linker, uint16_t from, uint32_t to);

#endif

// How deep handlers can get on top of one another.
#ifndef LINK_ANALYSIS_INTERRUPTS_NESTING_H
#define LINK_ANALYSIS_INTERRUPTS_NESTING_H

#include "link/analysis/interrupts/handlers.h"

// A handler at the point where the next one comes, or at its deepest.
typedef struct HandlerPile {
    const InterruptHandler *handler;
    const DepthPoint *point;
    const struct HandlerPile *above; // or NULL
    int32_t bytes;                   // of all of them, with what the chip pushes
    VectorSet leaks; // sources that they may unmask behind the back of the code below
    bool is_open;    // it is being worked out
} HandlerPile;

// The deepest pile that can come on top of the main program, or NULL if there are no handlers.
// Returns NULL too, with an obstacle, if there is no bound.
const HandlerPile *nesting_deepest(Handlers *handlers, VectorSet unmasked, Obstacle *obstacle);

#endif

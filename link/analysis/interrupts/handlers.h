// The program's interrupt handlers: which there are, and what one run of each does.
#ifndef LINK_ANALYSIS_INTERRUPTS_HANDLERS_H
#define LINK_ANALYSIS_INTERRUPTS_HANDLERS_H

#include "link/analysis/interrupts/depths.h"

enum { MOST_HANDLERS = 12 };

typedef struct {
    const Vector *vector;
    VectorSet sources; // all that share the vector
    FarAddress entry;
    const FlowFact *nests; // or NULL
} InterruptHandler;

typedef struct {
    Obstacle obstacle;
    const RoutineGraph *graph;
    const RoutineDepths *depths;
    VectorSet left_unmasked; // may be so when it has returned
    bool leaves_enabled;
    bool returns_rightly; // on some path
} HandlerRun;

typedef struct {
    DepthTable *table;
    KeyTable runs;
    InterruptHandler items[MOST_HANDLERS];
    uint32_t count;
} Handlers;

// What the main program has shown.
typedef struct {
    VectorSet reached; // it runs the byte at the vector
    VectorSet called;
    VectorSet unmasked;
    VectorSet surely_unmasked;
    bool enables; // it has an EI
} MainProgram;

// Adds the handlers that it lacks.
void handlers_find(Handlers *handlers, const MainProgram *program);

// A run that starts with at most these sources unmasked.
const HandlerRun *handlers_run(Handlers *handlers, const InterruptHandler *handler,
                               VectorSet unmasked);

// Whether a non-maskable handler can enable interrupts that were disabled when it came.
bool handlers_enables_anew(Handlers *handlers, const InterruptHandler *handler);

#endif

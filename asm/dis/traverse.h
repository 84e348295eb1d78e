// Follows the flow of control from an address, and marks what it reaches as code. A byte keeps the
// first meaning that it is given. Where an address is only a guess, the flow is followed on trial:
// all that it changes can be taken back if what it finds does not look like a program.
#ifndef ASM_DIS_TRAVERSE_H
#define ASM_DIS_TRAVERSE_H

#include "asm/dis/code_map.h"

typedef struct {
    uint32_t instructions;
    uint32_t faults;   // illegal opcodes, overlaps, and steps into data or out of the image
    bool ends_handler; // it met RETI, or the 8085's EI
} Findings;

typedef struct {
    uint16_t address;
    Cell cell;
} SavedCell;

// Start one as (Tracer){.survey = survey}.
typedef struct {
    Survey *survey;
    Indexes pending;     // addresses to visit
    Indexes targets;     // likewise, but later, so that a jump into an instruction does not hide it
    Indexes after_calls; // and these last, since data may follow a call
    Indexes skipping;    // edges that lead to a RETS, whose starts have yet to learn of it
    Indexes computed;    // the computed jumps and calls met so far
    Indexes halts;       // likewise HLT and STOP: many programs end with one, before their data
    Findings findings;
    bool on_trial;
    VEC(SavedCell) saved; // what the trial has changed
    uint32_t wasted;      // instructions of all trials that were taken back
} Tracer;

// Marks the code that is reached from `address`.
void flow_follow(Tracer *tracer, uint16_t address);

// Follows the flow from one of the `computed` or `halts` to a place where it goes on.
void flow_continue(Tracer *tracer, uint16_t from, uint16_t to, Use use);

// Whether a guessed address is shown as code, or could be: it is in the image, is neither filler
// nor text, and passes a trial.
bool flow_could_be_code(Tracer *tracer, uint16_t address, Findings *findings);

// Marks a word as an address of code, unless its bytes are taken.
void flow_claim_pointer(Tracer *tracer, uint16_t address);

#endif

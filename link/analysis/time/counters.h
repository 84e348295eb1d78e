// The counters of a loop: the bytes and pairs to which one round adds a constant.
#ifndef LINK_ANALYSIS_TIME_COUNTERS_H
#define LINK_ANALYSIS_TIME_COUNTERS_H

#include "link/analysis/values/execution.h"

// What a round makes of each location, in terms of the round's inputs. The origin is ORIGIN_NONE
// for a location that is no counter.
typedef struct {
    Known after[AT_COUNT];
} LoopCounters;

// `back` is the state after a round from `head`, whose inputs were named.
void counters_find(const Machine *head, const Machine *back, LoopCounters *counters);

// After how many rounds all of them have had every value that they will ever have.
uint32_t counters_period(const LoopCounters *counters);

enum { COUNTERS_MOST_GUESSES = 8 };

// Numbers of rounds after which a counter wraps, or its high byte gets to its last page. Loops
// mostly end about there. Returns how many it has written.
uint32_t counters_guess(const LoopCounters *counters, const Machine *start,
                        uint32_t guesses[COUNTERS_MOST_GUESSES]);

// Makes a state cover the first `rounds` rounds, as far as the counters go. `start` is the state
// of the first.
void counters_spread(ByteSets *sets, const LoopCounters *counters, const Machine *start,
                     uint64_t rounds, Machine *machine);

// Gives the counters the values that they have after so many rounds.
void counters_advance(ByteSets *sets, const LoopCounters *counters, const Machine *start,
                      uint64_t rounds, Machine *machine);

// Makes `head` cover the state after a round from it, but for the counters. One that the round has
// not stepped as expected is a counter no more. Returns whether anything has changed.
bool counters_cover(ByteSets *sets, LoopCounters *counters, Machine *head, const Machine *back);

// Believes the cells that a round has stepped, and returns whether there are new ones.
bool counters_claim_cells(Machine *machine, const SideEffects *effects);

// Believes only the cells that `outside` does.
void counters_release_cells(Machine *machine, const Machine *outside);

#endif

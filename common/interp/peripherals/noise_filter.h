// Noise filters. The chip takes a new level on a pin only if it lasts for the time that the data
// sheet asks; a shorter pulse is ignored, with a notice. The inputs are known in advance, so a
// filter looks ahead, and passes an edge on in the very state in which it comes.
#ifndef COMMON_INTERP_PERIPHERALS_NOISE_FILTER_H
#define COMMON_INTERP_PERIPHERALS_NOISE_FILTER_H

#include "common/interp/chip_state.h"

typedef enum { EDGE_NONE, EDGE_FALL, EDGE_RISE, EDGE_TOO_SHORT } Edge;

// Makes the filters of a line agree with its level, without an edge.
void sense_settle(Chip *chip, Line line);

// To be called when the filter's line has changed. `states` is how long the level must last.
Edge sense_edge(Chip *chip, Sense sense, unsigned states);

// Likewise, and gives the notice if the pulse is too short.
Edge sense_edge_or_notice(Chip *chip, Sense sense, unsigned states);

// A time in states, rounded up.
unsigned sense_microseconds(const Chip *chip, unsigned microseconds);

#endif

// The clock of the 7810's serial interface, whose level is LINE_SCK, and countdowns of its edges.
#ifndef COMMON_INTERP_PERIPHERALS_SERIAL_CLOCK_H
#define COMMON_INTERP_PERIPHERALS_SERIAL_CLOCK_H

#include "common/interp/peripherals/serial_format.h"

// The values of SMH_CLOCK: TO, a period of 128 states, one of 8, and the SCK pin.
typedef enum { SCK_TIMER, SCK_PHI384, SCK_PHI24, SCK_EXTERNAL } SerialClockSource;

// Whether SMH selects the SCK pin; and whether it does so though no input drives the pin.
bool serial_clock_is_input(const Chip *chip);
bool serial_clock_is_missing(const Chip *chip);

// What SMH selects, but SCK_PHI24 in place of a missing clock.
SerialClockSource serial_clock_source(const Chip *chip);

// To be called when SMH_CLOCK has changed.
void serial_clock_switch(Chip *chip);

// Lets time pass, and returns the edges that the clock's own prescaler gave.
uint64_t serial_clock_advance(Chip *chip, uint64_t states);

// The states until so many edges have come; NEVER for NEVER, or if time alone will not bring them.
uint64_t serial_clock_until(const Chip *chip, uint64_t edges);

// Whether edges can be expected, from time or from the inputs.
bool serial_clock_runs(const Chip *chip);

// In I/O interface mode an internal clock is gated: it reaches the pin and the receiver only during
// a frame, and is held otherwise.
bool serial_clock_is_gated(const Chip *chip);
bool serial_clock_is_held(const Chip *chip);

// The level on the SCK pin.
uint8_t serial_clock_pin(const Chip *chip);

// The edges up to and including the next falling one.
uint8_t serial_clock_edges_to_fall(const Chip *chip);

// A countdown is the number of edges until a step, or 0 while there is no step to wait for.
static inline uint64_t serial_countdown_edges(uint8_t countdown) {
    return countdown > 0 ? countdown : NEVER;
}

// Counts edges off, and returns true as the countdown ends.
static inline bool serial_countdown_ends(uint8_t *countdown, uint64_t edges) {
    if (*countdown == 0) {
        return false;
    }
    assert(edges <= *countdown); // its end is an event, so no step of time passes it
    *countdown = (uint8_t)(*countdown - edges);
    return *countdown == 0;
}

#endif

// The reports of a session. Those that watch the chip are given each step or signal, and may span
// several runs, one for each test; the others are written from its final state.
#ifndef LINK_SIM_REPORT_REPORTS_H
#define LINK_SIM_REPORT_REPORTS_H

#include "common/interp/chip.h"
#include "link/sim/run/program.h"

// A count of states as real time.
typedef struct {
    uint64_t seconds;
    uint32_t nanoseconds;
} Duration;

typedef struct {
    uint32_t hertz;
    uint32_t periods_per_state;
} Clock;

enum { CLOCK_MAX_HERTZ = 1000000000 };

// Reads 12000000, 12M or 11.0592MHz: a whole number of hertz from 1 to CLOCK_MAX_HERTZ.
bool clock_parse(Text text, uint32_t *hertz);

// With 0 for `hertz`, the part's usual crystal.
Clock clock_of(const Part *part, uint32_t hertz);

Duration clock_time(Clock clock, uint64_t states);

// Appends seconds with nine decimals.
void clock_print(Clock clock, uint64_t states, Buffer *out);

// ---- --trace

typedef struct Trace Trace;

Trace *trace_new(Program *program, Stream *stream);

// Starts a run; `test` may be NULL.
void trace_start(Trace *trace, const Chip *chip, const Test *test);
void trace_step(Trace *trace, const Chip *chip, const ChipStep *step);
void trace_end(Trace *trace);

// ---- --vcd

typedef struct Waveform Waveform;

// With `as_wires`, each bit of a port is a signal of its own.
Waveform *waveform_new(const Program *program, Clock clock, bool as_wires, Stream *stream);
void waveform_change(Waveform *waveform, uint64_t state, size_t index, uint8_t value);

// Ends a run. The next one follows it in time.
void waveform_end(Waveform *waveform, uint64_t states);

// ---- --coverage

typedef struct Coverage Coverage;

Coverage *coverage_new(Program *program);
void coverage_step(Coverage *coverage, const ChipStep *step);
void coverage_write(const Coverage *coverage, Buffer *out);

// ---- --profile

typedef struct Profile Profile;

Profile *profile_new(Program *program);
void profile_start(Profile *profile, const Chip *chip, const Test *test);
void profile_step(Profile *profile, const Chip *chip, const ChipStep *step);
void profile_end(Profile *profile);
void profile_write(const Profile *profile, const char *image, Buffer *out);

// ---- --junit

// How one test, or the plain run, went.
typedef struct {
    Text name;
    Place place;
    uint64_t states;
    Text failure; // its messages; empty if it passed
    Text serial;
} Outcome;

typedef VEC(Outcome) Outcomes;

void junit_write(const Outcomes *outcomes, const char *suite, Clock clock, Buffer *out);

// ---- --json and --dump

void state_write_json(const Chip *chip, const char *stop, const Ranges *dumps, Buffer *out);
void state_write_dumps(const Chip *chip, const Ranges *dumps, Buffer *out);

#endif

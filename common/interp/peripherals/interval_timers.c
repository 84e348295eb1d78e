// The 7810's two 8-bit interval timers and the flip-flop behind TO.
//
// Matches are counted by division, not one by one, and need an event only while someone waits for
// them. A timer that only makes a baud rate therefore costs nothing, however fast it runs.
#include "common/interp/interrupts.h"
#include "common/interp/notice.h"
#include "common/interp/schedule.h"

typedef enum { CLOCK_PHI12, CLOCK_PHI384, CLOCK_TI, CLOCK_TIMER0, CLOCK_NONE } Clock;
typedef enum { TOGGLE_TIMER0, TOGGLE_TIMER1, TOGGLE_PHI3, TOGGLE_NEVER } Toggle;

static const Register compare_registers[2] = {REG_TM0, REG_TM1};
static const Flags flags[2] = {FLAG_T0, FLAG_T1};
static const unsigned prescaler_shifts[] = {[CLOCK_PHI12] = 2, [CLOCK_PHI384] = 7};

// A timer's three bits of TMM: its clock, and above that TS, which stops and clears it.
enum { FIELD_CLOCK = 3, FIELD_STOPPED = 4 };

static unsigned mode_field(uint8_t mode, unsigned timer) {
    return mode >> (timer ? 5 : 2) & (FIELD_STOPPED | FIELD_CLOCK);
}

static Clock clock_of(const Chip *chip, unsigned timer) {
    unsigned field = mode_field(chip->special[REG_TMM], timer);
    return field & FIELD_STOPPED || (timer == 0 && field == CLOCK_TIMER0) ? CLOCK_NONE
                                                                          : (Clock)field;
}

static Toggle toggle_source(const Chip *chip) {
    return (Toggle)(chip->special[REG_TMM] & 3);
}

// The counts that lead from one value up to another: 256 if they are equal.
static unsigned distance(uint8_t from, uint8_t to) {
    return (uint8_t)(to - from - 1) + 1U;
}

static uint64_t counts_for(const Chip *chip, unsigned timer, uint64_t matches) {
    uint8_t compare = chip->special[compare_registers[timer]];
    return distance(chip->timers[timer].count, compare) + (matches - 1) * distance(0, compare);
}

static uint64_t until_matches(const Chip *chip, unsigned timer, uint64_t matches) {
    uint64_t counts = counts_for(chip, timer, matches);
    if (clock_of(chip, timer) == CLOCK_TIMER0) {
        timer = 0;
        counts = counts_for(chip, timer, counts);
    }
    Clock clock = clock_of(chip, timer);
    return clock > CLOCK_PHI384 ? NEVER
                                : (counts << prescaler_shifts[clock]) - chip->timers[timer].phase;
}

uint64_t timers_until_toggles(const Chip *chip, uint64_t count) {
    Toggle source = toggle_source(chip);
    return source == TOGGLE_NEVER  ? NEVER
           : source == TOGGLE_PHI3 ? count
                                   : until_matches(chip, source, count);
}

static void toggle(Chip *chip, uint64_t count) {
    bool falls = count > 1 || chip->lines[LINE_TO];
    chip->lines[LINE_TO] ^= count & 1;
    if (falls) {
        counter_to_fell(chip);
    }
    serial_timer_toggled(chip, count);
}

void timers_set_mode(Chip *chip, uint8_t mode) {
    for (unsigned timer = 0; timer < 2; timer++) {
        unsigned field = mode_field(mode, timer);
        if (field != mode_field(chip->special[REG_TMM], timer)) {
            chip->timers[timer].phase = 0;
        }
        if (field & FIELD_STOPPED) {
            chip->timers[timer].count = 0;
        }
    }
    chip->special[REG_TMM] = mode;
    if (toggle_source(chip) == TOGGLE_NEVER && chip->lines[LINE_TO]) {
        toggle(chip, 1);
    }
}

// Returns the number of matches.
static uint64_t count_up(Chip *chip, unsigned timer, uint64_t counts) {
    uint8_t *count = &chip->timers[timer].count;
    uint8_t compare = chip->special[compare_registers[timer]];
    unsigned first = distance(*count, compare);
    if (counts < first || chip->being_written == compare_registers[timer]) {
        *count = (uint8_t)(*count + counts);
        return 0;
    }
    unsigned period = distance(0, compare);
    uint64_t matches = 1 + (counts - first) / period;
    *count = (uint8_t)((counts - first) % period);
    if (timer == 1 && chip->sleep == SLEEP_STARTING) {
        chip->sleep = SLEEP_HALTED;
        timers_set_mode(chip, 0xFF);
        return 0;
    }
    interrupts_raise(chip, flags[timer]);
    if (toggle_source(chip) == timer) {
        toggle(chip, matches);
    }
    return matches;
}

// Passes time, or one falling edge of TI, to the timers that count it.
static void run(Chip *chip, uint64_t states, unsigned ti_edges) {
    uint64_t matches = 0;
    for (unsigned timer = 0; timer < 2; timer++) {
        Clock clock = clock_of(chip, timer);
        uint64_t counts = clock == CLOCK_TI ? ti_edges : clock == CLOCK_TIMER0 ? matches : 0;
        if (clock <= CLOCK_PHI384) {
            counts = prescale(&chip->timers[timer].phase, prescaler_shifts[clock], states);
        }
        matches = counts ? count_up(chip, timer, counts) : 0;
    }
}

bool timers_watch_ti(const Chip *chip) {
    return clock_of(chip, 0) == CLOCK_TI || clock_of(chip, 1) == CLOCK_TI;
}

void timers_count_ti(Chip *chip) {
    run(chip, 0, 1);
}

void timers_clear(Chip *chip) {
    chip->timers[0] = chip->timers[1] = (IntervalTimer){0};
}

// TIMER1 holds the CPU back until the oscillator is steady.
void timers_release_stop(Chip *chip) {
    chip->sleep = SLEEP_STARTING;
    if (until_matches(chip, 1, 1) == NEVER) {
        notice_give(chip, CAUTION_STOP_TIMER);
        chip->sleep = SLEEP_HALTED;
        timers_set_mode(chip, 0xFF);
    }
}

static void advance(Chip *chip, uint64_t states) {
    run(chip, states, 0);
    if (toggle_source(chip) == TOGGLE_PHI3) {
        toggle(chip, states);
    }
}

static uint64_t until_event(const Chip *chip) {
    bool watched = chip->setup.host.signal || counter_watches_to(chip);
    uint64_t wait = watched ? timers_until_toggles(chip, 1) : NEVER;
    for (unsigned timer = 0; timer < 2; timer++) {
        if (!(chip->interrupts.latched & flags[timer]) || chip->sleep == SLEEP_STARTING) {
            wait = sooner(wait, until_matches(chip, timer, 1));
        }
    }
    return wait;
}

static Flags may_raise(const Chip *chip) {
    return (until_matches(chip, 0, 1) != NEVER ? FLAG_T0 : 0U) |
           (until_matches(chip, 1, 1) != NEVER ? FLAG_T1 : 0U);
}

const Device timers_device = {advance, until_event, may_raise};

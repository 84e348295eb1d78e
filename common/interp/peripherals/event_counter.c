// The 7810's 16-bit timer/event counter: ECNT with its two comparators, the capture register, and
// the outputs CO0 and CO1. On the internal clock every match and every overflow is an event, so at
// most one falls into a step of time, and at its end.
#include "common/interp/interrupts.h"
#include "common/interp/notice.h"
#include "common/interp/schedule.h"

// The fields of ETMM.
typedef enum { COUNT_PHI12, COUNT_PHI12_WHILE_CI, COUNT_CI, COUNT_CI_WHILE_TO } CountSource;
typedef enum { CLEAR_ALWAYS, CLEAR_NEVER, CLEAR_ON_EIN, CLEAR_ON_ETM1 } ClearMode;
typedef enum {
    UPDATE_OWN_MATCH,
    UPDATE_PROHIBITED,
    UPDATE_OWN_OR_FALL,
    UPDATE_ANY_MATCH
} UpdateMode;

// An output's half of EOM.
enum { EOM_UPDATE = 1, EOM_INVERT = 2, EOM_RESET = 4, EOM_SET = 8 };

enum { PHI12_SHIFT = 2 };

static CountSource count_source(const Chip *chip) {
    return (CountSource)(chip->special[REG_ETMM] & 3);
}

static ClearMode clear_mode(const Chip *chip) {
    return (ClearMode)(chip->special[REG_ETMM] >> 2 & 3);
}

static UpdateMode update_mode(const Chip *chip, unsigned output) {
    return (UpdateMode)(chip->special[REG_ETMM] >> (4 + 2 * output) & 3);
}

static bool counts_time(const Chip *chip) {
    CountSource source = count_source(chip);
    return clear_mode(chip) != CLEAR_ALWAYS &&
           (source == COUNT_PHI12 || (source == COUNT_PHI12_WHILE_CI && chip->sensed[SENSE_CI]));
}

bool counter_watches_to(const Chip *chip) {
    return count_source(chip) >= COUNT_CI;
}

bool counter_measures_pulse(const Chip *chip) {
    return count_source(chip) == COUNT_PHI12_WHILE_CI;
}

static void update_output(Chip *chip, unsigned output) {
    bool *level = &chip->counter.level[output];
    chip->lines[LINE_CO0 + output] = *level;
    if (chip->special[REG_EOM] >> 4 * output & EOM_INVERT) {
        *level = !*level;
    }
}

// `fell` is for an edge of CI or TO. It is passed along so that an edge that also makes a match
// updates an output only once.
static void update_outputs(Chip *chip, Flags matches, bool fell) {
    for (unsigned output = 0; output < 2; output++) {
        UpdateMode mode = update_mode(chip, output);
        if (matches & (Flags)FLAG_E0 << output || (mode == UPDATE_ANY_MATCH && matches) ||
            (mode == UPDATE_OWN_OR_FALL && fell)) {
            update_output(chip, output);
        }
    }
}

// Returns the matches at the last count, as their flags.
static Flags count_up(Chip *chip, uint64_t counts) {
    EventCounter *counter = &chip->counter;
    counter->count = (uint16_t)(counter->count + counts);
    bool first = counter->count == counter->compare[0] && chip->being_written != REG_ETM0;
    bool second = counter->count == counter->compare[1] && chip->being_written != REG_ETM1;
    Flags matches = (first ? FLAG_E0 : 0U) | (second ? FLAG_E1 : 0U);
    interrupts_raise(chip, matches | (counter->count == 0 ? FLAG_OV : 0U));
    if (second && clear_mode(chip) == CLEAR_ON_ETM1) {
        counter->count = 0;
    }
    return matches;
}

static void capture(Chip *chip) {
    chip->counter.captured = chip->counter.count;
    interrupts_raise(chip, FLAG_EIN);
    if (clear_mode(chip) == CLEAR_ON_EIN) {
        chip->counter.count = 0;
    }
}

void counter_ci_fell(Chip *chip) {
    CountSource source = count_source(chip);
    Flags matches = 0;
    if (!counter_watches_to(chip)) {
        capture(chip);
    } else if (clear_mode(chip) != CLEAR_ALWAYS && (source == COUNT_CI || chip->lines[LINE_TO])) {
        matches = count_up(chip, 1);
    }
    update_outputs(chip, matches, true);
}

void counter_to_fell(Chip *chip) {
    if (counter_watches_to(chip)) {
        capture(chip);
        update_outputs(chip, 0, true);
    }
}

void counter_set_mode(Chip *chip, uint8_t mode) {
    chip->special[REG_ETMM] = mode;
    if (update_mode(chip, 0) == UPDATE_PROHIBITED || update_mode(chip, 1) == UPDATE_PROHIBITED) {
        notice_give(chip, CAUTION_ETMM_OUTPUT);
    }
    if (clear_mode(chip) == CLEAR_ALWAYS) {
        chip->counter.count = 0;
        chip->counter.phase = 0;
    }
}

void counter_set_outputs(Chip *chip, uint8_t mode) {
    chip->special[REG_EOM] = mode & (EOM_INVERT << 4 | EOM_INVERT);
    for (unsigned output = 0; output < 2; output++) {
        unsigned half = (unsigned)mode >> 4 * output;
        if (half & EOM_SET && half & EOM_RESET) {
            notice_give(chip, CAUTION_EOM_LEVEL);
        } else if (half & (EOM_SET | EOM_RESET)) {
            chip->counter.level[output] = half & EOM_SET;
        }
        if (half & EOM_UPDATE) {
            update_output(chip, output);
        }
    }
}

static void advance(Chip *chip, uint64_t states) {
    uint64_t counts = counts_time(chip) ? prescale(&chip->counter.phase, PHI12_SHIFT, states) : 0;
    if (counts) {
        update_outputs(chip, count_up(chip, counts), false);
    }
}

// The counts that lead from one value up to another: 65,536 if they are equal.
static uint64_t distance(uint16_t from, uint16_t to) {
    return (uint16_t)(to - from - 1) + 1U;
}

static uint64_t until_event(const Chip *chip) {
    const EventCounter *counter = &chip->counter;
    if (!counts_time(chip)) {
        return NEVER;
    }
    uint64_t to_match = sooner(distance(counter->count, counter->compare[0]),
                               distance(counter->count, counter->compare[1]));
    return (sooner(to_match, distance(counter->count, 0)) << PHI12_SHIFT) - counter->phase;
}

// A counter that ETM1 clears may never get as far as ETM0.
static bool reaches_etm0(const Chip *chip) {
    const uint16_t *compare = chip->counter.compare;
    uint16_t count = chip->counter.count;
    return clear_mode(chip) != CLEAR_ON_ETM1 ||
           distance(0, compare[0]) <= distance(0, compare[1]) ||
           distance(count, compare[0]) <= distance(count, compare[1]);
}

static Flags may_raise(const Chip *chip) {
    if (counter_watches_to(chip)) {
        return timers_until_toggles(chip, 1) != NEVER ? FLAG_EIN : 0;
    }
    return counts_time(chip) ? FLAG_E1 | (reaches_etm0(chip) ? FLAG_E0 : 0U) : 0;
}

const Device counter_device = {advance, until_event, may_raise};

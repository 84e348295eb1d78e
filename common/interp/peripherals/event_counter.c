// On the internal clock every match and every overflow is an event. So at most one falls into a
// step of time, and at its end, where comparing the count finds it.
#include "common/interp/peripherals/event_counter.h"

#include <assert.h>

#include "common/interp/chip_state.h"
#include "common/interp/notice.h"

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
enum { EOM_UPDATE = 1, EOM_INVERT = 2, EOM_RESET = 4, EOM_SET = 8, EOM_HALF_BITS = 4 };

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
           (source == COUNT_PHI12 ||
            (source == COUNT_PHI12_WHILE_CI && chip->filters.levels[FILTER_CI]));
}

bool event_counter_watches_to(const Chip *chip) {
    return count_source(chip) == COUNT_CI || count_source(chip) == COUNT_CI_WHILE_TO;
}

bool event_counter_measures_pulse(const Chip *chip) {
    return count_source(chip) == COUNT_PHI12_WHILE_CI;
}

// The counts that lead from one value up to another: 65,536 if they are equal.
static uint64_t distance(uint16_t from, uint16_t to) {
    return (uint16_t)(to - from - 1) + 1U;
}

// The counts until the next match or overflow.
static uint64_t counts_to_event(const EventCounter *counter) {
    uint64_t to_match = sooner(distance(counter->count, counter->compare[0]),
                               distance(counter->count, counter->compare[1]));
    return sooner(to_match, distance(counter->count, 0));
}

static unsigned half_of_eom(uint8_t mode, unsigned output) {
    return (unsigned)mode >> (EOM_HALF_BITS * output);
}

static void update_output(Chip *chip, unsigned output) {
    bool *level = &chip->event_counter.level[output];
    chip->pins.lines[LINE_CO0 + output] = *level;
    if (half_of_eom(chip->special[REG_EOM], output) & EOM_INVERT) {
        *level = !*level;
    }
}

// `fell` is for an edge of CI or TO. It is passed along so that an edge that also makes a match
// updates an output only once.
static void update_outputs(Chip *chip, RequestFlags matches, bool fell) {
    for (unsigned output = 0; output < EVENT_COUNTER_OUTPUTS; output++) {
        UpdateMode mode = update_mode(chip, output);
        RequestFlags own = output == 0 ? FLAG_E0 : FLAG_E1;
        if (matches & own || (mode == UPDATE_ANY_MATCH && matches) ||
            (mode == UPDATE_OWN_OR_FALL && fell)) {
            update_output(chip, output);
        }
    }
}

// Returns the matches at the last count, as their flags.
static RequestFlags count_up(Chip *chip, uint64_t counts) {
    EventCounter *counter = &chip->event_counter;
    assert(counts <= counts_to_event(counter));
    counter->count = (uint16_t)(counter->count + counts);
    bool at_etm0 =
        counter->count == counter->compare[0] && chip->schedule.being_written != REG_ETM0;
    bool at_etm1 =
        counter->count == counter->compare[1] && chip->schedule.being_written != REG_ETM1;
    RequestFlags matches = (at_etm0 ? FLAG_E0 : 0U) | (at_etm1 ? FLAG_E1 : 0U);
    interrupts_raise(&chip->interrupts, matches | (counter->count == 0 ? FLAG_OV : 0U));
    if (at_etm1 && clear_mode(chip) == CLEAR_ON_ETM1) {
        counter->count = 0;
    }
    return matches;
}

static void capture(Chip *chip) {
    chip->event_counter.captured = chip->event_counter.count;
    interrupts_raise(&chip->interrupts, FLAG_EIN);
    if (clear_mode(chip) == CLEAR_ON_EIN) {
        chip->event_counter.count = 0;
    }
}

void event_counter_ci_fell(Chip *chip) {
    CountSource source = count_source(chip);
    RequestFlags matches = 0;
    if (!event_counter_watches_to(chip)) {
        capture(chip);
    } else if (clear_mode(chip) != CLEAR_ALWAYS &&
               (source == COUNT_CI || chip->pins.lines[LINE_TO])) {
        matches = count_up(chip, 1);
    }
    update_outputs(chip, matches, true);
}

void event_counter_to_fell(Chip *chip) {
    if (event_counter_watches_to(chip)) {
        capture(chip);
        update_outputs(chip, 0, true);
    }
}

void event_counter_set_mode(Chip *chip, uint8_t mode) {
    chip->special[REG_ETMM] = mode;
    if (update_mode(chip, 0) == UPDATE_PROHIBITED || update_mode(chip, 1) == UPDATE_PROHIBITED) {
        notice_give(chip, TOPIC_ETMM_OUTPUT);
    }
    if (clear_mode(chip) == CLEAR_ALWAYS) {
        chip->event_counter.count = 0;
        chip->event_counter.phase = 0;
    }
}

void event_counter_set_outputs(Chip *chip, uint8_t mode) {
    // The other bits are commands, which clear themselves.
    chip->special[REG_EOM] = mode & (EOM_INVERT << EOM_HALF_BITS | EOM_INVERT);
    for (unsigned output = 0; output < EVENT_COUNTER_OUTPUTS; output++) {
        unsigned half = half_of_eom(mode, output);
        if (half & EOM_SET && half & EOM_RESET) {
            notice_give(chip, TOPIC_EOM_LEVEL);
        } else if (half & (EOM_SET | EOM_RESET)) {
            chip->event_counter.level[output] = half & EOM_SET;
        }
        if (half & EOM_UPDATE) {
            update_output(chip, output);
        }
    }
}

// ---- For the schedule

static void advance(Chip *chip, uint64_t states) {
    if (!counts_time(chip)) {
        return;
    }
    uint64_t counts = prescaler_advance(&chip->event_counter.phase, PHI12_SHIFT, states);
    if (counts > 0) {
        update_outputs(chip, count_up(chip, counts), false);
    }
}

static uint64_t until_event(const Chip *chip) {
    const EventCounter *counter = &chip->event_counter;
    if (!counts_time(chip)) {
        return NEVER;
    }
    return prescaler_until(counter->phase, PHI12_SHIFT, counts_to_event(counter));
}

// A counter that ETM1 clears may never get as far as ETM0.
static bool reaches_etm0(const Chip *chip) {
    const uint16_t *compare = chip->event_counter.compare;
    uint16_t count = chip->event_counter.count;
    return clear_mode(chip) != CLEAR_ON_ETM1 ||
           distance(0, compare[0]) <= distance(0, compare[1]) ||
           distance(count, compare[0]) <= distance(count, compare[1]);
}

static RequestFlags may_raise(const Chip *chip) {
    if (event_counter_watches_to(chip)) {
        return interval_timers_until_toggles(chip, 1) != NEVER ? FLAG_EIN : 0;
    }
    if (!counts_time(chip)) {
        return 0;
    }
    return reaches_etm0(chip) ? FLAG_E0 | FLAG_E1 : FLAG_E1;
}

const Peripheral event_counter_peripheral = {advance, until_event, may_raise};

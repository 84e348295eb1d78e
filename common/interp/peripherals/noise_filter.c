// A filter holds the last level that lasted. For the analog pins, which also serve as digital
// inputs, two values are different levels if going from one to the other is a fall.
#include "common/interp/peripherals/noise_filter.h"

#include "common/interp/notice.h"
#include "common/interp/schedule.h"

enum { ANALOG_HIGH = 128, MICROSECONDS = 1000000 };

static const struct {
    Line line;
    const char *name;
} senses[SENSE_COUNT] = {
    [SENSE_NMI] = {LINE_NMI, "NMI"},         [SENSE_INT0] = {LINE_INT0, "INT0"},
    [SENSE_INT1] = {LINE_INT1, "INT1"},      [SENSE_INT2] = {LINE_INT2, "INT2"},
    [SENSE_TI] = {LINE_INT2, "TI"},          [SENSE_CI] = {LINE_CI, "CI"},
    [SENSE_AN4] = {LINE_AN4, "AN4"},         [SENSE_AN4 + 1] = {LINE_AN4 + 1, "AN5"},
    [SENSE_AN4 + 2] = {LINE_AN4 + 2, "AN6"}, [SENSE_AN4 + 3] = {LINE_AN7, "AN7"},
};

// A fall to 0 counts from any level, so that a file of inputs can treat every pin as digital.
static bool is_fall(uint8_t from, uint8_t to) {
    return from != to && (to == 0 || (from >= ANALOG_HIGH && to < ANALOG_HIGH));
}

static bool differ(uint8_t a, uint8_t b) {
    return is_fall(a, b) || is_fall(b, a);
}

void sense_settle(Chip *chip, Line line) {
    for (Sense sense = 0; sense < SENSE_COUNT; sense++) {
        if (senses[sense].line == line) {
            chip->sensed[sense] = chip->lines[line];
        }
    }
}

// The level to which the line next changes within so many states, or else its present one.
static uint8_t level_within(const Chip *chip, Line line, unsigned states) {
    for (size_t i = chip->next_input; i < chip->setup.input_count; i++) {
        const ChipInput *input = &chip->setup.inputs[i];
        uint8_t level = 0;
        if (input->state - chip->device_time >= states) {
            break;
        }
        if (ports_input_drives(chip, input, line, &level) && differ(level, chip->lines[line])) {
            return level;
        }
    }
    return chip->lines[line];
}

Edge sense_edge(Chip *chip, Sense sense, unsigned states) {
    uint8_t old = chip->sensed[sense];
    uint8_t level = chip->lines[senses[sense].line];
    if (!differ(old, level)) {
        return EDGE_NONE;
    }
    // A level at state 0 has been there since before the reset.
    uint8_t next = chip->device_time > 0 ? level_within(chip, senses[sense].line, states) : level;
    if (next != level) {
        return differ(old, next) ? EDGE_NONE : EDGE_TOO_SHORT;
    }
    chip->sensed[sense] = level;
    return is_fall(old, level) ? EDGE_FALL : EDGE_RISE;
}

Edge sense_edge_or_notice(Chip *chip, Sense sense, unsigned states) {
    Edge edge = sense_edge(chip, sense, states);
    if (edge == EDGE_TOO_SHORT) {
        notice_give_pulse(chip, sense, senses[sense].name, states);
    }
    return edge;
}

unsigned sense_microseconds(const Chip *chip, unsigned microseconds) {
    const CoreFacts *core = part_core(chip->setup.part);
    uint64_t hertz = chip->setup.hertz != 0 ? chip->setup.hertz : core->usual_hertz;
    uint64_t divisor = (uint64_t)core->clocks_per_state * MICROSECONDS;
    return (unsigned)((hertz * microseconds + divisor - 1) / divisor);
}

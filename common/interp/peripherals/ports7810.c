// The parallel ports. A line reads as its latch if it is an output, and as what the outside drives
// if it is an input. Port C's lines may carry other devices' signals instead.
#include "common/interp/notice.h"
#include "common/interp/peripherals/noise_filter.h"
#include "common/interp/schedule.h"

// Takes the bits of `mask` from `chosen`, and the others from `rest`.
static uint8_t blend(unsigned mask, unsigned chosen, unsigned rest) {
    return (uint8_t)((chosen & mask) | (rest & ~mask));
}

// ---- The 7810

// The control function of each line of port C.
static const struct {
    Line line;
    bool is_input;
} controls[8] = {
    {LINE_SERIAL_OUT, false}, {LINE_SERIAL_IN, true}, {LINE_SCK_IN, true}, {LINE_INT2, true},
    {LINE_TO, false},         {LINE_CI, true},        {LINE_CO0, false},   {LINE_CO1, false},
};

static unsigned control_levels(const Chip *chip) {
    unsigned levels = 0;
    for (unsigned bit = 0; bit < COUNT_OF(controls); bit++) {
        Line line = controls[bit].line;
        levels |= (unsigned)(line == LINE_SCK_IN ? serial_clock_pin(chip) : chip->lines[line])
                  << bit;
    }
    return levels;
}

static void feed_controls(Chip *chip, unsigned bits, bool with_edges) {
    for (unsigned bit = 0; bit < COUNT_OF(controls); bit++) {
        if (controls[bit].is_input && (bits & chip->special[REG_MCC]) >> bit & 1) {
            uint8_t level = chip->lines[LINE_PC] >> bit & 1;
            if (with_edges) {
                pins_drive(chip, controls[bit].line, level);
            } else {
                chip->lines[controls[bit].line] = level;
                sense_settle(chip, controls[bit].line);
            }
        }
    }
}

void ports_select_controls(Chip *chip, uint8_t selected) {
    unsigned added = selected & ~(unsigned)chip->special[REG_MCC];
    chip->special[REG_MCC] = selected;
    feed_controls(chip, added & chip->port_c_driven, false);
}

void ports_input_applied(Chip *chip, Line line, uint8_t bits) {
    if (line == LINE_PC) {
        chip->port_c_driven |= bits;
        feed_controls(chip, bits, true);
    }
    for (unsigned bit = 0; bit < COUNT_OF(controls); bit++) {
        if (controls[bit].line == line) {
            chip->lines[LINE_PC] =
                blend(1U << bit, (unsigned)chip->lines[line] << bit, chip->lines[LINE_PC]);
            // At state 0 an input only sets the level that the program finds.
            if (!(chip->special[REG_MCC] >> bit & 1) && chip->device_time > 0) {
                notice_give(chip, CAUTION_MCC_INPUT);
            }
        }
    }
}

bool ports_input_drives(const Chip *chip, const ChipInput *input, Line line, uint8_t *level) {
    *level = input->value;
    if (input->pin.group != LINE_PC || chip->setup.part->core != CORE_7810) {
        return input->pin.group == line;
    }
    unsigned selected = (unsigned)input->pin.max << input->pin.shift & chip->special[REG_MCC];
    for (unsigned bit = 0; bit < COUNT_OF(controls); bit++) {
        if (controls[bit].line == line && selected >> bit & 1) {
            *level = (input->value << input->pin.shift) >> bit & 1;
            return true;
        }
    }
    return false;
}

bool ports_have_serial_clock(const Chip *chip) {
    return chip->inputs_end[LINE_SCK_IN] ||
           (chip->setup.part->core == CORE_7810 && chip->port_c_inputs & MCC_SCK);
}

static uint8_t pins_of_port_c(const Chip *chip) {
    const uint8_t *special = chip->special;
    return blend(special[REG_MCC], control_levels(chip),
                 blend(special[REG_MC], chip->lines[LINE_PC], special[REG_PC]));
}

// A control input reaches the program only through its input buffer, which its bit of MC enables.
static unsigned unreadable_controls(const Chip *chip) {
    unsigned inputs = 0;
    for (unsigned bit = 0; bit < COUNT_OF(controls); bit++) {
        inputs |= (unsigned)controls[bit].is_input << bit;
    }
    inputs &= serial_clock_is_input(chip) ? UINT8_MAX : ~(unsigned)MCC_SCK;
    return inputs & chip->special[REG_MCC] & ~(unsigned)chip->special[REG_MC];
}

// The lines of ports D and F that the bus has taken read as inputs.
static uint8_t read_7810(const Chip *chip, Register port) {
    static const uint8_t address_lines[MM_BUS + 1] = {[4] = 0x0F, [6] = 0x3F, [7] = 0xFF};
    const uint8_t *special = chip->special;
    unsigned bus = special[REG_MM] & MM_BUS;
    bool d_is_output = bus == 1 && range_size(chip->setup.part->rom) > 0;
    switch (port) {
    case REG_PA:
        return blend(special[REG_MA], chip->lines[LINE_PA], special[REG_PA]);
    case REG_PC:
        return blend(unreadable_controls(chip), special[REG_PC], pins_of_port_c(chip));
    case REG_PD:
        return d_is_output ? special[REG_PD] : chip->lines[LINE_PD];
    default:
        return blend(special[REG_MF] | address_lines[bus], chip->lines[LINE_PF], special[REG_PF]);
    }
}

// ---- The older cores

// MC chooses the direction of PC0 and PC1. PC2 and PC7 are always inputs; PC3-PC6 are outputs, of
// their latch or of SAK, TO, IO/M and HLDA. The last two are low between instructions.
static uint8_t read_7801_port_c(const Chip *chip) {
    unsigned mode = chip->special[REG_MC];
    unsigned signals = (unsigned)(chip->lines[LINE_SAK] << 3 | chip->lines[LINE_TO] << 4);
    uint8_t outputs = blend(~mode & 0x78, signals, chip->special[REG_PC]);
    return blend((mode & 0x03) | 0x84, chip->lines[LINE_PC], outputs);
}

uint8_t ports_read(const Chip *chip, Register port) {
    Core core = chip->setup.part->core;
    if (port == REG_PB) {
        return blend(chip->special[REG_MB], chip->lines[LINE_PB], chip->special[REG_PB]);
    }
    if (core == CORE_7810) {
        return read_7810(chip, port);
    }
    if (port == REG_PA) {
        return chip->special[REG_PA];
    }
    return core == CORE_7801 ? read_7801_port_c(chip) : chip->lines[LINE_PC] & 0x3F;
}

uint8_t ports_pins(const Chip *chip, Register port) {
    bool has_controls = port == REG_PC && chip->setup.part->core == CORE_7810;
    return has_controls ? pins_of_port_c(chip) : ports_read(chip, port);
}

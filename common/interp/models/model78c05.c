// The 78C05 and 78C06, which are a subset of the 7801 with another timer: their peripherals,
// interrupts, pins and special registers.
#include "common/interp/chip_state.h"
#include "common/interp/notice.h"
#include "common/interp/peripherals/ports7801.h"

static const Peripheral *const peripherals[] = {&timer78c05_peripheral, &shift_register_peripheral,
                                                NULL};

// clang-format off
// The shift register's flag can only be tested.
static const InterruptSource sources[] = {
    {"INT0", "INTF0", FLAG_INT0},
    {"INTT", "INTFT", FLAG_T0},
    {"INT1", "INTF1", FLAG_INT1},
    {0},
};

static const ModelPin pins[] = {
    {"PA",   LINE_PA,         .uses = PIN_SHOWN | PIN_PORT,       .shown = ports7801_read_a},
    {"PB",   LINE_PB,         .uses = PIN_SHOWN_INPUT | PIN_PORT, .shown = ports7801_read_b,
                              .driven = ports7801_outputs_b, .mode = REG_MB},
    {"PC",   LINE_PC,         .uses = PIN_SHOWN_INPUT | PIN_PORT, .shown = ports78c05_read_c,
                              .idle = 0xFF}, // it has pull-up resistors
    {"PEH",  LINE_PEH,        .uses = PIN_SHOWN | PIN_WIDE},
    {"PEL",  LINE_PEL,        .uses = PIN_SHOWN | PIN_WIDE},
    {"INT0", LINE_INT0,       .uses = PIN_SHOWN_INPUT, .may_raise = FLAG_INT0},
    {"INT1", LINE_INT1,       .uses = PIN_SHOWN_INPUT, .may_raise = FLAG_INT1},
    {"TO",   LINE_TO,         .uses = PIN_SHOWN},
    {"SO",   LINE_SERIAL_OUT, .uses = PIN_SHOWN,       .idle = 1},
    {"SI",   LINE_SERIAL_IN,  .uses = PIN_SHOWN_INPUT, .idle = 1},
    {"SCK",  LINE_SCK,        .uses = PIN_SHOWN,       .idle = 1},
    {0},
};
// clang-format on

static void reset(Chip *chip) {
    chip->special[REG_MK] = chip->special[REG_MB] = 0xFF;
    chip->special[REG_TM] = chip->special[REG_TMM] = 0xFF;
    chip->r[R_V] = 0xFF;
}

static uint16_t peek_register(const Chip *chip, Register name) {
    switch (name) {
    case REG_PB:
        return ports7801_read_b(chip);
    case REG_PC:
        return ports78c05_read_c(chip);
    case REG_TM0: // another name for TM
        return chip->special[REG_TM];
    default:
        return chip->special[name];
    }
}

static uint16_t read_register(Chip *chip, Register name) {
    return name == REG_S ? shift_register_read(chip) : peek_register(chip, name);
}

static void write_register(Chip *chip, Register name, uint16_t value) {
    chip->special[name] = (uint8_t)value;
    switch (name) {
    case REG_MK:
        interrupts_read_masks(chip);
        break;
    case REG_S:
        shift_register_acknowledge(chip);
        break;
    case REG_TMM:
        timer78c05_mode_changed(chip);
        break;
    case REG_SM:
        notice_give(chip, TOPIC_SM);
        break;
    case REG_SC:
        notice_give(chip, TOPIC_SC);
        break;
    default:
        break;
    }
}

// An interrupt pin must be high for 2 microseconds. A low level may be of any length.
static bool is_noise(Chip *chip, NoiseFilter filter, bool is_high) {
    enum { HIGH_MICROSECONDS = 2 };
    unsigned width = is_high ? noise_filter_states_in(chip, HIGH_MICROSECONDS) : 0;
    return noise_filter_edge_or_notice(chip, filter, width) == PIN_EDGE_TOO_SHORT;
}

static void line_changed(Chip *chip, ChipLine line) {
    bool is_high = chip->pins.lines[line] != 0;
    if (line == LINE_INT0 && !is_noise(chip, FILTER_INT0, is_high)) {
        interrupts_follow(&chip->interrupts, FLAG_INT0, is_high);
    }
    // The filter has to see the falls too, though only a rise is a request.
    if (line == LINE_INT1 && !is_noise(chip, FILTER_INT1, is_high) && is_high) {
        interrupts_raise(&chip->interrupts, FLAG_INT1);
    }
}

const ChipModel model_78c05 = {
    .cpu = &cpu7800_family,
    .peripherals = peripherals,
    .sources = sources,
    .pins = pins,
    .entry_states = 19,
    .reset = reset,
    .line_changed = line_changed,
    .peek = peek_register,
    .read = read_register,
    .write = write_register,
    .start_timer = timer78c05_start,
};

// The 7800, 7801 and 7802: their peripherals, interrupts, pins and special registers.
#include "common/interp/chip_state.h"
#include "common/interp/notice.h"
#include "common/interp/peripherals/ports7801.h"

enum { MK_RISING_INT2 = 0x20, MC_HOLD_OFF = 0x80, PC_HOLD = 0x80 };

static const Peripheral *const peripherals[] = {&timer7801_peripheral, &shift_register_peripheral,
                                                NULL};

// clang-format off
static const InterruptSource sources[] = {
    {"INT0", "INTF0", FLAG_INT0},
    {"INTT", "INTFT", FLAG_T0},
    {"INT1", "INTF1", FLAG_INT1},
    {"INT2", "INTF2", FLAG_INT2},
    {"INTS", "INTFS", FLAG_SR},
    {0},
};

static const ModelPin pins[] = {
    {"PA",       LINE_PA,         .uses = PIN_SHOWN | PIN_PORT,       .shown = ports7801_read_a},
    {"PB",       LINE_PB,         .uses = PIN_SHOWN_INPUT | PIN_PORT, .shown = ports7801_read_b,
                              .driven = ports7801_outputs_b, .mode = REG_MB},
    {"PC",       LINE_PC,         .uses = PIN_SHOWN_INPUT | PIN_PORT, .shown = ports7801_read_c,
                                  .driven = ports7801_outputs_c, .mode = REG_MC, .may_raise = FLAG_SR},
    {"PEH",      LINE_PEH,        .uses = PIN_SHOWN | PIN_WIDE},
    {"PEL",      LINE_PEL,        .uses = PIN_SHOWN | PIN_WIDE},
    {"INT0",     LINE_INT0,       .uses = PIN_SHOWN_INPUT, .may_raise = FLAG_INT0},
    {"INT1",     LINE_INT1,       .uses = PIN_SHOWN_INPUT, .may_raise = FLAG_INT1},
    {"INT2",     LINE_INT2,       .uses = PIN_SHOWN_INPUT, .may_raise = FLAG_INT2},
    {"TO",       LINE_TO,         .uses = PIN_SHOWN},
    {"SO",       LINE_SERIAL_OUT, .uses = PIN_SHOWN,       .idle = 1},
    {"SI",       LINE_SERIAL_IN,  .uses = PIN_SHOWN_INPUT, .idle = 1},
    {"SCK",      LINE_SCK_IN,     .uses = PIN_INPUT,       .idle = 1, .may_raise = FLAG_SR},
    {"SCK",      LINE_SCK,        .uses = PIN_SHOWN,       .idle = 1},
    {"SAK",      LINE_SAK,        .uses = PIN_SHOWN,       .idle = 1},
    {"IN0",      LINE_IN_PORTS,   .uses = PIN_INPUT | PIN_WIDE | PIN_OF_BUS},
    {"OUT_PORT", LINE_OUT_PORT,   .uses = PIN_SHOWN | PIN_WIDE | PIN_OF_BUS},
    {"OUT_DATA", LINE_OUT_DATA,   .uses = PIN_SHOWN | PIN_WIDE | PIN_OF_BUS},
    {"IO_HIGH",  LINE_IO_HIGH,    .uses = PIN_SHOWN | PIN_WIDE | PIN_OF_BUS},
    {0},
};
// clang-format on

static void reset(Chip *chip) {
    chip->special[REG_MK] = chip->special[REG_MB] = chip->special[REG_MC] = 0xFF;
}

static uint16_t peek_register(const Chip *chip, Register name) {
    switch (name) {
    case REG_PB:
        return ports7801_read_b(chip);
    case REG_PC:
        return ports7801_read_c(chip);
    default:
        return chip->special[name];
    }
}

static uint16_t read_register(Chip *chip, Register name) {
    return name == REG_S ? shift_register_read(chip) : peek_register(chip, name);
}

static void check_hold(Chip *chip) {
    if (!(chip->special[REG_MC] & MC_HOLD_OFF) && chip->pins.lines[LINE_PC] & PC_HOLD) {
        notice_give(chip, TOPIC_MC_HOLD);
    }
}

static void write_register(Chip *chip, Register name, uint16_t value) {
    chip->special[name] = (uint8_t)value;
    if (name == REG_MK) {
        interrupts_read_masks(chip);
    } else if (name == REG_MC) {
        check_hold(chip);
    } else if (name == REG_S) {
        shift_register_acknowledge(chip);
    }
}

// The data sheet gives no shortest pulse, so there are no noise filters.
static void line_changed(Chip *chip, ChipLine line) {
    bool is_high = chip->pins.lines[line] != 0;
    bool int2_is_rising = chip->special[REG_MK] & MK_RISING_INT2;
    if (line == LINE_INT0) {
        interrupts_follow(&chip->interrupts, FLAG_INT0, is_high);
    } else if (line == LINE_INT1 && is_high) {
        interrupts_raise(&chip->interrupts, FLAG_INT1);
    } else if (line == LINE_INT2 && is_high == int2_is_rising) {
        interrupts_raise(&chip->interrupts, FLAG_INT2);
    } else if (line == LINE_SCK_IN) {
        shift_register_clock_changed(chip);
    } else if (line == LINE_PC) {
        check_hold(chip);
    }
}

const ChipModel model_7801 = {
    .cpu = &cpu7800_family,
    .peripherals = peripherals,
    .sources = sources,
    .pins = pins,
    .entry_states = 19,
    .has_sirq = true,
    .has_serial_flow_control = true,
    .reset = reset,
    .line_changed = line_changed,
    .peek = peek_register,
    .read = read_register,
    .write = write_register,
    .start_timer = timer7801_start,
    .port_c_bits_of = ports7801_port_c_bits_of,
};

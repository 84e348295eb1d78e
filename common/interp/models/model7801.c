// The 7800, 7801 and 7802, and the 78C05 and 78C06, which are a subset with another timer: their
// interrupts, pins and special registers.
#include "common/interp/cpu/shared.h"
#include "common/interp/interrupts.h"
#include "common/interp/notice.h"
#include "common/interp/peripherals/noise_filter.h"
#include "common/interp/schedule.h"

enum { BOTH = PIN_INPUT | PIN_SHOWN, MK_RISING_INT2 = 0x20, MC_HOLD_OFF = 0x80, PC_HOLD = 0x80 };

static const Device *const devices_7801[] = {&down_timer_device, &shifter_device, NULL};
static const Device *const devices_78c05[] = {&up_timer_device, &shifter_device, NULL};

static const InterruptSource sources_7801[] = {
    {"INT0", "INTF0", FLAG_INT0, REG_MK, 0}, {"INTT", "INTFT", FLAG_T0, REG_MK, 1},
    {"INT1", "INTF1", FLAG_INT1, REG_MK, 2}, {"INT2", "INTF2", FLAG_INT2, REG_MK, 3},
    {"INTS", "INTFS", FLAG_SR, REG_MK, 4},   {0},
};

static const InterruptSource sources_78c05[] = {
    {"INT0", "INTF0", FLAG_INT0, REG_MK, 0},
    {"INTT", "INTFT", FLAG_T0, REG_MK, 1},
    {"INT1", "INTF1", FLAG_INT1, REG_MK, 2},
    {0},
};

static const Pin pins_7801[] = {
    {"PA", LINE_PA, PIN_SHOWN | PIN_PORT, 0, 0},
    {"PB", LINE_PB, BOTH | PIN_PORT, 0, 0},
    {"PC", LINE_PC, BOTH | PIN_PORT, 0, FLAG_SR},
    {"PEH", LINE_PEH, PIN_SHOWN | PIN_WIDE, 0, 0},
    {"PEL", LINE_PEL, PIN_SHOWN | PIN_WIDE, 0, 0},
    {"INT0", LINE_INT0, BOTH, 0, FLAG_INT0},
    {"INT1", LINE_INT1, BOTH, 0, FLAG_INT1},
    {"INT2", LINE_INT2, BOTH, 0, FLAG_INT2},
    {"TO", LINE_TO, PIN_SHOWN, 0, 0},
    {"SO", LINE_SERIAL_OUT, PIN_SHOWN, 1, 0},
    {"SI", LINE_SERIAL_IN, BOTH, 1, 0},
    {"SCK", LINE_SCK_IN, PIN_INPUT, 1, FLAG_SR},
    {"SCK", LINE_SCK, PIN_SHOWN, 1, 0},
    {"SAK", LINE_SAK, PIN_SHOWN, 1, 0},
    {"IN0", LINE_IN_PORTS, PIN_INPUT | PIN_WIDE, 0, 0},
    {"OUT_PORT", LINE_OUT_PORT, PIN_SHOWN | PIN_WIDE, 0, 0},
    {"OUT_DATA", LINE_OUT_DATA, PIN_SHOWN | PIN_WIDE, 0, 0},
    {"IO_HIGH", LINE_IO_HIGH, PIN_SHOWN | PIN_WIDE, 0, 0},
    {0},
};

// Port C has pull-up resistors.
static const Pin pins_78c05[] = {
    {"PA", LINE_PA, PIN_SHOWN | PIN_PORT, 0, 0},
    {"PB", LINE_PB, BOTH | PIN_PORT, 0, 0},
    {"PC", LINE_PC, BOTH | PIN_PORT, 0xFF, 0},
    {"PEH", LINE_PEH, PIN_SHOWN | PIN_WIDE, 0, 0},
    {"PEL", LINE_PEL, PIN_SHOWN | PIN_WIDE, 0, 0},
    {"INT0", LINE_INT0, BOTH, 0, FLAG_INT0},
    {"INT1", LINE_INT1, BOTH, 0, FLAG_INT1},
    {"TO", LINE_TO, PIN_SHOWN, 0, 0},
    {"SO", LINE_SERIAL_OUT, PIN_SHOWN, 1, 0},
    {"SI", LINE_SERIAL_IN, BOTH, 1, 0},
    {"SCK", LINE_SCK, PIN_SHOWN, 1, 0},
    {0},
};

static void reset_7801(Chip *chip) {
    chip->special[REG_MK] = chip->special[REG_MB] = chip->special[REG_MC] = 0xFF;
}

static void reset_78c05(Chip *chip) {
    chip->special[REG_MK] = chip->special[REG_MB] = 0xFF;
    chip->special[REG_TM] = chip->special[REG_TMM] = 0xFF;
    chip->r[R_V] = 0xFF;
    single_timer_start(chip);
}

static uint16_t read_register(const Chip *chip, Register name) {
    bool is_port = name == REG_PA || name == REG_PB || name == REG_PC;
    if (name == REG_TM0 && chip->setup.part->core == CORE_78C05) {
        name = REG_TM;
    }
    return is_port ? ports_read(chip, name) : chip->special[name];
}

static void check_hold(Chip *chip) {
    if (chip->setup.part->core == CORE_7801 && !(chip->special[REG_MC] & MC_HOLD_OFF) &&
        chip->lines[LINE_PC] & PC_HOLD) {
        notice_give(chip, CAUTION_MC_HOLD);
    }
}

static void write_register(Chip *chip, Register name, uint16_t value) {
    chip->special[name] = (uint8_t)value;
    switch (name) {
    case REG_MK:
        interrupts_read_masks(chip);
        break;
    case REG_MC:
        check_hold(chip);
        break;
    case REG_S:
        shifter_acknowledge(chip);
        break;
    case REG_TMM:
        single_timer_set_mode(chip, (uint8_t)value);
        break;
    case REG_SM:
    case REG_SC:
        notice_give(chip, name == REG_SM ? CAUTION_SM : CAUTION_SC);
        break;
    default:
        break;
    }
}

// The 78C05's interrupt pins must be high for 2 microseconds. The 7802's data sheet has no figure.
static bool is_noise(Chip *chip, Line line) {
    enum { HIGH_MICROSECONDS = 2 };
    if (chip->setup.part->core != CORE_78C05 || (line != LINE_INT0 && line != LINE_INT1)) {
        return false;
    }
    unsigned width = chip->lines[line] ? sense_microseconds(chip, HIGH_MICROSECONDS) : 0;
    Sense sense = line == LINE_INT0 ? SENSE_INT0 : SENSE_INT1;
    return sense_edge_or_notice(chip, sense, width) == EDGE_TOO_SHORT;
}

static void line_changed(Chip *chip, Line line) {
    bool rose = chip->lines[line] != 0;
    if (is_noise(chip, line)) {
        return;
    }
    if (line == LINE_INT0) {
        interrupts_follow(chip, FLAG_INT0, rose);
    } else if (line == LINE_INT1 && rose) {
        interrupts_raise(chip, FLAG_INT1);
    } else if (line == LINE_INT2 && rose == ((chip->special[REG_MK] & MK_RISING_INT2) != 0)) {
        interrupts_raise(chip, FLAG_INT2);
    } else if (line == LINE_SCK_IN) {
        shifter_clock_changed(chip);
    } else if (line == LINE_PC) {
        check_hold(chip);
    }
}

const Model model_7801 = {
    .devices = devices_7801,
    .sources = sources_7801,
    .pins = pins_7801,
    .translate = cpu7800_translate,
    .enter = cpu7800_enter,
    .entry_states = 19,
    .reset = reset_7801,
    .read = read_register,
    .write = write_register,
    .line_changed = line_changed,
};

const Model model_78c05 = {
    .devices = devices_78c05,
    .sources = sources_78c05,
    .pins = pins_78c05,
    .translate = cpu7800_translate,
    .enter = cpu7800_enter,
    .entry_states = 19,
    .reset = reset_78c05,
    .read = read_register,
    .write = write_register,
    .line_changed = line_changed,
};

// The 8080 and 8085: their interrupts and pins. They have no devices. The masks that SIM sets are
// kept as if in a register MK. INTR is answered with RST 7, which is what an undriven bus reads as.
#include "common/interp/cpu/shared.h"
#include "common/interp/interrupts.h"

enum { BOTH = PIN_INPUT | PIN_SHOWN };

static const Device *const devices[] = {NULL};

static const InterruptSource sources[] = {
    {"TRAP", NULL, FLAG_NMI, REG_NONE, 0},       {"RST75", "I75", FLAG_RST75, REG_MK, 2},
    {"RST65", NULL, FLAG_RST65, REG_MK, 1},      {"RST55", NULL, FLAG_RST55, REG_MK, 0},
    {"RST7", NULL, FLAG_RST7, REG_NONE, 0},      {"RST6", NULL, FLAG_RST1 << 5, REG_NONE, 0},
    {"RST5", NULL, FLAG_RST1 << 4, REG_NONE, 0}, {"RST4", NULL, FLAG_RST1 << 3, REG_NONE, 0},
    {"RST3", NULL, FLAG_RST1 << 2, REG_NONE, 0}, {"RST2", NULL, FLAG_RST1 << 1, REG_NONE, 0},
    {"RST1", NULL, FLAG_RST1, REG_NONE, 0},      {0},
};

static const Pin pins[] = {
    {"TRAP", LINE_NMI, BOTH, 0, FLAG_NMI},
    {"RST75", LINE_RST75, BOTH, 0, FLAG_RST75},
    {"RST65", LINE_RST65, BOTH, 0, FLAG_RST65},
    {"RST55", LINE_RST55, BOTH, 0, FLAG_RST55},
    {"RST7.5", LINE_RST75, PIN_INPUT, 0, FLAG_RST75},
    {"RST6.5", LINE_RST65, PIN_INPUT, 0, FLAG_RST65},
    {"RST5.5", LINE_RST55, PIN_INPUT, 0, FLAG_RST55},
    {"INTR", LINE_INTR, BOTH, 0, FLAG_RST7},
    {"SID", LINE_SERIAL_IN, BOTH, 0, 0},
    {"SOD", LINE_SERIAL_OUT, PIN_SHOWN, 0, 0},
    {"IN0", LINE_IN_PORTS, PIN_INPUT | PIN_WIDE, 0, 0},
    {"OUT_PORT", LINE_OUT_PORT, PIN_SHOWN | PIN_WIDE, 0, 0},
    {"OUT_DATA", LINE_OUT_DATA, PIN_SHOWN | PIN_WIDE, 0, 0},
    {0},
};

static void reset(Chip *chip) {
    chip->special[REG_MK] = 0x07;
}

// TRAP needs a rising edge, and then a high level until it is accepted.
static void line_changed(Chip *chip, Line line) {
    bool rose = chip->lines[line] != 0;
    if (line == LINE_NMI && !rose) {
        interrupts_clear(chip, FLAG_NMI);
    } else if (line == LINE_NMI) {
        interrupts_raise(chip, FLAG_NMI);
    } else if (line == LINE_RST75 && rose) {
        interrupts_raise(chip, FLAG_RST75);
    } else if (line == LINE_RST65) {
        interrupts_follow(chip, FLAG_RST65, rose);
    } else if (line == LINE_RST55) {
        interrupts_follow(chip, FLAG_RST55, rose);
    } else if (line == LINE_INTR) {
        interrupts_follow(chip, FLAG_RST7, rose);
    }
}

const Model model_8085 = {
    .devices = devices,
    .sources = sources,
    .pins = pins,
    .translate = cpu8085_translate,
    .enter = cpu8085_enter,
    .entry_states = 12,
    .reset = reset,
    .line_changed = line_changed,
};

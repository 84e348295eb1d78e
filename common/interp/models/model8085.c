// The 8080 and 8085: their interrupts and pins. They have no peripherals. The masks that SIM sets
// are kept as if in a register MK. INTR is answered with RST 7, which is what an undriven bus reads
// as; chip_raise can ask for the other restarts.
#include "common/interp/chip_state.h"

static const Peripheral *const peripherals[] = {NULL};

// clang-format off
// The 8080 has only the restarts.
enum { FIRST_SOURCE_OF_8080 = 4 };

static const InterruptSource sources[] = {
    {"TRAP",  NULL,  FLAG_NMI},
    {"RST75", "I75", FLAG_RST75},
    {"RST65", NULL,  FLAG_RST65},
    {"RST55", NULL,  FLAG_RST55},
    [FIRST_SOURCE_OF_8080] =
    {"RST7",  NULL,  FLAG_RST7},
    {"RST6",  NULL,  FLAG_RST6},
    {"RST5",  NULL,  FLAG_RST5},
    {"RST4",  NULL,  FLAG_RST4},
    {"RST3",  NULL,  FLAG_RST3},
    {"RST2",  NULL,  FLAG_RST2},
    {"RST1",  NULL,  FLAG_RST1},
    {0},
};

static const ModelPin pins_8085[] = {
    {"TRAP",     LINE_NMI,        .uses = PIN_SHOWN_INPUT, .may_raise = FLAG_NMI},
    {"RST75",    LINE_RST75,      .uses = PIN_SHOWN_INPUT, .may_raise = FLAG_RST75},
    {"RST65",    LINE_RST65,      .uses = PIN_SHOWN_INPUT, .may_raise = FLAG_RST65},
    {"RST55",    LINE_RST55,      .uses = PIN_SHOWN_INPUT, .may_raise = FLAG_RST55},
    {"RST7.5",   LINE_RST75,      .uses = PIN_INPUT,       .may_raise = FLAG_RST75},
    {"RST6.5",   LINE_RST65,      .uses = PIN_INPUT,       .may_raise = FLAG_RST65},
    {"RST5.5",   LINE_RST55,      .uses = PIN_INPUT,       .may_raise = FLAG_RST55},
    {"INTR",     LINE_INTR,       .uses = PIN_SHOWN_INPUT, .may_raise = FLAG_RST7},
    {"SID",      LINE_SERIAL_IN,  .uses = PIN_SHOWN_INPUT},
    {"SOD",      LINE_SERIAL_OUT, .uses = PIN_SHOWN},
    {"IN0",      LINE_IN_PORTS,   .uses = PIN_INPUT | PIN_WIDE | PIN_OF_BUS},
    {"OUT_PORT", LINE_OUT_PORT,   .uses = PIN_SHOWN | PIN_WIDE | PIN_OF_BUS},
    {"OUT_DATA", LINE_OUT_DATA,   .uses = PIN_SHOWN | PIN_WIDE | PIN_OF_BUS},
    {0},
};

static const ModelPin pins_8080[] = {
    {"INTR",     LINE_INTR,       .uses = PIN_SHOWN_INPUT, .may_raise = FLAG_RST7},
    {"IN0",      LINE_IN_PORTS,   .uses = PIN_INPUT | PIN_WIDE | PIN_OF_BUS},
    {"OUT_PORT", LINE_OUT_PORT,   .uses = PIN_SHOWN | PIN_WIDE | PIN_OF_BUS},
    {"OUT_DATA", LINE_OUT_DATA,   .uses = PIN_SHOWN | PIN_WIDE | PIN_OF_BUS},
    {0},
};
// clang-format on

static void reset(Chip *chip) {
    chip->special[REG_MK] = 0x07; // all three are masked
}

// TRAP needs a rising edge, and then a high level until it is accepted.
static void line_changed(Chip *chip, ChipLine line) {
    Interrupts *interrupts = &chip->interrupts;
    bool is_high = chip->pins.lines[line] != 0;
    if (line == LINE_NMI && is_high) {
        interrupts_raise(interrupts, FLAG_NMI);
    } else if (line == LINE_NMI) {
        interrupts_clear(interrupts, FLAG_NMI);
    } else if (line == LINE_RST75 && is_high) {
        interrupts_raise(interrupts, FLAG_RST75);
    } else if (line == LINE_RST65) {
        interrupts_follow(interrupts, FLAG_RST65, is_high);
    } else if (line == LINE_RST55) {
        interrupts_follow(interrupts, FLAG_RST55, is_high);
    } else if (line == LINE_INTR) {
        interrupts_follow(interrupts, FLAG_RST7, is_high);
    }
}

const ChipModel model_8085 = {
    .cpu = &cpu8085_family,
    .peripherals = peripherals,
    .sources = sources,
    .pins = pins_8085,
    .entry_states = 12,
    .reset = reset,
    .line_changed = line_changed,
};

const ChipModel model_8080 = {
    .cpu = &cpu8085_family,
    .peripherals = peripherals,
    .sources = &sources[FIRST_SOURCE_OF_8080],
    .pins = pins_8080,
    .entry_states = 11, // those of its RST
    .reset = reset,
    .line_changed = line_changed,
};

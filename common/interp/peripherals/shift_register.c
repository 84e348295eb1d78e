// The serial port of the older cores: one shift register, S. SIO starts eight clocks. On each
// falling edge S's top bit goes out; on each rising edge S moves up and takes a bit in. The
// internal clock has an edge in every state.
//
// SAK falls when a transfer ends, and rises when the program uses S. Until then the 7801 receives
// nothing, so a transfer that is started earlier waits.
#include "common/interp/interrupts.h"
#include "common/interp/notice.h"
#include "common/interp/schedule.h"

enum { MC_SCS_OFF = 0x04, MC_EXTERNAL_CLOCK = 0x80, PC_SCS = 0x04, EDGES = 16 };

static bool wants_external_clock(const Chip *chip) {
    return chip->setup.part->core == CORE_7801 && chip->special[REG_MC] & MC_EXTERNAL_CLOCK;
}

static bool has_external_clock(const Chip *chip) {
    return wants_external_clock(chip) && ports_have_serial_clock(chip);
}

// The 7801's clock waits while its chip select input is high.
static bool is_shifting(const Chip *chip) {
    bool deselected = chip->setup.part->core == CORE_7801 &&
                      !(chip->special[REG_MC] & MC_SCS_OFF) && chip->lines[LINE_PC] & PC_SCS;
    return chip->shifter.edges_left && !deselected;
}

static bool clocks_itself(const Chip *chip) {
    return is_shifting(chip) && !has_external_clock(chip);
}

// A byte that an unfinished transfer was taking in comes again.
static void begin(Chip *chip) {
    Shifter *shifter = &chip->shifter;
    bool is_cut_off = shifter->edges_left > 0 && shifter->incoming >= 0;
    devices_send(chip, chip->special[REG_S]);
    *shifter = (Shifter){.edges_left = EDGES,
                         .incoming = is_cut_off ? shifter->incoming : devices_receive(chip)};
}

void shifter_start(Chip *chip) {
    if (wants_external_clock(chip) && !has_external_clock(chip)) {
        notice_give(chip, CAUTION_MC_NO_CLOCK);
    }
    if (chip->setup.part->core == CORE_7801 && !chip->lines[LINE_SAK]) {
        chip->shifter.is_held = true;
    } else {
        begin(chip);
    }
}

void shifter_acknowledge(Chip *chip) {
    chip->lines[LINE_SAK] = 1;
    if (chip->shifter.is_held) {
        begin(chip);
    }
}

static void take_edge(Chip *chip) {
    Shifter *shifter = &chip->shifter;
    uint8_t *data = &chip->special[REG_S];
    bool rising = --shifter->edges_left % 2 == 0;
    chip->lines[LINE_SCK] = rising;
    if (rising) {
        *data = (uint8_t)(*data << 1 | chip->lines[LINE_SERIAL_IN]);
    } else {
        chip->lines[LINE_SERIAL_OUT] = *data >> 7;
    }
    if (!rising && shifter->incoming >= 0) {
        chip->lines[LINE_SERIAL_IN] = shifter->incoming >> shifter->edges_left / 2 & 1;
    }
    if (shifter->edges_left == 0) {
        chip->lines[LINE_SAK] = 0;
        interrupts_raise(chip, FLAG_SR);
    }
}

void shifter_clock_changed(Chip *chip) {
    bool is_expected = chip->lines[LINE_SCK_IN] == chip->shifter.edges_left % 2;
    if (has_external_clock(chip) && is_shifting(chip) && is_expected) {
        take_edge(chip);
    }
}

static void advance(Chip *chip, uint64_t states) {
    (void)states;
    if (clocks_itself(chip)) {
        take_edge(chip);
    }
}

static uint64_t until_event(const Chip *chip) {
    return clocks_itself(chip) ? 1 : NEVER;
}

static Flags may_raise(const Chip *chip) {
    return clocks_itself(chip) ? FLAG_SR : 0;
}

const Device shifter_device = {advance, until_event, may_raise};

// The 7810, 7811 and 78C1x: their peripherals, interrupts, pins and special registers.
#include "common/interp/memory.h"
#include "common/interp/notice.h"

static const Peripheral *const peripherals[] = {&interval_timers_peripheral,
                                                &event_counter_peripheral, &serial_peripheral,
                                                &ad_converter_peripheral, NULL};

// The flags that a pin can lead to. TI clocks the timers, and through TO all that they clock.
enum {
    BY_SERIAL = FLAG_SR | FLAG_ST,
    BY_CI = FLAG_EIN | FLAG_E0 | FLAG_E1,
    BY_TI = FLAG_INT2 | FLAG_T0 | FLAG_T1 | FLAG_EIN | BY_SERIAL
};

// clang-format off
static const InterruptSource sources[] = {
    {"NMI",    "INTFNMI", FLAG_NMI},
    {"INTT0",  "INTFT0",  FLAG_T0},
    {"INTT1",  "INTFT1",  FLAG_T1},
    {"INT1",   "INTF1",   FLAG_INT1},
    {"INT2",   "INTF2",   FLAG_INT2},
    {"INTE0",  "INTFE0",  FLAG_E0},
    {"INTE1",  "INTFE1",  FLAG_E1},
    {"INTEIN", "INTFEIN", FLAG_EIN},
    {"INTAD",  "INTFAD",  FLAG_AD},
    {"INTSR",  "INTFSR",  FLAG_SR},
    {"INTST",  "INTFST",  FLAG_ST},
    {0},
};

static const ModelPin pins[] = {
    {"PA",   LINE_PA,         .uses = PIN_SHOWN_INPUT | PIN_PORT, .shown = ports7810_read_a,
                              .driven = ports7810_outputs_a, .mode = REG_MA},
    {"PB",   LINE_PB,         .uses = PIN_SHOWN_INPUT | PIN_PORT, .shown = ports7810_read_b,
                              .driven = ports7810_outputs_b, .mode = REG_MB},
    {"PC",   LINE_PC,         .uses = PIN_SHOWN_INPUT | PIN_PORT, .shown = ports7810_pins_c,
                              .driven = ports7810_outputs_c, .mode = REG_MC,
                              .may_raise = BY_TI | BY_CI},
    {"PD",   LINE_PD,         .uses = PIN_SHOWN_INPUT | PIN_PORT, .shown = ports7810_read_d,
                              .driven = ports7810_outputs_d},
    {"PF",   LINE_PF,         .uses = PIN_SHOWN_INPUT | PIN_PORT, .shown = ports7810_read_f,
                              .driven = ports7810_outputs_f, .mode = REG_MF},
    {"NMI",  LINE_NMI,        .uses = PIN_SHOWN_INPUT, .idle = 1, .may_raise = FLAG_NMI},
    {"INT1", LINE_INT1,       .uses = PIN_SHOWN_INPUT,            .may_raise = FLAG_INT1},
    {"INT2", LINE_INT2,       .uses = PIN_SHOWN_INPUT, .idle = 1, .may_raise = BY_TI},
    {"TI",   LINE_INT2,       .uses = PIN_INPUT,       .idle = 1, .may_raise = BY_TI},
    {"TO",   LINE_TO,         .uses = PIN_SHOWN},
    {"CI",   LINE_CI,         .uses = PIN_SHOWN_INPUT,            .may_raise = BY_CI},
    {"CO0",  LINE_CO0,        .uses = PIN_SHOWN},
    {"CO1",  LINE_CO1,        .uses = PIN_SHOWN},
    {"TXD",  LINE_SERIAL_OUT, .uses = PIN_SHOWN,       .idle = 1},
    {"RXD",  LINE_SERIAL_IN,  .uses = PIN_SHOWN_INPUT, .idle = 1, .may_raise = BY_SERIAL},
    {"SCK",  LINE_SCK_IN,     .uses = PIN_INPUT,       .idle = 1, .may_raise = BY_SERIAL},
    {"SCK",  LINE_SCK,        .uses = PIN_SHOWN,       .shown = serial_clock_pin},
    {"AN0",  LINE_AN0,        .uses = PIN_INPUT | PIN_WIDE},
    {"AN1",  LINE_AN1,        .uses = PIN_INPUT | PIN_WIDE},
    {"AN2",  LINE_AN2,        .uses = PIN_INPUT | PIN_WIDE},
    {"AN3",  LINE_AN3,        .uses = PIN_INPUT | PIN_WIDE},
    {"AN4",  LINE_AN4,        .uses = PIN_INPUT | PIN_WIDE},
    {"AN5",  LINE_AN5,        .uses = PIN_INPUT | PIN_WIDE},
    {"AN6",  LINE_AN6,        .uses = PIN_INPUT | PIN_WIDE},
    {"AN7",  LINE_AN7,        .uses = PIN_INPUT | PIN_WIDE},
    {0},
};
// clang-format on

// A part without ROM always has its bus.
static void follow_memory_map(Chip *chip) {
    uint8_t mode = chip->special[REG_MM];
    bool has_bus = range_size(chip->setup.part->rom) == 0 || (mode & MM_BUS) > MM_BUS_PD_OUTPUT;
    memory_switch(chip, mode & MM_RAE, has_bus || chip->ports7810.assumes_start_up);
}

static void reset(Chip *chip) {
    static const Register all_ones[] = {REG_MKH, REG_MKL, REG_TMM, REG_MA, REG_MB, REG_MC, REG_MF};
    for (size_t i = 0; i < COUNT_OF(all_ones); i++) {
        chip->special[all_ones[i]] = 0xFF;
    }
    chip->special[REG_SML] = 0x48;
    chip->special[REG_ZCM] = 0x06;
    interrupts_raise(&chip->interrupts, FLAG_SB); // as after power-on
    follow_memory_map(chip);
}

// ---- Special registers

static uint16_t peek_register(const Chip *chip, Register name) {
    switch (name) {
    case REG_PA:
        return ports7810_read_a(chip);
    case REG_PB:
        return ports7810_read_b(chip);
    case REG_PC:
        return ports7810_read_c(chip);
    case REG_PD:
        return ports7810_read_d(chip);
    case REG_PF:
        return ports7810_read_f(chip);
    case REG_ECNT:
        return chip->event_counter.count;
    case REG_ECPT:
        return chip->event_counter.captured;
    case REG_ETM0:
        return chip->event_counter.compare[0];
    case REG_ETM1:
        return chip->event_counter.compare[1];
    default:
        return chip->special[name];
    }
}

static uint16_t read_register(Chip *chip, Register name) {
    if (name == REG_PF) {
        ports7810_check_read_of_f(chip);
    }
    return name == REG_RXB ? serial_receiver_read(chip) : peek_register(chip, name);
}

// The bits of MM with which a part chooses a smaller one to imitate: three on the 78CP18, and two
// on the 16K parts.
static unsigned size_bits(const Part *part) {
    if (!(part->features & FEATURE_RESIZABLE)) {
        return 0;
    }
    return range_size(part->rom) > 0x4000 ? 0xE0 : 0xC0;
}

// The program may turn out to use the board's RAM and not the chip's. It must then find there what
// a test has put into RAM so far, such as a return address.
static void end_assumption(Chip *chip) {
    if (chip->ports7810.assumes_start_up) {
        chip->ports7810.assumes_start_up = false;
        memory_copy_to_hidden_ram(chip);
    }
}

static void set_memory_map(Chip *chip, uint8_t mode) {
    unsigned bus = mode & MM_BUS;
    chip->special[REG_MM] = mode;
    end_assumption(chip);
    follow_memory_map(chip);
    if (bus == MM_BUS_PROHIBITED_3 || bus == MM_BUS_PROHIBITED_5) {
        notice_give(chip, TOPIC_MM_BUS);
    }
    if (mode & size_bits(chip->setup.part)) {
        notice_give(chip, TOPIC_MM_SIZE);
    }
}

static void write_register(Chip *chip, Register name, uint16_t value) {
    // Each of these stores its register itself, as most need the old value too.
    static void (*const setters[REG_COUNT])(Chip *, uint8_t) = {
        [REG_MM] = set_memory_map,
        [REG_MCC] = ports7810_select_controls,
        [REG_PF] = ports7810_write_f,
        [REG_MF] = ports7810_set_mode_f,
        [REG_TMM] = interval_timers_set_mode,
        [REG_ETMM] = event_counter_set_mode,
        [REG_EOM] = event_counter_set_outputs,
        [REG_SMH] = serial_set_high_mode,
        [REG_SML] = serial_set_low_mode,
        [REG_TXB] = serial_transmitter_write,
        [REG_ANM] = ad_converter_set_mode,
    };
    if (setters[name]) {
        setters[name](chip, (uint8_t)value);
    } else if (name == REG_ETM0) {
        chip->event_counter.compare[0] = value;
    } else if (name == REG_ETM1) {
        chip->event_counter.compare[1] = value;
    } else {
        chip->special[name] = (uint8_t)value;
    }
    if (name == REG_MKL || name == REG_MKH) {
        interrupts_read_masks(chip);
    }
}

static void assume_start_up(Chip *chip, bool assumes) {
    if (assumes || chip->ports7810.assumes_start_up) {
        end_assumption(chip);
        chip->special[REG_MM] = assumes ? MM_RAE : 0;
        chip->ports7810.assumes_start_up = assumes;
        follow_memory_map(chip);
    }
}

// ---- Inputs

// The data sheet's shortest levels, in states: 36, 6 and 48 periods of the crystal. The CMOS parts'
// NMI has an analog filter instead, whose time does not depend on the clock.
enum { INTERRUPT_WIDTH = 12, COUNT_WIDTH = 2, MEASURED_WIDTH = 16, CMOS_NMI_MICROSECONDS = 10 };

static void nmi_changed(Chip *chip) {
    bool is_cmos = chip->setup.part->features & FEATURE_CMOS;
    unsigned width =
        is_cmos ? noise_filter_states_in(chip, CMOS_NMI_MICROSECONDS) : INTERRUPT_WIDTH;
    if (noise_filter_edge_or_notice(chip, FILTER_NMI, width) == PIN_EDGE_FALL) {
        interrupts_raise(&chip->interrupts, FLAG_NMI);
        if (chip->sleep == SLEEP_STOPPED) {
            interval_timers_release_stop(chip);
        }
    }
}

// Both filters see the pin, but only the one that the program uses gives a notice: a timer's clock
// may well be too fast for INT2.
static void int2_or_ti_changed(Chip *chip) {
    PinEdge request;
    PinEdge count;
    if (interval_timers_count_ti(chip)) {
        request = noise_filter_edge(chip, FILTER_INT2, INTERRUPT_WIDTH);
        count = noise_filter_edge_or_notice(chip, FILTER_TI, COUNT_WIDTH);
    } else {
        request = noise_filter_edge_or_notice(chip, FILTER_INT2, INTERRUPT_WIDTH);
        count = noise_filter_edge(chip, FILTER_TI, COUNT_WIDTH);
    }
    if (request == PIN_EDGE_FALL) {
        interrupts_raise(&chip->interrupts, FLAG_INT2);
    }
    if (count == PIN_EDGE_FALL) {
        interval_timers_ti_fell(chip);
    }
}

static void ci_changed(Chip *chip) {
    unsigned width = event_counter_measures_pulse(chip) ? MEASURED_WIDTH : COUNT_WIDTH;
    if (noise_filter_edge_or_notice(chip, FILTER_CI, width) == PIN_EDGE_FALL) {
        event_counter_ci_fell(chip);
    }
}

static void request_on_edge(Chip *chip, NoiseFilter filter, PinEdge active, RequestFlags flag) {
    if (noise_filter_edge_or_notice(chip, filter, INTERRUPT_WIDTH) == active) {
        interrupts_raise(&chip->interrupts, flag);
    }
}

static void line_changed(Chip *chip, ChipLine line) {
    if (line == LINE_NMI) {
        nmi_changed(chip);
    } else if (chip->sleep == SLEEP_STOPPED) {
        noise_filter_settle(chip, line); // without the oscillator, no other edge is seen
    } else if (line == LINE_INT1) {
        request_on_edge(chip, FILTER_INT1, PIN_EDGE_RISE, FLAG_INT1);
    } else if (line == LINE_INT2) {
        int2_or_ti_changed(chip);
    } else if (line == LINE_CI) {
        ci_changed(chip);
    } else if (line >= LINE_AN4 && line <= LINE_AN7) {
        unsigned index = line - LINE_AN4;
        request_on_edge(chip, FILTER_AN4 + index, PIN_EDGE_FALL, (RequestFlags)FLAG_AN4 << index);
    } else {
        serial_line_changed(chip, line);
    }
}

const ChipModel model_7810 = {
    .cpu = &cpu7800_family,
    .peripherals = peripherals,
    .sources = sources,
    .pins = pins,
    .entry_states = 16,
    .has_ea = true,
    .counts_serial_clock = true,
    .reset = reset,
    .line_changed = line_changed,
    .peek = peek_register,
    .read = read_register,
    .write = write_register,
    .assume_start_up = assume_start_up,
    .input_applied = ports7810_input_applied,
    .input_reaches = ports7810_input_reaches,
    .port_c_bits_of = ports7810_port_c_bits_of,
};

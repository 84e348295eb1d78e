// The 7810 and 78C1x: their interrupts, pins and special registers, and the devices behind them.
#include "common/interp/cpu/shared.h"
#include "common/interp/interrupts.h"
#include "common/interp/memory.h"
#include "common/interp/notice.h"
#include "common/interp/peripherals/noise_filter.h"
#include "common/interp/schedule.h"

static const Device *const devices[] = {&timers_device, &counter_device, &serial_device,
                                        &converter_device, NULL};

static const InterruptSource sources[] = {
    {"NMI", "INTFNMI", FLAG_NMI, REG_NONE, 0}, {"INTT0", "INTFT0", FLAG_T0, REG_MKL, 1},
    {"INTT1", "INTFT1", FLAG_T1, REG_MKL, 2},  {"INT1", "INTF1", FLAG_INT1, REG_MKL, 3},
    {"INT2", "INTF2", FLAG_INT2, REG_MKL, 4},  {"INTE0", "INTFE0", FLAG_E0, REG_MKL, 5},
    {"INTE1", "INTFE1", FLAG_E1, REG_MKL, 6},  {"INTEIN", "INTFEIN", FLAG_EIN, REG_MKL, 7},
    {"INTAD", "INTFAD", FLAG_AD, REG_MKH, 0},  {"INTSR", "INTFSR", FLAG_SR, REG_MKH, 1},
    {"INTST", "INTFST", FLAG_ST, REG_MKH, 2},  {0},
};

enum {
    BOTH = PIN_INPUT | PIN_SHOWN,
    ANALOG = PIN_INPUT | PIN_WIDE,
    BY_SERIAL = FLAG_SR | FLAG_ST,
    BY_CI = FLAG_EIN | FLAG_E0 | FLAG_E1,
    BY_TI = FLAG_INT2 | FLAG_T0 | FLAG_T1 | FLAG_EIN | BY_SERIAL
};

static const Pin pins[] = {
    {"PA", LINE_PA, BOTH | PIN_PORT, 0, 0},
    {"PB", LINE_PB, BOTH | PIN_PORT, 0, 0},
    {"PC", LINE_PC, BOTH | PIN_PORT, 0, BY_TI | BY_CI},
    {"PD", LINE_PD, BOTH | PIN_PORT, 0, 0},
    {"PF", LINE_PF, BOTH | PIN_PORT, 0, 0},
    {"NMI", LINE_NMI, BOTH, 1, FLAG_NMI},
    {"INT1", LINE_INT1, BOTH, 0, FLAG_INT1},
    {"INT2", LINE_INT2, BOTH, 1, BY_TI},
    {"TI", LINE_INT2, PIN_INPUT, 1, BY_TI},
    {"TO", LINE_TO, PIN_SHOWN, 0, 0},
    {"CI", LINE_CI, BOTH, 0, BY_CI},
    {"CO0", LINE_CO0, PIN_SHOWN, 0, 0},
    {"CO1", LINE_CO1, PIN_SHOWN, 0, 0},
    {"TXD", LINE_SERIAL_OUT, PIN_SHOWN, 1, 0},
    {"RXD", LINE_SERIAL_IN, BOTH, 1, BY_SERIAL},
    {"SCK", LINE_SCK_IN, PIN_INPUT, 1, BY_SERIAL},
    {"SCK", LINE_SCK, PIN_SHOWN, 0, 0},
    {"AN0", LINE_AN0, ANALOG, 0, 0},
    {"AN1", LINE_AN0 + 1, ANALOG, 0, 0},
    {"AN2", LINE_AN0 + 2, ANALOG, 0, 0},
    {"AN3", LINE_AN0 + 3, ANALOG, 0, 0},
    {"AN4", LINE_AN4, ANALOG, 0, 0},
    {"AN5", LINE_AN4 + 1, ANALOG, 0, 0},
    {"AN6", LINE_AN4 + 2, ANALOG, 0, 0},
    {"AN7", LINE_AN7, ANALOG, 0, 0},
    {0},
};

static void reset(Chip *chip) {
    static const Register all_ones[] = {REG_MKH, REG_MKL, REG_TMM, REG_MA, REG_MB, REG_MC, REG_MF};
    for (size_t i = 0; i < COUNT_OF(all_ones); i++) {
        chip->special[all_ones[i]] = 0xFF;
    }
    chip->special[REG_SML] = 0x48;
    chip->special[REG_ZCM] = 0x06;
    interrupts_raise(chip, FLAG_SB);
    memory_switch_ram(chip, false);
}

static uint16_t read_register(const Chip *chip, Register name) {
    switch (name) {
    case REG_PA:
    case REG_PB:
    case REG_PC:
    case REG_PD:
    case REG_PF:
        return ports_read(chip, name);
    case REG_ECNT:
        return chip->counter.count;
    case REG_ECPT:
        return chip->counter.captured;
    case REG_ETM0:
    case REG_ETM1:
        return chip->counter.compare[name == REG_ETM1];
    default:
        return chip->special[name];
    }
}

static void set_memory_map(Chip *chip, uint8_t mode) {
    // The 78CP18 has three bits to choose its size with, and the 16K parts two.
    const Part *part = chip->setup.part;
    unsigned size_bits = range_size(part->rom) > 0x4000 ? 0xE0 : 0xC0;
    chip->special[REG_MM] = mode;
    memory_switch_ram(chip, mode & MM_RAE);
    if ((mode & MM_BUS) == 3 || (mode & MM_BUS) == 5) {
        notice_give(chip, CAUTION_MM_BUS);
    }
    if (mode & size_bits && part->features & FEATURE_RESIZABLE) {
        notice_give(chip, CAUTION_MM_SIZE);
    }
}

static void write_register(Chip *chip, Register name, uint16_t value) {
    static void (*const setters[REG_COUNT])(Chip *, uint8_t) = {
        [REG_MM] = set_memory_map,       [REG_MCC] = ports_select_controls,
        [REG_TMM] = timers_set_mode,     [REG_ETMM] = counter_set_mode,
        [REG_EOM] = counter_set_outputs, [REG_SMH] = serial_set_high_mode,
        [REG_SML] = serial_set_low_mode, [REG_TXB] = serial_write_buffer,
        [REG_ANM] = converter_set_mode,
    };
    if (setters[name]) {
        setters[name](chip, (uint8_t)value);
    } else if (name == REG_ETM0 || name == REG_ETM1) {
        chip->counter.compare[name == REG_ETM1] = value;
    } else {
        chip->special[name] = (uint8_t)value;
    }
    if (name == REG_MKL || name == REG_MKH) {
        interrupts_read_masks(chip);
    }
}

// The data sheet's shortest levels, in states: 36, 6 and 48 periods of the crystal. The CMOS parts'
// NMI has an analog filter instead, whose time does not depend on the clock.
enum { INTERRUPT_WIDTH = 12, COUNT_WIDTH = 2, MEASURED_WIDTH = 16, CMOS_NMI_MICROSECONDS = 10 };

static void nmi_changed(Chip *chip) {
    bool is_cmos = chip->setup.part->features & FEATURE_CMOS;
    unsigned width = is_cmos ? sense_microseconds(chip, CMOS_NMI_MICROSECONDS) : INTERRUPT_WIDTH;
    if (sense_edge_or_notice(chip, SENSE_NMI, width) == EDGE_FALL) {
        interrupts_raise(chip, FLAG_NMI);
        if (chip->sleep == SLEEP_STOPPED) {
            timers_release_stop(chip);
        }
    }
}

// A timer's clock may well be too fast for INT2, which is then no mistake.
static void int2_or_ti_changed(Chip *chip) {
    bool is_clock = timers_watch_ti(chip);
    Edge request =
        (is_clock ? sense_edge : sense_edge_or_notice)(chip, SENSE_INT2, INTERRUPT_WIDTH);
    Edge count = (is_clock ? sense_edge_or_notice : sense_edge)(chip, SENSE_TI, COUNT_WIDTH);
    interrupts_raise(chip, request == EDGE_FALL ? FLAG_INT2 : 0);
    if (count == EDGE_FALL) {
        timers_count_ti(chip);
    }
}

static void ci_changed(Chip *chip) {
    unsigned width = counter_measures_pulse(chip) ? MEASURED_WIDTH : COUNT_WIDTH;
    if (sense_edge_or_notice(chip, SENSE_CI, width) == EDGE_FALL) {
        counter_ci_fell(chip);
    }
}

static void request_on_edge(Chip *chip, Sense sense, Edge active, Flags flag) {
    interrupts_raise(chip, sense_edge_or_notice(chip, sense, INTERRUPT_WIDTH) == active ? flag : 0);
}

static void line_changed(Chip *chip, Line line) {
    if (line == LINE_NMI) {
        nmi_changed(chip);
    } else if (chip->sleep == SLEEP_STOPPED) {
        sense_settle(chip, line);
    } else if (line == LINE_INT1) {
        request_on_edge(chip, SENSE_INT1, EDGE_RISE, FLAG_INT1);
    } else if (line == LINE_INT2) {
        int2_or_ti_changed(chip);
    } else if (line == LINE_CI) {
        ci_changed(chip);
    } else if (line >= LINE_AN4 && line <= LINE_AN7) {
        unsigned index = line - LINE_AN4;
        request_on_edge(chip, SENSE_AN4 + index, EDGE_FALL, (Flags)FLAG_AN4 << index);
    } else {
        serial_line_changed(chip, line);
    }
}

const Model model_7810 = {
    .devices = devices,
    .sources = sources,
    .pins = pins,
    .translate = cpu7800_translate,
    .enter = cpu7800_enter,
    .entry_states = 16,
    .reset = reset,
    .read = read_register,
    .write = write_register,
    .line_changed = line_changed,
};

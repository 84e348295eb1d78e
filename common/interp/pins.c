// The pins as the host sees them: their names, the inputs that drive them at set times, and the
// signals that are reported when they change. The signals are the pins that a model shows, followed
// by the request flags of its interrupts.
#include <string.h>

#include "common/interp/interrupts.h"
#include "common/interp/peripherals/noise_filter.h"
#include "common/interp/schedule.h"

// ---- Names

// The 8080 has only INTR and the ports of IN and OUT.
static bool part_lacks(const Part *part, const Pin *pin) {
    return is_8080(part) && pin->line != LINE_INTR && pin->line < LINE_OUT_PORT;
}

// Past the last such pin, it returns NULL and leaves in `index` how far past.
static const Pin *pin_at(const Part *part, PinUse use, size_t *index) {
    for (const Pin *pin = model_of(part)->pins; pin->name; pin++) {
        if (pin->uses & use && !part_lacks(part, pin)) {
            if (*index == 0) {
                return pin;
            }
            --*index;
        }
    }
    return NULL;
}

const char *chip_pin_name(const Part *part, size_t index) {
    const Pin *pin = pin_at(part, PIN_INPUT, &index);
    return pin ? pin->name : NULL;
}

// Reads the number after a pin's name: a port's bit, or the address of one of IN's ports.
static bool read_suffix(Text name, const char *prefix, int64_t max, uint8_t *number) {
    int64_t value;
    if (!text_starts_with_nocase(name, prefix) ||
        !number_parse_up_to(text_between(name.chars + strlen(prefix), name.chars + name.length),
                            max, &value)) {
        return false;
    }
    *number = (uint8_t)value;
    return true;
}

static bool matches(const Pin *pin, Text name, ChipPin *found) {
    *found = (ChipPin){(uint8_t)pin->line, 0, pin->uses & PIN_WIDE ? UINT8_MAX : 1};
    if (pin->line == LINE_IN_PORTS) {
        return read_suffix(name, "IN", UINT8_MAX, &found->shift);
    }
    if (text_equal_nocase(name, text_of(pin->name))) {
        return true;
    }
    found->max = 1;
    return (pin->uses & PIN_PORT) == PIN_PORT && read_suffix(name, pin->name, 7, &found->shift);
}

static const Pin *find_pin(const Part *part, Text name, ChipPin *found) {
    for (const Pin *pin = model_of(part)->pins; pin->name; pin++) {
        if (pin->uses & PIN_INPUT && !part_lacks(part, pin) && matches(pin, name, found)) {
            return pin;
        }
    }
    return NULL;
}

bool chip_find_pin(const Part *part, Text name, ChipPin *pin) {
    return find_pin(part, name, pin) != NULL;
}

static bool part_has_source(const Part *part, const InterruptSource *source) {
    return !is_8080(part) || source->flag >= FLAG_RST1;
}

Flags pins_request_named(const Part *part, Text name) {
    ChipPin found;
    const Pin *pin = find_pin(part, name, &found);
    for (const InterruptSource *source = model_of(part)->sources; source->name; source++) {
        bool named = text_equal_nocase(name, text_of(source->name));
        if (part_has_source(part, source) && (named || (pin && pin->may_raise == source->flag))) {
            return source->flag;
        }
    }
    return 0;
}

// ---- Inputs

void pins_init(Chip *chip) {
    for (size_t i = 0; i < chip->setup.input_count; i++) {
        const ChipPin *pin = &chip->setup.inputs[i].pin;
        chip->inputs_end[pin->group] = i + 1;
        if (pin->group == LINE_PC) {
            chip->port_c_inputs |= (uint8_t)(pin->max << pin->shift);
        }
    }
}

void pins_reset(Chip *chip) {
    for (const Pin *pin = chip->model->pins; pin->name; pin++) {
        chip->lines[pin->line] = pin->idle;
        sense_settle(chip, pin->line);
    }
    memset(chip->in_ports, 0xFF, sizeof chip->in_ports);
}

uint64_t pins_next_input(const Chip *chip) {
    bool remains = chip->next_input < chip->setup.input_count;
    return remains ? chip->setup.inputs[chip->next_input].state : NEVER;
}

void pins_drive(Chip *chip, Line line, uint8_t level) {
    uint8_t old = chip->lines[line];
    chip->lines[line] = level;
    if (level != old) {
        chip->model->line_changed(chip, line);
    }
}

static void apply(Chip *chip, const ChipInput *input) {
    Line line = (Line)input->pin.group;
    if (line == LINE_IN_PORTS) {
        chip->in_ports[input->pin.shift] = input->value;
        return;
    }
    unsigned bits = (unsigned)input->pin.max << input->pin.shift;
    unsigned levels = (unsigned)input->value << input->pin.shift & bits;
    pins_drive(chip, line, (uint8_t)((chip->lines[line] & ~bits) | levels));
    if (chip->setup.part->core == CORE_7810) {
        ports_input_applied(chip, line, (uint8_t)bits);
    }
}

void pins_apply_inputs(Chip *chip) {
    while (pins_next_input(chip) <= chip->device_time) {
        apply(chip, &chip->setup.inputs[chip->next_input++]);
    }
}

Flags pins_may_raise(const Chip *chip) {
    Flags flags = 0;
    for (const Pin *pin = chip->model->pins; pin->name; pin++) {
        flags |= chip->next_input < chip->inputs_end[pin->line] ? pin->may_raise : 0;
    }
    return flags;
}

// ---- Signals

ChipSignal chip_signal(const Part *part, size_t index) {
    const Pin *pin = pin_at(part, PIN_SHOWN, &index);
    if (pin) {
        return (ChipSignal){pin->name, pin->uses & PIN_WIDE ? 8 : 1};
    }
    for (const InterruptSource *source = model_of(part)->sources; source->name; source++) {
        if (source->flag_name && part_has_source(part, source) && index-- == 0) {
            return (ChipSignal){source->flag_name, 1};
        }
    }
    return (ChipSignal){NULL, 0};
}

static uint8_t shown_level(const Chip *chip, Line line) {
    static const Register ports[] = {[LINE_PA] = REG_PA,
                                     [LINE_PB] = REG_PB,
                                     [LINE_PC] = REG_PC,
                                     [LINE_PD] = REG_PD,
                                     [LINE_PF] = REG_PF};
    if (line < COUNT_OF(ports)) {
        return ports_pins(chip, ports[line]);
    }
    bool is_gated = line == LINE_SCK && chip->setup.part->core == CORE_7810;
    return is_gated ? serial_clock_pin(chip) : chip->lines[line];
}

static void report(Chip *chip, size_t index, uint8_t value, bool always) {
    if (always || chip->shown[index] != value) {
        chip->shown[index] = value;
        chip->setup.host.signal(chip->setup.host.context, chip->device_time, index, value);
    }
}

void pins_report(Chip *chip, bool all) {
    const Part *part = chip->setup.part;
    size_t index = 0;
    for (const Pin *pin = chip->model->pins; pin->name; pin++) {
        if (pin->uses & PIN_SHOWN && !part_lacks(part, pin)) {
            report(chip, index++, shown_level(chip, pin->line), all);
        }
    }
    for (const InterruptSource *source = chip->model->sources; source->name; source++) {
        if (source->flag_name && part_has_source(part, source)) {
            report(chip, index++, (interrupts_requests(chip) & source->flag) != 0, all);
        }
    }
}

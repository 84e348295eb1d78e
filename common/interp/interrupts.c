// The interrupt controller. Requests are bits of one set, so that the check between instructions is
// one AND; only an entry walks the model's sources, in their order of priority.
#include "common/interp/interrupts.h"

#include <string.h>

#include "common/interp/schedule.h"

void interrupts_init(Chip *chip) {
    const CoreFacts *core = part_core(chip->setup.part);
    for (size_t i = 0; chip->model->sources[i].name; i++) {
        for (size_t v = 0; v < core->vector_count; v++) {
            if (strcmp(core->vectors[v].name, chip->model->sources[i].name) == 0) {
                chip->vectors[i] = core->vectors[v].address;
            }
        }
    }
}

void interrupts_read_masks(Chip *chip) {
    chip->interrupts.unmasked = 0;
    for (const InterruptSource *source = chip->model->sources; source->name; source++) {
        if (source->mask == REG_NONE || !(chip->special[source->mask] >> source->mask_bit & 1)) {
            chip->interrupts.unmasked |= source->flag;
        }
    }
}

// The 7800 family leaves HLT for any unmasked request, even with interrupts disabled.
Flags interrupts_waking(const Chip *chip) {
    if (chip->sleep != SLEEP_HALTED) {
        return FLAG_NMI;
    }
    return chip->setup.part->core == CORE_8085 ? interrupts_open(chip) : chip->interrupts.unmasked;
}

// With both sources of a vector unmasked, the handler must find out which it was, and clear it.
static bool shares_vector(const Chip *chip, size_t index) {
    const InterruptSource *sources = chip->model->sources;
    for (size_t i = 0; sources[i].name; i++) {
        if (i != index && chip->vectors[i] == chip->vectors[index] &&
            chip->interrupts.unmasked & sources[i].flag) {
            return true;
        }
    }
    return false;
}

// The 8080 runs a real RST, which takes it a state less than the 8085.
static unsigned entry_states(const Chip *chip) {
    return chip->model->entry_states - (unsigned)is_8080(chip->setup.part);
}

static void enter(Chip *chip, size_t index) {
    Interrupts *interrupts = &chip->interrupts;
    Flags flag = chip->model->sources[index].flag;
    if (!shares_vector(chip, index)) {
        devices_sync(chip);
        interrupts_clear(chip, flag);
        devices_plan(chip);
    }
    if (flag == FLAG_NMI) {
        interrupts->after_nmi = true;
        interrupts->enabled_before_nmi = interrupts->enabled;
    }
    interrupts->enabled = false;
    interrupts->entered_at = chip->instructions;
    chip->model->enter(chip, chip->vectors[index]);
    chip->states += entry_states(chip);
}

bool interrupts_accept(Chip *chip) {
    Flags ready = interrupts_requests(chip) & interrupts_open(chip);
    if (chip->interrupts.enabled_at == chip->instructions) {
        ready &= FLAG_NMI;
    }
    for (size_t i = 0; ready; i++) {
        if (ready & chip->model->sources[i].flag) {
            enter(chip, i);
            return true;
        }
    }
    return false;
}

Flags interrupts_flag_named(Register name) {
    static const Flags flags[REG_COUNT] = {
        [REG_NMI] = FLAG_NMI,      [REG_FT0] = FLAG_T0,       [REG_FT] = FLAG_T0,
        [REG_FT1] = FLAG_T1,       [REG_F0] = FLAG_INT0,      [REG_F1] = FLAG_INT1,
        [REG_F2] = FLAG_INT2,      [REG_FE0] = FLAG_E0,       [REG_FE1] = FLAG_E1,
        [REG_FEIN] = FLAG_EIN,     [REG_FAD] = FLAG_AD,       [REG_FSR] = FLAG_SR,
        [REG_FS] = FLAG_SR,        [REG_FST] = FLAG_ST,       [REG_ER] = FLAG_ER,
        [REG_OV] = FLAG_OV,        [REG_AN4] = FLAG_AN4,      [REG_AN5] = FLAG_AN4 << 1,
        [REG_AN6] = FLAG_AN4 << 2, [REG_AN7] = FLAG_AN4 << 3, [REG_SB] = FLAG_SB,
    };
    return flags[name];
}

bool interrupts_peek(const Chip *chip, Flags flag) {
    return flag == FLAG_NMI ? chip->lines[LINE_NMI] : (interrupts_requests(chip) & flag) != 0;
}

bool interrupts_test(Chip *chip, Flags flag) {
    devices_run_due(chip);
    bool is_set = interrupts_peek(chip, flag);
    if (is_set && flag != FLAG_NMI) {
        devices_sync(chip);
        interrupts_clear(chip, flag);
        devices_changed(chip);
    }
    return is_set;
}

bool chip_raise(Chip *chip, Text name) {
    Flags flag = pins_request_named(chip->setup.part, name);
    devices_sync(chip);
    interrupts_raise(chip, flag);
    devices_changed(chip);
    return flag != 0;
}

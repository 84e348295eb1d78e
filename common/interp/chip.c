// Making a chip, resetting it, and looking at its registers. run.c makes it go.
#include <string.h>

#include "common/interp/cpu/shared.h"
#include "common/interp/interrupts.h"
#include "common/interp/memory.h"
#include "common/interp/schedule.h"

const Model *model_of(const Part *part) {
    static const Model *const models[CORE_COUNT] = {[CORE_78C05] = &model_78c05,
                                                    [CORE_7801] = &model_7801,
                                                    [CORE_7810] = &model_7810,
                                                    [CORE_8085] = &model_8085};
    return models[part->core];
}

static bool is_8085_core(const Chip *chip) {
    return chip->setup.part->core == CORE_8085;
}

Chip *chip_new(Arena *arena, const ChipSetup *setup) {
    Chip *chip = ARENA_NEW(arena, Chip);
    chip->setup = *setup;
    chip->model = model_of(setup->part);
    chip->decoder = isa_decoder(arena, setup->part);
    if (setup->part->features & FEATURE_8085) {
        chip->undocumented_decoder = isa_decoder(arena, part_find(TEXT("8085UNDOC")));
    }
    chip->ops = ARENA_ARRAY(arena, Op, ADDRESS_SPACE);
    chip->breakpoints = ARENA_ARRAY(arena, uint8_t, ADDRESS_SPACE);
    memory_init(chip);
    interrupts_init(chip);
    pins_init(chip);
    chip_reset(chip);
    return chip;
}

void chip_reset(Chip *chip) {
    memset(chip, 0, offsetof(Chip, setup));
    chip->interrupts.entered_at = NEVER;
    chip->input_ended = !chip->setup.host.receive;
    memory_reset(chip);
    pins_reset(chip);
    chip->model->reset(chip);
    interrupts_read_masks(chip);
    pins_apply_inputs(chip);
    devices_plan(chip);
    if (chip->setup.host.signal) {
        pins_report(chip, true);
    }
}

void chip_enable_ram(Chip *chip) {
    if (chip->setup.part->core == CORE_7810) {
        devices_write(chip, REG_MM, chip->special[REG_MM] | MM_RAE);
    }
}

ChipRegisters chip_registers(const Chip *chip) {
    const uint8_t *r = chip->r;
    return (ChipRegisters){.v = r[R_V],
                           .a = r[R_A],
                           .b = r[R_B],
                           .c = r[R_C],
                           .d = r[R_D],
                           .e = r[R_E],
                           .h = r[R_H],
                           .l = r[R_L],
                           .psw = is_8085_core(chip) ? cpu8085_flag_byte(chip) : chip->psw,
                           .ea = pair_get(chip, R_EA),
                           .sp = pair_get(chip, R_SP),
                           .pc = chip->pc};
}

void chip_set_registers(Chip *chip, const ChipRegisters *registers) {
    Core core = chip->setup.part->core;
    chip->r[R_A] = registers->a;
    pair_set(chip, R_BC, (unsigned)registers->b << 8 | registers->c);
    pair_set(chip, R_DE, (unsigned)registers->d << 8 | registers->e);
    pair_set(chip, R_HL, (unsigned)registers->h << 8 | registers->l);
    pair_set(chip, R_EA, core == CORE_7810 ? registers->ea : 0);
    pair_set(chip, R_SP, registers->sp);
    chip->pc = registers->pc;
    if (core == CORE_7810 || core == CORE_7801) {
        chip->r[R_V] = registers->v;
    }
    if (core == CORE_8085) {
        chip->flags_8085 = registers->psw & F85_ALL;
    } else {
        chip->psw = registers->psw & PSW_ALL;
    }
}

uint16_t chip_read(Chip *chip, Register name) {
    if (cpu_register(name) != R_COUNT) {
        return chip->r[cpu_register(name)];
    }
    if (cpu_pair(name) != R_COUNT) {
        return pair_get(chip, cpu_pair(name));
    }
    if (name == REG_PSW || cpu_flag(name)) {
        uint8_t psw = chip_registers(chip).psw;
        return name == REG_PSW ? psw : (psw & cpu_flag(name)) != 0;
    }
    if (is_8085_core(chip)) {
        return name == REG_M ? chip->memory[pair_get(chip, R_HL)] : 0;
    }
    devices_sync(chip);
    Flags flag = interrupts_flag_named(name);
    return flag ? interrupts_peek(chip, flag) : chip->model->read(chip, name);
}

const uint8_t *chip_memory(const Chip *chip) {
    return chip->memory;
}

uint16_t chip_next_gap(const Chip *chip, uint16_t address) {
    for (unsigned i = 0; i < ISA_MAX_SIZE && !chip->is_gap[address]; i++) {
        address++;
    }
    return address;
}

uint64_t chip_states(const Chip *chip) {
    return chip->states;
}

uint64_t chip_instructions(const Chip *chip) {
    return chip->instructions;
}

size_t chip_history(const Chip *chip, uint16_t addresses[CHIP_HISTORY]) {
    size_t count = (size_t)sooner(chip->instructions, CHIP_HISTORY);
    for (size_t i = 0; i < count; i++) {
        addresses[i] = chip->history[(chip->instructions - 1 - i) % HISTORY_RING];
    }
    return count;
}

bool chip_was_interrupted(const Chip *chip) {
    return chip->interrupts.entered_at == chip->instructions;
}

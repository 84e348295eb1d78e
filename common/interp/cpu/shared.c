// The instructions that the 7800 family inherited from the 8080 unchanged: moves, the stack, jumps
// and I/O. None of them touches a flag.
#include "common/interp/cpu/shared.h"

#include "common/interp/memory.h"
#include "common/interp/schedule.h"

static const struct {
    Register name;
    uint8_t single;
    uint8_t pair;
} places[] = {
    {REG_V, R_V, R_VA},        {REG_A, R_A, R_COUNT},        {REG_B, R_B, R_BC},
    {REG_C, R_C, R_COUNT},     {REG_D, R_D, R_DE},           {REG_E, R_E, R_COUNT},
    {REG_H, R_H, R_HL},        {REG_L, R_L, R_COUNT},        {REG_EAH, R_EAH, R_COUNT},
    {REG_EAL, R_EAL, R_COUNT}, {REG_VA, R_COUNT, R_VA},      {REG_BC, R_COUNT, R_BC},
    {REG_DE, R_COUNT, R_DE},   {REG_HL, R_COUNT, R_HL},      {REG_EA, R_COUNT, R_EA},
    {REG_SP, R_COUNT, R_SP},   {REG_NONE, R_COUNT, R_COUNT},
};

static size_t find_place(Register name) {
    size_t i = 0;
    while (places[i].name != name && places[i].name != REG_NONE) {
        i++;
    }
    return i;
}

uint8_t cpu_register(Register name) {
    return places[find_place(name)].single;
}

uint8_t cpu_pair(Register name) {
    return places[find_place(name)].pair;
}

HANDLER(cpu_nothing) {
    (void)chip;
    (void)op;
}

HANDLER(cpu_move) {
    chip->r[op->x] = chip->r[op->y];
}

HANDLER(cpu_move_value) {
    chip->r[op->x] = (uint8_t)op->value;
}

HANDLER(cpu_load) {
    chip->r[op->x] = memory_read(chip, op->value);
}

HANDLER(cpu_store) {
    memory_write(chip, op->value, chip->r[op->x]);
}

HANDLER(cpu_load_indirect) {
    chip->r[op->x] = memory_read(chip, pair_get(chip, op->y));
}

HANDLER(cpu_store_indirect) {
    memory_write(chip, pair_get(chip, op->y), chip->r[op->x]);
}

HANDLER(cpu_store_value) {
    memory_write(chip, pair_get(chip, op->y), op->value);
}

HANDLER(cpu_move_pair) {
    pair_set(chip, op->x, pair_get(chip, op->y));
}

HANDLER(cpu_set_pair) {
    pair_set(chip, op->x, op->value);
}

HANDLER(cpu_load_pair) {
    pair_set(chip, op->x, memory_read_word(chip, op->value));
}

HANDLER(cpu_store_pair) {
    memory_write_word(chip, op->value, pair_get(chip, op->x));
}

HANDLER(cpu_push) {
    memory_push(chip, pair_get(chip, op->x));
}

HANDLER(cpu_pop) {
    pair_set(chip, op->x, memory_pop(chip));
}

HANDLER(cpu_jump) {
    chip->pc = op->value;
}

HANDLER(cpu_jump_to_pair) {
    chip->pc = pair_get(chip, op->x);
}

HANDLER(cpu_call) {
    cpu_call_to(chip, op, op->value);
}

HANDLER(cpu_return) {
    (void)op;
    chip->pc = memory_pop(chip);
}

HANDLER(cpu_enable_interrupts) {
    (void)op;
    chip->interrupts.enabled = true;
    chip->interrupts.enabled_at = chip->instructions;
    need_attention(chip);
}

HANDLER(cpu_disable_interrupts) {
    (void)op;
    chip->interrupts.enabled = false;
}

HANDLER(cpu_halt) {
    (void)op;
    chip->sleep = SLEEP_HALTED;
    need_attention(chip);
}

static bool is_console(const Chip *chip, const Op *op) {
    return chip->setup.has_console && chip->setup.part->core == CORE_8085 &&
           op->value == chip->setup.console_port;
}

// The console has no status port, so IN waits for a byte: it takes itself back, to be run again.
static void read_console(Chip *chip, const Op *op) {
    int byte = devices_receive(chip);
    if (byte == CHIP_NO_BYTE_YET) {
        chip->pc = current_instruction(chip);
        chip->states -= op->states;
        chip->instructions--;
        chip->stalled = true;
        need_attention(chip);
    } else {
        chip->r[R_A] = byte < 0 ? 0 : (uint8_t)byte;
    }
}

// On the 7801, IN and OUT put B on the upper address lines. No other core shows that signal.
HANDLER(cpu_input) {
    if (is_console(chip, op)) {
        read_console(chip, op);
    } else {
        devices_sync(chip);
        chip->r[R_A] = chip->in_ports[op->value];
        chip->lines[LINE_IO_HIGH] = chip->r[R_B];
        devices_changed(chip);
    }
}

HANDLER(cpu_output) {
    devices_sync(chip);
    if (is_console(chip, op)) {
        devices_send(chip, chip->r[R_A]);
    }
    chip->lines[LINE_OUT_PORT] = (uint8_t)op->value;
    chip->lines[LINE_OUT_DATA] = chip->r[R_A];
    chip->lines[LINE_IO_HIGH] = chip->r[R_B];
    devices_changed(chip);
}

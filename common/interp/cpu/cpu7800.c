// The instructions of the 7800 family other than arithmetic, and their translation into Ops. The
// three cores share them: the decoder has already refused what a core lacks, and given its states.
#include "common/interp/cpu/shared.h"
#include "common/interp/interrupts.h"
#include "common/interp/memory.h"
#include "common/interp/schedule.h"

// ---- Transfers

static HANDLER(move_value_overlaying) {
    chip->r[op->x] = (uint8_t)op->value;
    chip->psw |= op->rule;
}

static HANDLER(set_pair_overlaying) {
    pair_set(chip, op->x, op->value);
    chip->psw |= op->rule;
}

static HANDLER(load_work) {
    chip->r[R_A] = memory_read(chip, cpu7800_work_address(chip, op));
}

static HANDLER(store_work) {
    memory_write(chip, cpu7800_work_address(chip, op), chip->r[R_A]);
}

static HANDLER(store_work_value) {
    memory_write(chip, cpu7800_work_address(chip, op), op->y);
}

// `rule` is the pointer's Step.
static inline unsigned pointer(Chip *chip, const Op *op) {
    if (op->rule < STEP_PLUS_A) {
        return cpu7800_step_pointer(chip, op);
    }
    switch ((Step)op->rule) {
    case STEP_PLUS_A:
        return (unsigned)pair_get(chip, op->y) + chip->r[R_A];
    case STEP_PLUS_B:
        return (unsigned)pair_get(chip, op->y) + chip->r[R_B];
    case STEP_PLUS_EA:
        return (unsigned)pair_get(chip, op->y) + pair_get(chip, R_EA);
    default:
        return (unsigned)pair_get(chip, op->y) + op->value;
    }
}

static HANDLER(load_pointer) {
    chip->r[R_A] = memory_read(chip, pointer(chip, op));
}

static HANDLER(store_pointer) {
    memory_write(chip, pointer(chip, op), chip->r[R_A]);
}

static HANDLER(load_extended) {
    pair_set(chip, R_EA, memory_read_word(chip, pointer(chip, op)));
}

static HANDLER(store_extended) {
    memory_write_word(chip, pointer(chip, op), pair_get(chip, R_EA));
}

// The 78C05's V is no register: it always reads 0FFH.
static HANDLER(pop_a_alone) {
    (void)op;
    chip->r[R_A] = (uint8_t)memory_pop(chip);
}

// `value` has a bit for each place in the register file.
static HANDLER(exchange) {
    for (unsigned place = 0; place < sizeof chip->alternate; place++) {
        if (op->value >> place & 1) {
            uint8_t other = chip->alternate[place];
            chip->alternate[place] = chip->r[place];
            chip->r[place] = other;
        }
    }
}

// The table starts after the one-byte instruction that follows.
static HANDLER(read_table) {
    pair_set(chip, R_BC, memory_read_word(chip, op->next + 1U + chip->r[R_A]));
}

// One byte at a time, so that an interrupt can come between two.
static HANDLER(move_block) {
    (void)op;
    unsigned from = pair_get(chip, R_HL);
    unsigned to = pair_get(chip, R_DE);
    memory_write(chip, to, memory_read(chip, from));
    pair_set(chip, R_HL, from + 1);
    pair_set(chip, R_DE, to + 1);
    if (chip->r[R_C]-- != 0) {
        chip->pc = current_instruction(chip);
    }
}

static HANDLER(step_pair) {
    pair_set(chip, op->x, (unsigned)pair_get(chip, op->x) + op->value);
}

// ---- Special registers: x is the Register.

static HANDLER(read_special) {
    chip->r[R_A] = (uint8_t)devices_read(chip, (Register)op->x);
}

static HANDLER(write_special) {
    devices_write(chip, (Register)op->x, chip->r[R_A]);
}

static HANDLER(write_special_value) {
    devices_write(chip, (Register)op->x, op->value);
}

static HANDLER(read_special_pair) {
    pair_set(chip, R_EA, devices_read(chip, (Register)op->x));
}

static HANDLER(write_special_pair) {
    devices_write(chip, (Register)op->x, pair_get(chip, R_EA));
}

static HANDLER(start_timer) {
    (void)op;
    devices_sync(chip);
    single_timer_start(chip);
    devices_changed(chip);
}

static HANDLER(start_shifter) {
    (void)op;
    devices_sync(chip);
    shifter_start(chip);
    devices_changed(chip);
}

// `value` has the lines of port E that take BC. The others are the address bus, and show as 0.
static HANDLER(drive_port_e) {
    unsigned levels = pair_get(chip, R_BC) & op->value;
    devices_sync(chip);
    chip->lines[LINE_PEH] = (uint8_t)(levels >> 8);
    chip->lines[LINE_PEL] = (uint8_t)levels;
    devices_changed(chip);
}

static HANDLER(stop) {
    (void)op;
    devices_sync(chip);
    timers_clear(chip);
    chip->sleep = SLEEP_STOPPED;
    if (interrupts_requests(chip) & FLAG_NMI) {
        timers_release_stop(chip);
    }
    devices_changed(chip);
    need_attention(chip);
}

// ---- Skips: `rule` is the truth that skips.

static HANDLER(skip_on_flag) {
    cpu7800_skip_if(chip, ((chip->psw & op->x) != 0) == op->rule);
}

static HANDLER(skip_on_request) {
    cpu7800_skip_if(chip, interrupts_test(chip, (Flags)1 << op->x) == op->rule);
}

static HANDLER(skip_on_bit) {
    cpu7800_skip_if(chip, memory_read(chip, cpu7800_work_address(chip, op)) >> op->x & 1);
}

// ---- Calls and returns

static HANDLER(call_pair) {
    cpu_call_to(chip, op, pair_get(chip, R_BC));
}

// The 78C06's data sheet gives CALT no wait states for its entry, so this is no memory_read.
static HANDLER(call_table) {
    cpu_call_to(chip, op, (uint16_t)(chip->memory[op->value] | chip->memory[op->value + 1] << 8));
}

static HANDLER(return_and_skip) {
    (void)op;
    chip->pc = memory_pop(chip);
    chip->psw |= PSW_SK;
}

void cpu7800_enter(Chip *chip, uint16_t vector) {
    unsigned top = pair_get(chip, R_SP) - 1U;
    pair_set(chip, R_SP, top);
    memory_write(chip, top, chip->psw);
    memory_push(chip, chip->pc);
    chip->psw &= (uint8_t)~PSW_FOR_NEXT;
    chip->pc = vector;
}

static HANDLER(software_interrupt) {
    if (chip->setup.part->core == CORE_7801) {
        chip->pc = current_instruction(chip);
        chip->interrupts.in_softi = true;
    }
    cpu7800_enter(chip, op->value);
}

static HANDLER(return_from_interrupt) {
    (void)op;
    chip->pc = memory_pop(chip);
    unsigned top = pair_get(chip, R_SP);
    pair_set(chip, R_SP, top + 1);
    chip->psw = memory_read(chip, top) & PSW_ALL;
    if (chip->interrupts.in_softi) {
        chip->interrupts.in_softi = false;
        need_attention(chip);
    }
}

// ---- Translation

enum {
    BANK_VA = 3 << R_VA,
    BANK_EA = 3 << R_EA,
    BANK_HL = 3 << R_HL,
    BANK_GENERAL = 3 << R_BC | 3 << R_DE | BANK_HL
};

// Where an instruction's Op gets the operands that the table below does not give.
typedef enum {
    TAKES_NOTHING,
    TAKES_TARGET,
    TAKES_VALUE, // the first argument's, and the second's as y
    TAKES_PAIR,
    TAKES_POINTER,
    TAKES_FLAG,
    TAKES_REQUEST
} Takes;

static const struct {
    Takes takes;
    Op op;
} forms[MN_COUNT] = {
    [MN_NOP] = {TAKES_NOTHING, {.run = cpu_nothing}},
    [MN_LDAW] = {TAKES_VALUE, {.run = load_work}},
    [MN_STAW] = {TAKES_VALUE, {.run = store_work}},
    [MN_MVIW] = {TAKES_VALUE, {.run = store_work_value}},
    [MN_LDAX] = {TAKES_POINTER, {.run = load_pointer}},
    [MN_STAX] = {TAKES_POINTER, {.run = store_pointer}},
    [MN_LDEAX] = {TAKES_POINTER, {.run = load_extended}},
    [MN_STEAX] = {TAKES_POINTER, {.run = store_extended}},
    [MN_LBCD] = {TAKES_VALUE, {.run = cpu_load_pair, .x = R_BC}},
    [MN_LDED] = {TAKES_VALUE, {.run = cpu_load_pair, .x = R_DE}},
    [MN_LHLD] = {TAKES_VALUE, {.run = cpu_load_pair, .x = R_HL}},
    [MN_LSPD] = {TAKES_VALUE, {.run = cpu_load_pair, .x = R_SP}},
    [MN_SBCD] = {TAKES_VALUE, {.run = cpu_store_pair, .x = R_BC}},
    [MN_SDED] = {TAKES_VALUE, {.run = cpu_store_pair, .x = R_DE}},
    [MN_SHLD] = {TAKES_VALUE, {.run = cpu_store_pair, .x = R_HL}},
    [MN_SSPD] = {TAKES_VALUE, {.run = cpu_store_pair, .x = R_SP}},
    [MN_PUSH] = {TAKES_PAIR, {.run = cpu_push}},
    [MN_POP] = {TAKES_PAIR, {.run = cpu_pop}},
    [MN_INX] = {TAKES_PAIR, {.run = step_pair, .value = 1}},
    [MN_DCX] = {TAKES_PAIR, {.run = step_pair, .value = 0xFFFF}},
    [MN_EX] = {TAKES_NOTHING, {.run = exchange, .value = BANK_VA}},
    [MN_EXA] = {TAKES_NOTHING, {.run = exchange, .value = BANK_VA | BANK_EA}},
    [MN_EXH] = {TAKES_NOTHING, {.run = exchange, .value = BANK_HL}},
    [MN_EXX] = {TAKES_NOTHING, {.run = exchange, .value = BANK_GENERAL}},
    [MN_TABLE] = {TAKES_NOTHING, {.run = read_table}},
    [MN_BLOCK] = {TAKES_NOTHING, {.run = move_block}},
    [MN_JMP] = {TAKES_TARGET, {.run = cpu_jump}},
    [MN_JR] = {TAKES_TARGET, {.run = cpu_jump}},
    [MN_JRE] = {TAKES_TARGET, {.run = cpu_jump}},
    [MN_JB] = {TAKES_NOTHING, {.run = cpu_jump_to_pair, .x = R_BC}},
    [MN_JEA] = {TAKES_NOTHING, {.run = cpu_jump_to_pair, .x = R_EA}},
    [MN_CALL] = {TAKES_TARGET, {.run = cpu_call}},
    [MN_CALF] = {TAKES_TARGET, {.run = cpu_call}},
    [MN_CALT] = {TAKES_TARGET, {.run = call_table}},
    [MN_CALB] = {TAKES_NOTHING, {.run = call_pair}},
    [MN_SOFTI] = {TAKES_TARGET, {.run = software_interrupt}},
    [MN_RET] = {TAKES_NOTHING, {.run = cpu_return}},
    [MN_RETS] = {TAKES_NOTHING, {.run = return_and_skip}},
    [MN_RETI] = {TAKES_NOTHING, {.run = return_from_interrupt}},
    [MN_SK] = {TAKES_FLAG, {.run = skip_on_flag, .rule = true}},
    [MN_SKN] = {TAKES_FLAG, {.run = skip_on_flag, .rule = false}},
    [MN_SKC] = {TAKES_NOTHING, {.run = skip_on_flag, .x = PSW_CY, .rule = true}},
    [MN_SKNC] = {TAKES_NOTHING, {.run = skip_on_flag, .x = PSW_CY, .rule = false}},
    [MN_SKZ] = {TAKES_NOTHING, {.run = skip_on_flag, .x = PSW_Z, .rule = true}},
    [MN_SKNZ] = {TAKES_NOTHING, {.run = skip_on_flag, .x = PSW_Z, .rule = false}},
    [MN_SKIT] = {TAKES_REQUEST, {.run = skip_on_request, .rule = true}},
    [MN_SKNIT] = {TAKES_REQUEST, {.run = skip_on_request, .rule = false}},
    [MN_EI] = {TAKES_NOTHING, {.run = cpu_enable_interrupts}},
    [MN_DI] = {TAKES_NOTHING, {.run = cpu_disable_interrupts}},
    [MN_HLT] = {TAKES_NOTHING, {.run = cpu_halt}},
    [MN_STOP] = {TAKES_NOTHING, {.run = stop}},
    [MN_STM] = {TAKES_NOTHING, {.run = start_timer}},
    [MN_SIO] = {TAKES_NOTHING, {.run = start_shifter}},
    [MN_IN] = {TAKES_VALUE, {.run = cpu_input}},
    [MN_OUT] = {TAKES_VALUE, {.run = cpu_output}},
    [MN_PEX] = {TAKES_NOTHING, {.run = drive_port_e, .value = 0xFFFF}},
    [MN_PEN] = {TAKES_NOTHING, {.run = drive_port_e, .value = 0xF000}},
    [MN_PER] = {TAKES_NOTHING, {.run = drive_port_e, .value = 0}},
};

void cpu7800_translate_pointer(const IsaArgument *argument, Op *op) {
    static const uint16_t steps[STEP_PLUS_BYTE] = {
        [STEP_UP] = 1, [STEP_DOWN] = 0xFFFF, [STEP_UP_TWICE] = 2};
    op->y = cpu_pair(argument->name);
    op->value = argument->step == STEP_PLUS_BYTE ? (uint8_t)argument->value : steps[argument->step];
}

static uint8_t bit_number(Flags flag) {
    uint8_t number = 0;
    while (flag >>= 1) {
        number++;
    }
    return number;
}

static Op from_table(const IsaInstruction *instruction) {
    const IsaArgument *first = &instruction->arguments[0];
    Op op = forms[instruction->mnemonic].op;
    switch (forms[instruction->mnemonic].takes) {
    case TAKES_NOTHING:
        break;
    case TAKES_TARGET:
        op.value = instruction->target;
        break;
    case TAKES_VALUE:
        op.value = (uint16_t)first->value;
        op.y = (uint8_t)instruction->arguments[1].value;
        break;
    case TAKES_PAIR:
        op.x = cpu_pair(first->name);
        break;
    case TAKES_POINTER:
        cpu7800_translate_pointer(first, &op);
        op.rule = (uint8_t)first->step;
        break;
    case TAKES_FLAG:
        op.x = cpu_flag(first->name);
        break;
    case TAKES_REQUEST:
        op.x = bit_number(interrupts_flag_named(first->name));
        break;
    }
    return op;
}

static Op translate_move(const IsaArgument *to, const IsaArgument *from) {
    uint8_t x = cpu_register(to->name);
    uint8_t y = cpu_register(from->name);
    if (to->name == REG_NONE) {
        return (Op){.run = cpu_store, .x = y, .value = (uint16_t)to->value};
    }
    if (from->name == REG_NONE) {
        return (Op){.run = cpu_load, .x = x, .value = (uint16_t)from->value};
    }
    if (x == R_COUNT) {
        return (Op){.run = write_special, .x = (uint8_t)to->name};
    }
    if (y == R_COUNT) {
        return (Op){.run = read_special, .x = (uint8_t)from->name};
    }
    return (Op){.run = cpu_move, .x = x, .y = y};
}

static Op translate_pair_move(Register to, Register from) {
    if (cpu_pair(to) == R_COUNT) {
        return (Op){.run = write_special_pair, .x = (uint8_t)to};
    }
    if (cpu_pair(from) == R_COUNT) {
        return (Op){.run = read_special_pair, .x = (uint8_t)from};
    }
    return (Op){.run = cpu_move_pair, .x = cpu_pair(to), .y = cpu_pair(from)};
}

static Op translate_immediate(Register to, uint8_t value, uint8_t overlay) {
    uint8_t x = cpu_register(to);
    if (x == R_COUNT) {
        return (Op){.run = write_special_value, .x = (uint8_t)to, .value = value};
    }
    return (Op){.run = move_value_overlaying, .x = x, .value = value, .rule = overlay};
}

static Op translate(const Chip *chip, const IsaInstruction *instruction, uint8_t overlay) {
    const IsaArgument *first = &instruction->arguments[0];
    const IsaArgument *second = &instruction->arguments[1];
    uint16_t value = (uint16_t)second->value;
    Op op = {0};
    switch (instruction->mnemonic) {
    case MN_MOV:
        return translate_move(first, second);
    case MN_DMOV:
        return translate_pair_move(first->name, second->name);
    case MN_MVI:
        return translate_immediate(first->name, (uint8_t)value, overlay);
    case MN_MVIX:
        return (Op){.run = cpu_store_value, .y = cpu_pair(first->name), .value = value};
    case MN_LXI:
        return (Op){.run = set_pair_overlaying,
                    .x = cpu_pair(first->name),
                    .value = value,
                    .rule = overlay};
    case MN_BIT:
        return (Op){.run = skip_on_bit, .x = (uint8_t)first->value, .value = value};
    case MN_POP:
        if (first->name == REG_V && chip->setup.part->core == CORE_78C05) {
            return (Op){.run = pop_a_alone};
        }
        return from_table(instruction);
    default:
        return alu7800_translate(instruction, &op) ? op : from_table(instruction);
    }
}

void cpu7800_translate(const Chip *chip, const IsaInstruction *instruction, Op *op) {
    static const uint8_t overlays[] = {[OVERLAY_L0] = PSW_L0, [OVERLAY_L1] = PSW_L1};
    uint8_t overlay = overlays[instruction->effect.overlay];
    *op = translate(chip, instruction, overlay);
    op->other_states = instruction->states_skipped;
    op->cancelled_by = instruction->effect.is_unskippable ? 0 : PSW_SK | overlay;
}

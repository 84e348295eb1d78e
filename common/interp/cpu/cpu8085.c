// The instructions of the 8080 and 8085 that set no flags, and their translation into Ops.
#include "common/interp/cpu/shared.h"
#include "common/interp/interrupts.h"
#include "common/interp/memory.h"
#include "common/interp/schedule.h"

uint8_t cpu8085_flag_byte(const Chip *chip) {
    if (chip->setup.part->features & FEATURE_8085) {
        return chip->flags_8085;
    }
    return (uint8_t)((chip->flags_8085 & ~F85_K) | F85_V);
}

static HANDLER(push_psw) {
    (void)op;
    memory_push(chip, (unsigned)chip->r[R_A] << 8 | cpu8085_flag_byte(chip));
}

static HANDLER(pop_psw) {
    (void)op;
    uint16_t word = memory_pop(chip);
    chip->r[R_A] = (uint8_t)(word >> 8);
    chip->flags_8085 = (uint8_t)(word & F85_ALL);
}

static HANDLER(complement) {
    (void)op;
    chip->r[R_A] ^= 0xFF;
}

static HANDLER(exchange_pairs) {
    (void)op;
    uint16_t de = pair_get(chip, R_DE);
    pair_set(chip, R_DE, pair_get(chip, R_HL));
    pair_set(chip, R_HL, de);
}

static HANDLER(exchange_with_stack) {
    (void)op;
    uint16_t top = memory_pop(chip);
    memory_push(chip, pair_get(chip, R_HL));
    pair_set(chip, R_HL, top);
}

static HANDLER(offset_to_de) {
    pair_set(chip, R_DE, (unsigned)pair_get(chip, op->y) + op->value);
}

static HANDLER(load_hl_at_de) {
    (void)op;
    pair_set(chip, R_HL, memory_read_word(chip, pair_get(chip, R_DE)));
}

static HANDLER(store_hl_at_de) {
    (void)op;
    memory_write_word(chip, pair_get(chip, R_DE), pair_get(chip, R_HL));
}

// ---- Conditions: x is the flag, and y what it must be.

static HANDLER(jump_if) {
    if (cpu8085_condition_holds(chip, op)) {
        chip->states += op->other_states;
        chip->pc = op->value;
    }
}

static HANDLER(call_if) {
    if (cpu8085_condition_holds(chip, op)) {
        chip->states += op->other_states;
        cpu_call_to(chip, op, op->value);
    }
}

static HANDLER(return_if) {
    if (cpu8085_condition_holds(chip, op)) {
        chip->states += op->other_states;
        chip->pc = memory_pop(chip);
    }
}

// ---- Interrupt masks and the serial pins

enum {
    MASKS = 0x07,
    RIM_ENABLED = 0x08,
    RIM_RST55 = 0x10,
    RIM_RST65 = 0x20,
    RIM_RST75 = 0x40,
    SIM_TAKE_MASKS = 0x08,
    SIM_CLEAR_RST75 = 0x10,
    SIM_TAKE_SOD = 0x40
};

static HANDLER(read_masks) {
    (void)op;
    devices_sync(chip);
    Interrupts *interrupts = &chip->interrupts;
    Flags requests = interrupts_requests(chip);
    bool enabled = interrupts->after_nmi ? interrupts->enabled_before_nmi : interrupts->enabled;
    interrupts->after_nmi = false;
    chip->r[R_A] =
        (uint8_t)(chip->lines[LINE_SERIAL_IN] << 7 | (requests & FLAG_RST75 ? RIM_RST75 : 0) |
                  (requests & FLAG_RST65 ? RIM_RST65 : 0) |
                  (requests & FLAG_RST55 ? RIM_RST55 : 0) | (enabled ? RIM_ENABLED : 0) |
                  (chip->special[REG_MK] & MASKS));
}

static HANDLER(set_masks) {
    (void)op;
    uint8_t a = chip->r[R_A];
    devices_sync(chip);
    if (a & SIM_TAKE_MASKS) {
        chip->special[REG_MK] = a & MASKS;
        interrupts_read_masks(chip);
    }
    if (a & SIM_CLEAR_RST75) {
        interrupts_clear(chip, FLAG_RST75);
    }
    if (a & SIM_TAKE_SOD) {
        chip->lines[LINE_SERIAL_OUT] = a >> 7;
    }
    devices_changed(chip);
}

void cpu8085_enter(Chip *chip, uint16_t vector) {
    memory_push(chip, chip->pc);
    chip->pc = vector;
}

// ---- Translation

#define CONDITION(suffix, flag, wanted)                                                            \
    [MN_J##suffix] = {.run = jump_if, .x = (flag), .y = (wanted)},                                 \
    [MN_C##suffix] = {.run = call_if, .x = (flag), .y = (wanted)},                                 \
    [MN_R##suffix] = {.run = return_if, .x = (flag), .y = (wanted)}

// Each gets the instruction's target or operand as its value.
static const Op forms[MN_COUNT] = {
    [MN_NOP] = {.run = cpu_nothing},
    [MN_LDA] = {.run = cpu_load, .x = R_A},
    [MN_STA] = {.run = cpu_store, .x = R_A},
    [MN_LHLD] = {.run = cpu_load_pair, .x = R_HL},
    [MN_SHLD] = {.run = cpu_store_pair, .x = R_HL},
    [MN_LHLX] = {.run = load_hl_at_de},
    [MN_SHLX] = {.run = store_hl_at_de},
    [MN_LDHI] = {.run = offset_to_de, .y = R_HL},
    [MN_LDSI] = {.run = offset_to_de, .y = R_SP},
    [MN_SPHL] = {.run = cpu_move_pair, .x = R_SP, .y = R_HL},
    [MN_XCHG] = {.run = exchange_pairs},
    [MN_XTHL] = {.run = exchange_with_stack},
    [MN_CMA] = {.run = complement},
    [MN_JMP] = {.run = cpu_jump},
    [MN_PCHL] = {.run = cpu_jump_to_pair, .x = R_HL},
    [MN_CALL] = {.run = cpu_call},
    [MN_RST] = {.run = cpu_call},
    [MN_RET] = {.run = cpu_return},
    CONDITION(NZ, F85_Z, 0),
    CONDITION(Z, F85_Z, F85_Z),
    CONDITION(NC, F85_CY, 0),
    CONDITION(C, F85_CY, F85_CY),
    CONDITION(PO, F85_P, 0),
    CONDITION(PE, F85_P, F85_P),
    CONDITION(P, F85_S, 0),
    CONDITION(M, F85_S, F85_S),
    [MN_JNX5] = {.run = jump_if, .x = F85_K, .y = 0},
    [MN_JX5] = {.run = jump_if, .x = F85_K, .y = F85_K},
    [MN_RSTV] = {.run = call_if, .x = F85_V, .y = F85_V},
    [MN_IN] = {.run = cpu_input},
    [MN_OUT] = {.run = cpu_output},
    [MN_EI] = {.run = cpu_enable_interrupts},
    [MN_DI] = {.run = cpu_disable_interrupts},
    [MN_HLT] = {.run = cpu_halt},
    [MN_RIM] = {.run = read_masks},
    [MN_SIM] = {.run = set_masks},
};

static Op translate_move(Register to, Register from) {
    if (to == REG_M) {
        return (Op){.run = cpu_store_indirect, .x = cpu_register(from), .y = R_HL};
    }
    if (from == REG_M) {
        return (Op){.run = cpu_load_indirect, .x = cpu_register(to), .y = R_HL};
    }
    return (Op){.run = cpu_move, .x = cpu_register(to), .y = cpu_register(from)};
}

static Op from_table(const IsaInstruction *instruction) {
    Flow flow = instruction->effect.flow;
    Op op = forms[instruction->mnemonic];
    op.value = flow == FLOW_JUMP || flow == FLOW_CALL ? instruction->target
                                                      : (uint16_t)instruction->arguments[0].value;
    op.other_states = (uint8_t)(instruction->states_taken - instruction->states);
    return op;
}

static Op translate(const IsaInstruction *instruction) {
    Register name = instruction->arguments[0].name;
    uint16_t value = (uint16_t)instruction->arguments[1].value;
    switch (instruction->mnemonic) {
    case MN_MOV:
        return translate_move(name, instruction->arguments[1].name);
    case MN_MVI:
        return name == REG_M ? (Op){.run = cpu_store_value, .y = R_HL, .value = value}
                             : (Op){.run = cpu_move_value, .x = cpu_register(name), .value = value};
    case MN_LXI:
        return (Op){.run = cpu_set_pair, .x = cpu_pair(name), .value = value};
    case MN_LDAX:
        return (Op){.run = cpu_load_indirect, .x = R_A, .y = cpu_pair(name)};
    case MN_STAX:
        return (Op){.run = cpu_store_indirect, .x = R_A, .y = cpu_pair(name)};
    case MN_PUSH:
        return (Op){.run = name == REG_PSW ? push_psw : cpu_push, .x = cpu_pair(name)};
    case MN_POP:
        return (Op){.run = name == REG_PSW ? pop_psw : cpu_pop, .x = cpu_pair(name)};
    default:
        return from_table(instruction);
    }
}

void cpu8085_translate(const Chip *chip, const IsaInstruction *instruction, Op *op) {
    *op = (Op){0};
    if (!alu8085_translate(chip, instruction, op)) {
        *op = translate(instruction);
    }
}

// The 8080 ignores bits that would tell these opcodes from NOP, JMP, RET and CALL.
static uint8_t alias_on_8080(uint8_t opcode) {
    enum { JMP = 0xC3, RET = 0xC9, CALL = 0xCD };
    return opcode < 0x40            ? OPCODE_NOP
           : opcode == (JMP | 0x08) ? JMP
           : opcode == (RET | 0x10) ? RET
                                    : CALL;
}

bool cpu8085_decode_undocumented(const Chip *chip, uint8_t *bytes, IsaInstruction *instruction) {
    if (!(chip->setup.part->features & FEATURE_8085)) {
        bytes[0] = alias_on_8080(bytes[0]);
        return isa_decode(chip->decoder, bytes, chip->pc, instruction);
    }
    return isa_decode(chip->undocumented_decoder, bytes, chip->pc, instruction);
}

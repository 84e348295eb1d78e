// The 7800 family's arithmetic. NEC has fifteen operations, each in up to eight forms that differ
// only in where the operands are. So there is one table of operations, one function that applies
// one to 8 or 16 bits, and one handler for each form. Increments, shifts, DAA, MUL and DIV follow.
#include "common/interp/cpu.h"
#include "common/interp/devices.h"
#include "common/interp/memory.h"

typedef enum { CALC_ADD, CALC_SUBTRACT, CALC_AND, CALC_OR, CALC_XOR } Calculation;

typedef enum {
    FORM_REGISTER,
    FORM_IMMEDIATE,
    FORM_POINTER,
    FORM_WORK,
    FORM_WORK_IMMEDIATE,
    FORM_PAIR,
    FORM_EXTENDED, // EA and a single register
    FORM_COUNT
} Form;

typedef struct {
    Calculation calculation;
    bool keeps;            // the result; otherwise it only sets flags
    uint8_t carry_in;      // PSW_CY if the carry takes part
    uint8_t extra;         // GTA subtracts one more
    uint8_t skip_if_set;   // a flag of the result
    uint8_t skip_if_clear; // likewise
    Mnemonic forms[FORM_COUNT];
} Operation;

#define NONE MN_COUNT

// clang-format off
static const Operation operations[] = {
    {CALC_ADD,      true,  0,      0, 0,      0,      {MN_ADD, MN_ADI, MN_ADDX, MN_ADDW, NONE, MN_DADD, MN_EADD}},
    {CALC_ADD,      true,  PSW_CY, 0, 0,      0,      {MN_ADC, MN_ACI, MN_ADCX, MN_ADCW, NONE, MN_DADC, NONE}},
    {CALC_ADD,      true,  0,      0, 0,      PSW_CY, {MN_ADDNC, MN_ADINC, MN_ADDNCX, MN_ADDNCW, NONE, MN_DADDNC, NONE}},
    {CALC_SUBTRACT, true,  0,      0, 0,      0,      {MN_SUB, MN_SUI, MN_SUBX, MN_SUBW, NONE, MN_DSUB, MN_ESUB}},
    {CALC_SUBTRACT, true,  PSW_CY, 0, 0,      0,      {MN_SBB, MN_SBI, MN_SBBX, MN_SBBW, NONE, MN_DSBB, NONE}},
    {CALC_SUBTRACT, true,  0,      0, 0,      PSW_CY, {MN_SUBNB, MN_SUINB, MN_SUBNBX, MN_SUBNBW, NONE, MN_DSUBNB, NONE}},
    {CALC_AND,      true,  0,      0, 0,      0,      {MN_ANA, MN_ANI, MN_ANAX, MN_ANAW, MN_ANIW, MN_DAN, NONE}},
    {CALC_OR,       true,  0,      0, 0,      0,      {MN_ORA, MN_ORI, MN_ORAX, MN_ORAW, MN_ORIW, MN_DOR, NONE}},
    {CALC_XOR,      true,  0,      0, 0,      0,      {MN_XRA, MN_XRI, MN_XRAX, MN_XRAW, NONE, MN_DXR, NONE}},
    {CALC_SUBTRACT, false, 0,      1, 0,      PSW_CY, {MN_GTA, MN_GTI, MN_GTAX, MN_GTAW, MN_GTIW, MN_DGT, NONE}},
    {CALC_SUBTRACT, false, 0,      0, PSW_CY, 0,      {MN_LTA, MN_LTI, MN_LTAX, MN_LTAW, MN_LTIW, MN_DLT, NONE}},
    {CALC_SUBTRACT, false, 0,      0, 0,      PSW_Z,  {MN_NEA, MN_NEI, MN_NEAX, MN_NEAW, MN_NEIW, MN_DNE, NONE}},
    {CALC_SUBTRACT, false, 0,      0, PSW_Z,  0,      {MN_EQA, MN_EQI, MN_EQAX, MN_EQAW, MN_EQIW, MN_DEQ, NONE}},
    {CALC_AND,      false, 0,      0, 0,      PSW_Z,  {MN_ONA, MN_ONI, MN_ONAX, MN_ONAW, MN_ONIW, MN_DON, NONE}},
    {CALC_AND,      false, 0,      0, PSW_Z,  0,      {MN_OFFA, MN_OFFI, MN_OFFAX, MN_OFFAW, MN_OFFIW, MN_DOFF, NONE}},
};
// clang-format on

// Sets the flags, and returns what the left operand becomes. HC is from bit 3 at either width.
static inline unsigned apply(Chip *chip, const Op *op, unsigned a, unsigned b, unsigned bits) {
    const Operation *operation = &operations[op->rule];
    unsigned psw = chip->psw & (PSW_HC | PSW_CY);
    unsigned result;
    if (operation->calculation <= CALC_SUBTRACT) {
        unsigned amount = b + (psw & operation->carry_in) + operation->extra;
        result = operation->calculation == CALC_ADD ? a + amount : a - amount;
        psw = ((a ^ b ^ result) & PSW_HC) | (result >> bits & PSW_CY);
    } else if (operation->calculation == CALC_AND) {
        result = a & b;
    } else {
        result = operation->calculation == CALC_OR ? a | b : a ^ b;
    }
    psw |= result & ((1U << bits) - 1) ? 0 : PSW_Z;
    psw |= (psw & operation->skip_if_set) | (~psw & operation->skip_if_clear) ? PSW_SK : 0;
    chip->psw = (uint8_t)psw;
    return operation->keeps ? result : a;
}

static void on_registers(Chip *chip, const Op *op) {
    chip->r[op->x] = (uint8_t)apply(chip, op, chip->r[op->x], chip->r[op->y], 8);
}

static void on_immediate(Chip *chip, const Op *op) {
    chip->r[op->x] = (uint8_t)apply(chip, op, chip->r[op->x], op->value, 8);
}

static void on_pointer(Chip *chip, const Op *op) {
    uint8_t operand = memory_read(chip, cpu7800_step_pointer(chip, op));
    chip->r[R_A] = (uint8_t)apply(chip, op, chip->r[R_A], operand, 8);
}

static void on_work(Chip *chip, const Op *op) {
    uint8_t operand = memory_read(chip, cpu7800_work_address(chip, op));
    chip->r[R_A] = (uint8_t)apply(chip, op, chip->r[R_A], operand, 8);
}

static void on_work_immediate(Chip *chip, const Op *op) {
    unsigned address = cpu7800_work_address(chip, op);
    unsigned result = apply(chip, op, memory_read(chip, address), op->y, 8);
    if (operations[op->rule].keeps) {
        memory_write(chip, address, result);
    }
}

static void on_special(Chip *chip, const Op *op) {
    unsigned result = apply(chip, op, devices_read(chip, (Register)op->x), op->value, 8);
    if (operations[op->rule].keeps) {
        devices_write(chip, (Register)op->x, (uint8_t)result);
    }
}

static void on_pair(Chip *chip, const Op *op) {
    pair_set(chip, R_EA, apply(chip, op, pair_get(chip, R_EA), pair_get(chip, op->y), 16));
}

static void on_extended(Chip *chip, const Op *op) {
    pair_set(chip, R_EA, apply(chip, op, pair_get(chip, R_EA), chip->r[op->y], 16));
}

static void translate_form(const IsaInstruction *instruction, Form form, Op *op) {
    static Handler *const handlers[FORM_COUNT] = {
        on_registers, on_immediate, on_pointer, on_work, on_work_immediate, on_pair, on_extended};
    const IsaArgument *first = &instruction->arguments[0];
    const IsaArgument *second = &instruction->arguments[1];
    op->run = handlers[form];
    op->x = cpu_register(first->name);
    op->y = form == FORM_PAIR ? cpu_pair(second->name) : cpu_register(second->name);
    op->value = (uint8_t)(form == FORM_IMMEDIATE ? second : first)->value;
    if (form == FORM_IMMEDIATE && op->x == R_COUNT) {
        op->run = on_special;
        op->x = (uint8_t)first->name;
    } else if (form == FORM_POINTER) {
        cpu7800_translate_pointer(first, op);
    } else if (form == FORM_WORK_IMMEDIATE) {
        op->y = (uint8_t)second->value;
    }
}

static bool translate_operation(const IsaInstruction *instruction, Op *op) {
    for (size_t rule = 0; rule < COUNT_OF(operations); rule++) {
        for (Form form = 0; form < FORM_COUNT; form++) {
            if (operations[rule].forms[form] == instruction->mnemonic) {
                op->rule = (uint8_t)rule;
                translate_form(instruction, form, op);
                return true;
            }
        }
    }
    return false;
}

// ---- Increments: `rule` is 1 or -1. The carry out goes to SK, not to CY.

static uint8_t count(Chip *chip, const Op *op, unsigned old) {
    unsigned result = old + (unsigned)(int8_t)op->rule;
    chip->psw = (uint8_t)((chip->psw & PSW_CY) | ((old ^ result) & PSW_HC) |
                          (result & 0xFF ? 0 : PSW_Z) | (result > 0xFF ? PSW_SK : 0));
    return (uint8_t)result;
}

static void count_register(Chip *chip, const Op *op) {
    chip->r[op->x] = count(chip, op, chip->r[op->x]);
}

static void count_work(Chip *chip, const Op *op) {
    unsigned address = cpu7800_work_address(chip, op);
    memory_write(chip, address, count(chip, op, memory_read(chip, address)));
}

// ---- Shifts: `rule` is a set of these.

enum { SHIFT_RIGHT = 0, SHIFT_LEFT = 1, SHIFT_ROTATES = 2, SHIFT_SKIPS = 4 };

static unsigned shift(Chip *chip, const Op *op, unsigned old, unsigned top_bit) {
    unsigned in = op->rule & SHIFT_ROTATES ? chip->psw & PSW_CY : 0;
    unsigned out = op->rule & SHIFT_LEFT ? old >> top_bit : old & 1;
    chip->psw = (uint8_t)((chip->psw & ~(unsigned)PSW_CY) | out);
    cpu7800_skip_if(chip, out && op->rule & SHIFT_SKIPS);
    return op->rule & SHIFT_LEFT ? old << 1 | in : old >> 1 | in << top_bit;
}

static void shift_register(Chip *chip, const Op *op) {
    chip->r[op->x] = (uint8_t)shift(chip, op, chip->r[op->x], 7);
}

static void shift_extended(Chip *chip, const Op *op) {
    pair_set(chip, R_EA, shift(chip, op, pair_get(chip, R_EA), 15));
}

// RLD and RRD rotate three digits: A's low one and the two at (HL).
static void rotate_digits(Chip *chip, const Op *op) {
    unsigned address = pair_get(chip, R_HL);
    unsigned digits = (chip->r[R_A] & 0x0FU) << 8 | memory_read(chip, address);
    digits = op->rule & SHIFT_LEFT ? digits << 4 | digits >> 8 : digits >> 4 | digits << 8;
    chip->r[R_A] = (uint8_t)((chip->r[R_A] & 0xF0U) | (digits >> 8 & 0x0F));
    memory_write(chip, address, digits);
}

// ---- The rest

static void adjust_decimal(Chip *chip, const Op *op) {
    (void)op;
    unsigned a = chip->r[R_A];
    unsigned carry = chip->psw & PSW_CY;
    bool half_carry = chip->psw & PSW_HC;
    bool low_over = (a & 0x0F) > 9;
    unsigned highest_digit = low_over && !half_carry ? 8 : 9;
    unsigned amount =
        (low_over || half_carry ? 0x06 : 0) | (carry || a >> 4 > highest_digit ? 0x60 : 0);
    unsigned result = a + amount;
    chip->r[R_A] = (uint8_t)result;
    chip->psw = (uint8_t)(carry | result >> 8 | ((a ^ amount ^ result) & PSW_HC) |
                          (result & 0xFF ? 0 : PSW_Z));
}

static void negate(Chip *chip, const Op *op) {
    (void)op;
    chip->r[R_A] = (uint8_t)-chip->r[R_A];
}

static void set_carry(Chip *chip, const Op *op) {
    chip->psw = (uint8_t)((chip->psw & ~PSW_CY) | op->rule);
}

static void multiply(Chip *chip, const Op *op) {
    pair_set(chip, R_EA, (unsigned)chip->r[R_A] * chip->r[op->x]);
}

static void divide(Chip *chip, const Op *op) {
    unsigned dividend = pair_get(chip, R_EA);
    unsigned divisor = chip->r[op->x];
    pair_set(chip, R_EA, divisor ? dividend / divisor : 0xFFFF);
    chip->r[op->x] = (uint8_t)(divisor ? dividend % divisor : dividend);
}

static const struct {
    Handler *run;
    uint8_t rule;
    Register implied; // the operand, if the mnemonic names it
} others[MN_COUNT] = {
    [MN_INR] = {count_register, 1, REG_NONE},
    [MN_DCR] = {count_register, 0xFF, REG_NONE},
    [MN_INRW] = {count_work, 1, REG_NONE},
    [MN_DCRW] = {count_work, 0xFF, REG_NONE},
    [MN_RLL] = {shift_register, SHIFT_LEFT | SHIFT_ROTATES, REG_NONE},
    [MN_RLR] = {shift_register, SHIFT_RIGHT | SHIFT_ROTATES, REG_NONE},
    [MN_SLL] = {shift_register, SHIFT_LEFT, REG_NONE},
    [MN_SLR] = {shift_register, SHIFT_RIGHT, REG_NONE},
    [MN_SLLC] = {shift_register, SHIFT_LEFT | SHIFT_SKIPS, REG_NONE},
    [MN_SLRC] = {shift_register, SHIFT_RIGHT | SHIFT_SKIPS, REG_NONE},
    [MN_RAL] = {shift_register, SHIFT_LEFT | SHIFT_ROTATES, REG_A},
    [MN_RAR] = {shift_register, SHIFT_RIGHT | SHIFT_ROTATES, REG_A},
    [MN_RCL] = {shift_register, SHIFT_LEFT | SHIFT_ROTATES, REG_C},
    [MN_RCR] = {shift_register, SHIFT_RIGHT | SHIFT_ROTATES, REG_C},
    [MN_SHAL] = {shift_register, SHIFT_LEFT, REG_A},
    [MN_SHAR] = {shift_register, SHIFT_RIGHT, REG_A},
    [MN_SHCL] = {shift_register, SHIFT_LEFT, REG_C},
    [MN_SHCR] = {shift_register, SHIFT_RIGHT, REG_C},
    [MN_DRLL] = {shift_extended, SHIFT_LEFT | SHIFT_ROTATES, REG_NONE},
    [MN_DRLR] = {shift_extended, SHIFT_RIGHT | SHIFT_ROTATES, REG_NONE},
    [MN_DSLL] = {shift_extended, SHIFT_LEFT, REG_NONE},
    [MN_DSLR] = {shift_extended, SHIFT_RIGHT, REG_NONE},
    [MN_RLD] = {rotate_digits, SHIFT_LEFT, REG_NONE},
    [MN_RRD] = {rotate_digits, SHIFT_RIGHT, REG_NONE},
    [MN_DAA] = {adjust_decimal, 0, REG_NONE},
    [MN_NEGA] = {negate, 0, REG_NONE},
    [MN_STC] = {set_carry, PSW_CY, REG_NONE},
    [MN_CLC] = {set_carry, 0, REG_NONE},
    [MN_MUL] = {multiply, 0, REG_NONE},
    [MN_DIV] = {divide, 0, REG_NONE},
};

bool alu7800_translate(const IsaInstruction *instruction, Op *op) {
    Mnemonic mnemonic = instruction->mnemonic;
    if (!others[mnemonic].run) {
        return translate_operation(instruction, op);
    }
    Register implied = others[mnemonic].implied;
    op->run = others[mnemonic].run;
    op->rule = others[mnemonic].rule;
    op->x = cpu_register(implied != REG_NONE ? implied : instruction->arguments[0].name);
    op->value = (uint16_t)instruction->arguments[0].value;
    return true;
}

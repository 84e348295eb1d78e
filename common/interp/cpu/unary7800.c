// The 7800 family's arithmetic that names one operand or none: increments, shifts, DAA, MUL and the
// like. op.h explains the notation.
#include "common/interp/cpu/cpu7800.h"

// ---- Increments

// Adds 1 or -1. The carry or borrow goes to SK, and CY stays as it is.
static inline uint8_t count(Chip *chip, unsigned old, int amount) {
    unsigned result = old + (unsigned)amount;
    chip->psw = (uint8_t)((chip->psw & PSW_CY) | cpu7800_half_carry_flag(old, 1, result) |
                          cpu7800_zero_flag(result, 8));
    cpu7800_skip_if(chip, result > UINT8_MAX);
    return (uint8_t)result;
}

// INR r2
// (r2) <- (r2) + 1. Flags: Z, HC. Skip: carry
static HANDLER(increment_register) {
    chip->r[op->r] = count(chip, chip->r[op->r], 1);
}

// DCR r2
// (r2) <- (r2) - 1. Flags: Z, HC. Skip: borrow
static HANDLER(decrement_register) {
    chip->r[op->r] = count(chip, chip->r[op->r], -1);
}

// INRW wa
// ((V).(wa)) <- ((V).(wa)) + 1. Flags: Z, HC. Skip: carry
static HANDLER(increment_work) {
    unsigned address = cpu7800_work_address(chip, op);
    memory_write(chip, address, count(chip, memory_read(chip, address), 1));
}

// DCRW wa
// ((V).(wa)) <- ((V).(wa)) - 1. Flags: Z, HC. Skip: borrow
static HANDLER(decrement_work) {
    unsigned address = cpu7800_work_address(chip, op);
    memory_write(chip, address, count(chip, memory_read(chip, address), -1));
}

// INX rp; INX EA
// (rp) <- (rp) + 1
static HANDLER(increment_pair) {
    pair_set(chip, op->rp, pair_get(chip, op->rp) + 1U);
}

// DCX rp; DCX EA
// (rp) <- (rp) - 1
static HANDLER(decrement_pair) {
    pair_set(chip, op->rp, pair_get(chip, op->rp) - 1U);
}

// DCX SP, which makes room on the stack
static HANDLER(decrement_sp) {
    decrement_pair_effect(chip, op);
    memory_note_depth(chip, pair_get(chip, R_SP));
}

// ---- Shifts. Their comments show the way that the bits move.

// CY is bit 0 of PSW, so it is its own value, 0 or 1.
static inline unsigned carry(const Chip *chip) {
    return chip->psw & PSW_CY;
}

static inline void set_carry_to(Chip *chip, unsigned bit) {
    chip->psw = (uint8_t)((chip->psw & ~(unsigned)PSW_CY) | bit);
}

// These shift a value that is so many bits wide. `in` fills the gap, and CY takes what falls out.
static inline unsigned left(Chip *chip, unsigned value, unsigned bits, unsigned in) {
    set_carry_to(chip, value >> (bits - 1));
    return value << 1 | in;
}

static inline unsigned right(Chip *chip, unsigned value, unsigned bits, unsigned in) {
    set_carry_to(chip, value & 1);
    return value >> 1 | in << (bits - 1);
}

// RLL r2; RAL; RCL
// (CY) <- (r2) <- (CY). Flags: CY
static HANDLER(rotate_left) {
    chip->r[op->r] = (uint8_t)left(chip, chip->r[op->r], 8, carry(chip));
}

// RLR r2; RAR; RCR
// (CY) -> (r2) -> (CY). Flags: CY
static HANDLER(rotate_right) {
    chip->r[op->r] = (uint8_t)right(chip, chip->r[op->r], 8, carry(chip));
}

// SLL r2; SHAL; SHCL
// (CY) <- (r2) <- 0. Flags: CY
static HANDLER(shift_left) {
    chip->r[op->r] = (uint8_t)left(chip, chip->r[op->r], 8, 0);
}

// SLR r2; SHAR; SHCR
// 0 -> (r2) -> (CY). Flags: CY
static HANDLER(shift_right) {
    chip->r[op->r] = (uint8_t)right(chip, chip->r[op->r], 8, 0);
}

// SLLC r2
// (CY) <- (r2) <- 0. Flags: CY. Skip: carry
static HANDLER(shift_left_and_skip) {
    chip->r[op->r] = (uint8_t)left(chip, chip->r[op->r], 8, 0);
    cpu7800_skip_if(chip, carry(chip));
}

// SLRC r2
// 0 -> (r2) -> (CY). Flags: CY. Skip: carry
static HANDLER(shift_right_and_skip) {
    chip->r[op->r] = (uint8_t)right(chip, chip->r[op->r], 8, 0);
    cpu7800_skip_if(chip, carry(chip));
}

// DRLL EA
// (CY) <- (EA) <- (CY). Flags: CY
static HANDLER(rotate_ea_left) {
    (void)op;
    pair_set(chip, R_EA, left(chip, pair_get(chip, R_EA), 16, carry(chip)));
}

// DRLR EA
// (CY) -> (EA) -> (CY). Flags: CY
static HANDLER(rotate_ea_right) {
    (void)op;
    pair_set(chip, R_EA, right(chip, pair_get(chip, R_EA), 16, carry(chip)));
}

// DSLL EA
// (CY) <- (EA) <- 0. Flags: CY
static HANDLER(shift_ea_left) {
    (void)op;
    pair_set(chip, R_EA, left(chip, pair_get(chip, R_EA), 16, 0));
}

// DSLR EA
// 0 -> (EA) -> (CY). Flags: CY
static HANDLER(shift_ea_right) {
    (void)op;
    pair_set(chip, R_EA, right(chip, pair_get(chip, R_EA), 16, 0));
}

// ---- Decimal digits

enum { LOW_DIGIT = 0x0F, HIGH_DIGIT = 0xF0 };

// RLD
// (A3-0) <- ((HL))7-4, ((HL))7-4 <- ((HL))3-0, ((HL))3-0 <- (A3-0)
static HANDLER(rotate_digits_left) {
    (void)op;
    unsigned a = chip->r[R_A];
    unsigned m = memory_read(chip, pair_get(chip, R_HL));
    chip->r[R_A] = (uint8_t)((a & HIGH_DIGIT) | m >> 4);
    memory_write(chip, pair_get(chip, R_HL), (m & LOW_DIGIT) << 4 | (a & LOW_DIGIT));
}

// RRD
// (A3-0) <- ((HL))3-0, ((HL))3-0 <- ((HL))7-4, ((HL))7-4 <- (A3-0)
static HANDLER(rotate_digits_right) {
    (void)op;
    unsigned a = chip->r[R_A];
    unsigned m = memory_read(chip, pair_get(chip, R_HL));
    chip->r[R_A] = (uint8_t)((a & HIGH_DIGIT) | (m & LOW_DIGIT));
    memory_write(chip, pair_get(chip, R_HL), (a & LOW_DIGIT) << 4 | m >> 4);
}

// DAA
// (A) <- (A) + 00H, 06H, 60H or 66H. Flags: Z, HC, CY, which is set but never cleared
//
//     HC   low digit   adds   and 60H too, if CY = 1 or the high digit is above
//     0    0-9         00H    9
//     0    A-F         06H    8
//     1    any         06H    9
static HANDLER(adjust_decimal) {
    (void)op;
    unsigned a = chip->r[R_A];
    bool half_carry = chip->psw & PSW_HC;
    bool low_is_over = (a & LOW_DIGIT) > 9;
    unsigned highest_digit = low_is_over && !half_carry ? 8 : 9;
    unsigned low_amount = low_is_over || half_carry ? 0x06 : 0;
    unsigned high_amount = carry(chip) || a >> 4 > highest_digit ? 0x60 : 0;
    unsigned result = a + low_amount + high_amount;
    chip->r[R_A] = (uint8_t)result;
    chip->psw =
        (uint8_t)(carry(chip) | result >> 8 | cpu7800_half_carry_flag(a, low_amount, result) |
                  cpu7800_zero_flag(result, 8));
}

// ---- The rest

// NEGA
// (A) <- 0 - (A)
static HANDLER(negate) {
    (void)op;
    chip->r[R_A] = (uint8_t)-chip->r[R_A];
}

// STC
// Flags: CY <- 1
static HANDLER(set_carry) {
    (void)op;
    set_carry_to(chip, 1);
}

// CLC
// Flags: CY <- 0
static HANDLER(clear_carry) {
    (void)op;
    set_carry_to(chip, 0);
}

// MUL r2
// (EA) <- (A) * (r2)
static HANDLER(multiply) {
    pair_set(chip, R_EA, (unsigned)chip->r[R_A] * chip->r[op->r]);
}

// DIV r2
// (EA) <- (EA) / (r2), (r2) <- the remainder. By 0: (EA) <- 0FFFFH, (r2) <- the old (EAL)
static HANDLER(divide) {
    unsigned dividend = pair_get(chip, R_EA);
    unsigned divisor = chip->r[op->r];
    if (divisor == 0) {
        pair_set(chip, R_EA, 0xFFFF);
        chip->r[op->r] = (uint8_t)dividend;
    } else {
        pair_set(chip, R_EA, dividend / divisor);
        chip->r[op->r] = (uint8_t)(dividend % divisor);
    }
}

// ---- Translation

static const struct {
    OpHandler *run;
    Register implied; // the operand, if the mnemonic names it
} handlers[MN_COUNT] = {
    [MN_INR] = {increment_register, REG_NONE},
    [MN_DCR] = {decrement_register, REG_NONE},
    [MN_INRW] = {increment_work, REG_NONE},
    [MN_DCRW] = {decrement_work, REG_NONE},
    [MN_INX] = {increment_pair, REG_NONE},
    [MN_DCX] = {decrement_pair, REG_NONE},
    [MN_RLL] = {rotate_left, REG_NONE},
    [MN_RLR] = {rotate_right, REG_NONE},
    [MN_SLL] = {shift_left, REG_NONE},
    [MN_SLR] = {shift_right, REG_NONE},
    [MN_SLLC] = {shift_left_and_skip, REG_NONE},
    [MN_SLRC] = {shift_right_and_skip, REG_NONE},
    [MN_RAL] = {rotate_left, REG_A},
    [MN_RAR] = {rotate_right, REG_A},
    [MN_RCL] = {rotate_left, REG_C},
    [MN_RCR] = {rotate_right, REG_C},
    [MN_SHAL] = {shift_left, REG_A},
    [MN_SHAR] = {shift_right, REG_A},
    [MN_SHCL] = {shift_left, REG_C},
    [MN_SHCR] = {shift_right, REG_C},
    [MN_DRLL] = {rotate_ea_left, REG_NONE},
    [MN_DRLR] = {rotate_ea_right, REG_NONE},
    [MN_DSLL] = {shift_ea_left, REG_NONE},
    [MN_DSLR] = {shift_ea_right, REG_NONE},
    [MN_RLD] = {rotate_digits_left, REG_NONE},
    [MN_RRD] = {rotate_digits_right, REG_NONE},
    [MN_DAA] = {adjust_decimal, REG_NONE},
    [MN_NEGA] = {negate, REG_NONE},
    [MN_STC] = {set_carry, REG_NONE},
    [MN_CLC] = {clear_carry, REG_NONE},
    [MN_MUL] = {multiply, REG_NONE},
    [MN_DIV] = {divide, REG_NONE},
};

bool unary7800_translate(const IsaInstruction *instruction, Op *op) {
    OpHandler *run = handlers[instruction->mnemonic].run;
    Register implied = handlers[instruction->mnemonic].implied;
    if (run == NULL) {
        return false;
    }
    // B, D and H name a register or a pair, and the handler knows which it takes.
    Register operand = implied != REG_NONE ? implied : instruction->arguments[0].name;
    if (instruction->mnemonic == MN_DCX && operand == REG_SP) {
        run = decrement_sp;
    }
    *op = (Op){.run = run, .r = registers_single(operand), .rp = registers_pair(operand)};
    return true;
}

// The instructions of the 8080 and 8085 that set flags. The 8085's undocumented V and K are always
// worked out; on the 8080 they are hidden where the flag byte is read.
#include "common/interp/cpu/shared.h"
#include "common/interp/memory.h"

// S, Z and P for each result, and K as it is without an overflow.
#define ODD(n)                                                                                     \
    (((n) ^ (n) >> 1 ^ (n) >> 2 ^ (n) >> 3 ^ (n) >> 4 ^ (n) >> 5 ^ (n) >> 6 ^ (n) >> 7) & 1)
#define ROW_1(n) ((n)&0x80 ? F85_S | F85_K : 0) | ((n) ? 0 : F85_Z) | (ODD(n) ? 0 : F85_P)
#define ROW_4(n) ROW_1(n), ROW_1((n) + 1), ROW_1((n) + 2), ROW_1((n) + 3)
#define ROW_16(n) ROW_4(n), ROW_4((n) + 4), ROW_4((n) + 8), ROW_4((n) + 12)
#define ROW_64(n) ROW_16(n), ROW_16((n) + 16), ROW_16((n) + 32), ROW_16((n) + 48)
static const uint8_t result_flags[256] = {ROW_64(0), ROW_64(64), ROW_64(128), ROW_64(192)};

// AC, CY and what an overflow changes, by the carries into bits 4 to 8 of a sum.
#define CARRIES_1(n)                                                                               \
    ((n)&1 ? F85_AC : 0) | (n) >> 4 | (((n) >> 3 ^ (n) >> 4) & 1 ? F85_V | F85_K : 0)
#define CARRIES_4(n) CARRIES_1(n), CARRIES_1((n) + 1), CARRIES_1((n) + 2), CARRIES_1((n) + 3)
#define CARRIES_16(n) CARRIES_4(n), CARRIES_4((n) + 4), CARRIES_4((n) + 8), CARRIES_4((n) + 12)
static const uint8_t carry_flags[32] = {CARRIES_16(0), CARRIES_16(16)};

// All seven flags of `sum`, which is a + b with or without a carry.
static inline unsigned sum_flags(unsigned a, unsigned b, unsigned sum) {
    return result_flags[sum & 0xFF] ^ carry_flags[(a ^ b ^ sum) >> 4];
}

static inline void set_flags(Chip *chip, unsigned which, unsigned flags) {
    chip->flags_8085 = (uint8_t)((chip->flags_8085 & ~which) | (flags & which));
}

static inline uint8_t add(Chip *chip, unsigned a, unsigned b, unsigned carry) {
    unsigned sum = a + b + carry;
    chip->flags_8085 = (uint8_t)sum_flags(a, b, sum);
    return (uint8_t)sum;
}

// The chip adds the complement and inverts only CY, so AC is set when there is no borrow.
static inline uint8_t subtract(Chip *chip, unsigned a, unsigned b, unsigned borrow) {
    unsigned sum = a + (b ^ 0xFF) + (borrow ^ 1);
    chip->flags_8085 = (uint8_t)(sum_flags(a, b ^ 0xFF, sum) ^ F85_CY);
    return (uint8_t)sum;
}

static inline uint8_t logic(Chip *chip, unsigned result, unsigned half_carry) {
    chip->flags_8085 = (uint8_t)(result_flags[result] | half_carry);
    return (uint8_t)result;
}

// ---- The eight operations on A. `rule` is F85_AC on the 8085, whose AND always sets that flag.

#define OPERATION(name, expression)                                                                \
    static inline void name(Chip *chip, const Op *op, unsigned b) {                                \
        (void)op;                                                                                  \
        unsigned a = chip->r[R_A];                                                                 \
        chip->r[R_A] = (uint8_t)(expression);                                                      \
    }                                                                                              \
    static HANDLER(name##_register) {                                                              \
        name(chip, op, chip->r[op->x]);                                                            \
    }                                                                                              \
    static HANDLER(name##_memory) {                                                                \
        name(chip, op, chip->memory[pair_get(chip, R_HL)]);                                        \
    }                                                                                              \
    static HANDLER(name##_value) {                                                                 \
        name(chip, op, op->value);                                                                 \
    }

OPERATION(do_add, add(chip, a, b, 0))
OPERATION(do_adc, add(chip, a, b, chip->flags_8085 &F85_CY))
OPERATION(do_sub, subtract(chip, a, b, 0))
OPERATION(do_sbb, subtract(chip, a, b, chip->flags_8085 &F85_CY))
OPERATION(do_ana, logic(chip, (a & b), ((a | b) << 1 & F85_AC) | op->rule))
OPERATION(do_xra, logic(chip, a ^ b, 0))
OPERATION(do_ora, logic(chip, a | b, 0))
OPERATION(do_cmp, (subtract(chip, a, b, 0), a))

// ---- Increments: `value` is 1 or 0FFFFH.

static inline uint8_t count(Chip *chip, const Op *op, unsigned old) {
    unsigned amount = op->value & 0xFFU;
    set_flags(chip, F85_ALL & ~F85_CY, sum_flags(old, amount, old + amount));
    return (uint8_t)(old + amount);
}

static HANDLER(count_register) {
    chip->r[op->x] = count(chip, op, chip->r[op->x]);
}

static HANDLER(count_memory) {
    uint16_t address = pair_get(chip, R_HL);
    memory_write(chip, address, count(chip, op, chip->memory[address]));
}

static HANDLER(count_pair) {
    unsigned result = pair_get(chip, op->y) + (unsigned)(int16_t)op->value;
    pair_set(chip, op->y, result);
    set_flags(chip, F85_K, result > 0xFFFF ? F85_K : 0);
}

// ---- Pairs

static HANDLER(add_pair) {
    unsigned a = pair_get(chip, R_HL);
    unsigned b = pair_get(chip, op->y);
    pair_set(chip, R_HL, a + b);
    set_flags(chip, F85_CY | F85_V | F85_K, sum_flags(a >> 8, b >> 8, (a + b) >> 8));
}

static HANDLER(subtract_pair) {
    (void)op;
    uint8_t low = subtract(chip, chip->r[R_L], chip->r[R_C], 0);
    uint8_t high = subtract(chip, chip->r[R_H], chip->r[R_B], chip->flags_8085 & F85_CY);
    pair_set(chip, R_HL, (unsigned)high << 8 | low);
    set_flags(chip, F85_Z, high || low ? 0 : F85_Z);
}

static HANDLER(halve_hl) {
    (void)op;
    unsigned old = pair_get(chip, R_HL);
    pair_set(chip, R_HL, old >> 1 | (old & 0x8000));
    set_flags(chip, F85_CY, old);
}

static HANDLER(rotate_de) {
    (void)op;
    unsigned old = pair_get(chip, R_DE);
    pair_set(chip, R_DE, old << 1 | (chip->flags_8085 & F85_CY));
    set_flags(chip, F85_CY | F85_V, sum_flags(0, 0, old >> 7));
}

// ---- The rest. A rotation goes through the carry if `value` is set.

static HANDLER(rotate_left) {
    unsigned a = chip->r[R_A];
    chip->r[R_A] = (uint8_t)(a << 1 | (op->value ? chip->flags_8085 & F85_CY : a >> 7));
    set_flags(chip, F85_CY | F85_V | F85_K, sum_flags(a, a, a + a));
}

static HANDLER(rotate_right) {
    unsigned a = chip->r[R_A];
    chip->r[R_A] = (uint8_t)(a >> 1 | (op->value ? chip->flags_8085 : a) << 7);
    set_flags(chip, F85_CY | F85_V, a & F85_CY);
}

static HANDLER(adjust_decimal) {
    (void)op;
    unsigned a = chip->r[R_A];
    bool low = chip->flags_8085 & F85_AC || (a & 0x0F) > 9;
    bool high = chip->flags_8085 & F85_CY || a > 0x99;
    chip->r[R_A] = add(chip, a, (low ? 0x06U : 0) | (high ? 0x60U : 0), 0);
    set_flags(chip, F85_CY, high);
}

static HANDLER(set_carry) {
    (void)op;
    chip->flags_8085 |= F85_CY;
}

static HANDLER(invert_carry) {
    (void)op;
    chip->flags_8085 ^= F85_CY;
}

static const struct {
    Handler *run;
    Handler *run_on_memory;
    uint16_t value; // unless the instruction has one
} forms[MN_COUNT] = {
    [MN_ADD] = {do_add_register, do_add_memory, 0},
    [MN_ADC] = {do_adc_register, do_adc_memory, 0},
    [MN_SUB] = {do_sub_register, do_sub_memory, 0},
    [MN_SBB] = {do_sbb_register, do_sbb_memory, 0},
    [MN_ANA] = {do_ana_register, do_ana_memory, 0},
    [MN_XRA] = {do_xra_register, do_xra_memory, 0},
    [MN_ORA] = {do_ora_register, do_ora_memory, 0},
    [MN_CMP] = {do_cmp_register, do_cmp_memory, 0},
    [MN_ADI] = {do_add_value, NULL, 0},
    [MN_ACI] = {do_adc_value, NULL, 0},
    [MN_SUI] = {do_sub_value, NULL, 0},
    [MN_SBI] = {do_sbb_value, NULL, 0},
    [MN_ANI] = {do_ana_value, NULL, 0},
    [MN_XRI] = {do_xra_value, NULL, 0},
    [MN_ORI] = {do_ora_value, NULL, 0},
    [MN_CPI] = {do_cmp_value, NULL, 0},
    [MN_INR] = {count_register, count_memory, 1},
    [MN_DCR] = {count_register, count_memory, 0xFFFF},
    [MN_INX] = {count_pair, NULL, 1},
    [MN_DCX] = {count_pair, NULL, 0xFFFF},
    [MN_DAD] = {add_pair, NULL, 0},
    [MN_DSUB] = {subtract_pair, NULL, 0},
    [MN_ARHL] = {halve_hl, NULL, 0},
    [MN_RDEL] = {rotate_de, NULL, 0},
    [MN_RLC] = {rotate_left, NULL, false},
    [MN_RAL] = {rotate_left, NULL, true},
    [MN_RRC] = {rotate_right, NULL, false},
    [MN_RAR] = {rotate_right, NULL, true},
    [MN_DAA] = {adjust_decimal, NULL, 0},
    [MN_STC] = {set_carry, NULL, 0},
    [MN_CMC] = {invert_carry, NULL, 0},
};

bool alu8085_translate(const Chip *chip, const IsaInstruction *instruction, Op *op) {
    const IsaArgument *first = &instruction->arguments[0];
    Mnemonic mnemonic = instruction->mnemonic;
    op->run = first->name == REG_M ? forms[mnemonic].run_on_memory : forms[mnemonic].run;
    op->x = cpu_register(first->name);
    op->y = cpu_pair(first->name);
    op->value = first->slot.field == FIELD_BYTE ? (uint8_t)first->value : forms[mnemonic].value;
    op->rule = chip->setup.part->features & FEATURE_8085 ? F85_AC : 0;
    return op->run != NULL;
}

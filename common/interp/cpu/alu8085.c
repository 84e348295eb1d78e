// The instructions of the 8080 and 8085 that work out flags. The 8085's V and K always are; on the
// 8080 they are hidden where the flag byte is read. op.h explains the notation.
//
// A sum's flags come from two tables: one by its result, and one by its carries. Each bit of a sum
// is the XOR of the operands' bits and the carry into it, so a ^ b ^ sum is the carries.
// Take 7FH + 01H:
//
//     the result is 80H            S, and K as it would be without an overflow
//     7FH ^ 01H ^ 80H = 0FEH       a carry into bit 4: AC. None into bit 8: no CY.
//                                  One into bit 7 but not out of it: V, which inverts K
//     the XOR of the two entries   S, AC and V
#include "common/interp/cpu/cpu8085.h"

// ---- Flags

// Repeats a table's entry for n, n + 1 and so on.
#define TIMES_4(ENTRY, n) ENTRY(n), ENTRY((n) + 1), ENTRY((n) + 2), ENTRY((n) + 3)
#define TIMES_16(ENTRY, n)                                                                         \
    TIMES_4(ENTRY, n), TIMES_4(ENTRY, (n) + 4), TIMES_4(ENTRY, (n) + 8), TIMES_4(ENTRY, (n) + 12)
#define TIMES_64(ENTRY, n)                                                                         \
    TIMES_16(ENTRY, n), TIMES_16(ENTRY, (n) + 16), TIMES_16(ENTRY, (n) + 32),                      \
        TIMES_16(ENTRY, (n) + 48)

#define BIT(n, bit) ((n) >> (bit)&1)
#define IS_ODD(n)                                                                                  \
    (BIT(n, 0) ^ BIT(n, 1) ^ BIT(n, 2) ^ BIT(n, 3) ^ BIT(n, 4) ^ BIT(n, 5) ^ BIT(n, 6) ^ BIT(n, 7))
#define BY_RESULT(n)                                                                               \
    ((BIT(n, 7) ? F85_S | F85_K : 0) | ((n) == 0 ? F85_Z : 0) | (IS_ODD(n) ? 0 : F85_P))
static const uint8_t result_flags[256] = {TIMES_64(BY_RESULT, 0), TIMES_64(BY_RESULT, 64),
                                          TIMES_64(BY_RESULT, 128), TIMES_64(BY_RESULT, 192)};

// The index has the carries into bits 4 to 8.
#define CARRY_INTO(n, bit) BIT(n, (bit)-4)
#define BY_CARRIES(n)                                                                              \
    ((CARRY_INTO(n, 4) ? F85_AC : 0) | (CARRY_INTO(n, 8) ? F85_CY : 0) |                           \
     (CARRY_INTO(n, 7) != CARRY_INTO(n, 8) ? F85_V | F85_K : 0))
static const uint8_t carry_flags[32] = {TIMES_16(BY_CARRIES, 0), TIMES_16(BY_CARRIES, 16)};

// All seven flags of `sum`, which is the bytes a + b with or without a carry.
static inline unsigned sum_flags(unsigned a, unsigned b, unsigned sum) {
    assert((a ^ b ^ sum) >> 4 < COUNT_OF(carry_flags));
    return result_flags[sum & 0xFF] ^ carry_flags[(a ^ b ^ sum) >> 4];
}

// Takes the flags of `which` from `flags`, and leaves the others.
static inline void set_flags(Chip *chip, unsigned which, unsigned flags) {
    chip->flags_8085 = (uint8_t)((chip->flags_8085 & ~which) | (flags & which));
}

// CY is bit 0 of the flags, so it is its own value, 0 or 1.
static inline unsigned carry(const Chip *chip) {
    return chip->flags_8085 & F85_CY;
}

// These three set all the flags, and return the result.
static inline uint8_t add(Chip *chip, unsigned a, unsigned b, unsigned carry_in) {
    unsigned sum = a + b + carry_in;
    chip->flags_8085 = (uint8_t)sum_flags(a, b, sum);
    return (uint8_t)sum;
}

// The chip adds the complement and inverts only CY, so AC is set when there is no borrow.
static inline uint8_t subtract(Chip *chip, unsigned a, unsigned b, unsigned borrow) {
    unsigned sum = a + (b ^ 0xFF) + (borrow ^ 1);
    chip->flags_8085 = (uint8_t)(sum_flags(a, b ^ 0xFF, sum) ^ F85_CY);
    return (uint8_t)sum;
}

// CY <- 0, V <- 0, and AC as given.
static inline uint8_t logic(Chip *chip, unsigned result, unsigned ac) {
    chip->flags_8085 = (uint8_t)(result_flags[result] | ac);
    return (uint8_t)result;
}

// ---- The eight operations on A. Flags: all

// Makes an operation's handlers, in which b is (r), ((HL)) or byte.
#define THREE_FORMS(name)                                                                          \
    static HANDLER(name##_register) {                                                              \
        name(chip, chip->r[op->r]);                                                                \
    }                                                                                              \
    static HANDLER(name##_memory) {                                                                \
        (void)op;                                                                                  \
        name(chip, memory_read(chip, pair_get(chip, R_HL)));                                       \
    }                                                                                              \
    static HANDLER(name##_immediate) {                                                             \
        name(chip, op->byte);                                                                      \
    }

// ADD, ADI
// (A) <- (A) + b
static inline void add_to_a(Chip *chip, unsigned b) {
    chip->r[R_A] = add(chip, chip->r[R_A], b, 0);
}
THREE_FORMS(add_to_a)

// ADC, ACI
// (A) <- (A) + b + (CY)
static inline void add_with_carry(Chip *chip, unsigned b) {
    chip->r[R_A] = add(chip, chip->r[R_A], b, carry(chip));
}
THREE_FORMS(add_with_carry)

// SUB, SUI
// (A) <- (A) - b
static inline void subtract_from_a(Chip *chip, unsigned b) {
    chip->r[R_A] = subtract(chip, chip->r[R_A], b, 0);
}
THREE_FORMS(subtract_from_a)

// SBB, SBI
// (A) <- (A) - b - (CY)
static inline void subtract_with_borrow(Chip *chip, unsigned b) {
    chip->r[R_A] = subtract(chip, chip->r[R_A], b, carry(chip));
}
THREE_FORMS(subtract_with_borrow)

// ANA, ANI on the 8085
// (A) <- (A) and b. AC <- 1
static inline void and_8085(Chip *chip, unsigned b) {
    chip->r[R_A] = logic(chip, chip->r[R_A] & b, F85_AC);
}
THREE_FORMS(and_8085)

// ANA, ANI on the 8080
// (A) <- (A) and b. AC <- bit 3 of either operand
static inline void and_8080(Chip *chip, unsigned b) {
    unsigned a = chip->r[R_A];
    chip->r[R_A] = logic(chip, a & b, BIT(a | b, 3) ? F85_AC : 0);
}
THREE_FORMS(and_8080)

// XRA, XRI
// (A) <- (A) xor b. AC <- 0
static inline void exclusive_or(Chip *chip, unsigned b) {
    chip->r[R_A] = logic(chip, chip->r[R_A] ^ b, 0);
}
THREE_FORMS(exclusive_or)

// ORA, ORI
// (A) <- (A) or b. AC <- 0
static inline void inclusive_or(Chip *chip, unsigned b) {
    chip->r[R_A] = logic(chip, chip->r[R_A] | b, 0);
}
THREE_FORMS(inclusive_or)

// CMP, CPI
// (A) - b
static inline void compare(Chip *chip, unsigned b) {
    subtract(chip, chip->r[R_A], b, 0);
}
THREE_FORMS(compare)

// ---- Increments

// The chip counts down by adding 0FFH, and its flags are those of that sum.
enum { UP = 0x01, DOWN = 0xFF };

static inline uint8_t count(Chip *chip, unsigned old, unsigned amount) {
    set_flags(chip, F85_ALL & ~F85_CY, sum_flags(old, amount, old + amount));
    return (uint8_t)(old + amount);
}

// INR r
// (r) <- (r) + 1. Flags: all but CY
static HANDLER(increment_register) {
    chip->r[op->r] = count(chip, chip->r[op->r], UP);
}

// DCR r
// (r) <- (r) - 1. Flags: all but CY
static HANDLER(decrement_register) {
    chip->r[op->r] = count(chip, chip->r[op->r], DOWN);
}

// INR M
// ((HL)) <- ((HL)) + 1. Flags: all but CY
static HANDLER(increment_memory) {
    (void)op;
    uint16_t address = pair_get(chip, R_HL);
    memory_write(chip, address, count(chip, memory_read(chip, address), UP));
}

// DCR M
// ((HL)) <- ((HL)) - 1. Flags: all but CY
static HANDLER(decrement_memory) {
    (void)op;
    uint16_t address = pair_get(chip, R_HL);
    memory_write(chip, address, count(chip, memory_read(chip, address), DOWN));
}

// INX rp
// (rp) <- (rp) + 1. Flags: K <- whether it wrapped
static HANDLER(increment_pair) {
    unsigned old = pair_get(chip, op->rp);
    pair_set(chip, op->rp, old + 1);
    set_flags(chip, F85_K, old == UINT16_MAX ? F85_K : 0);
}

// DCX rp
// (rp) <- (rp) - 1. Flags: K <- whether it wrapped
static HANDLER(decrement_pair) {
    unsigned old = pair_get(chip, op->rp);
    pair_set(chip, op->rp, old - 1);
    set_flags(chip, F85_K, old == 0 ? F85_K : 0);
}

// DCX SP, which makes room on the stack
static HANDLER(decrement_sp) {
    decrement_pair_effect(chip, op);
    memory_note_depth(chip, pair_get(chip, R_SP));
}

// ---- Pairs

// DAD rp
// (HL) <- (HL) + (rp). Flags: CY, V, K, from the sum of the high bytes
static HANDLER(add_pair) {
    unsigned a = pair_get(chip, R_HL);
    unsigned b = pair_get(chip, op->rp);
    pair_set(chip, R_HL, a + b);
    set_flags(chip, F85_CY | F85_V | F85_K, sum_flags(a >> 8, b >> 8, (a + b) >> 8));
}

// DAD SP, with whose result SPHL may make room on the stack
static HANDLER(add_sp) {
    add_pair_effect(chip, op);
    chip->stack_usage.has_offset_sp = true;
    chip->stack_usage.offset_sp = pair_get(chip, R_HL);
}

// DSUB (undocumented)
// (HL) <- (HL) - (BC). Flags: Z from all 16 bits, the others from the high bytes
static HANDLER(subtract_bc) {
    (void)op;
    uint8_t low = subtract(chip, chip->r[R_L], chip->r[R_C], 0);
    uint8_t high = subtract(chip, chip->r[R_H], chip->r[R_B], carry(chip));
    pair_set(chip, R_HL, (unsigned)high << 8 | low);
    set_flags(chip, F85_Z, high == 0 && low == 0 ? F85_Z : 0);
}

// ---- Shifts. Their comments show the way that the bits move.

// ARHL (undocumented)
// (H7) -> (HL) -> (CY). Flags: CY
static HANDLER(shift_hl_right) {
    (void)op;
    unsigned old = pair_get(chip, R_HL);
    pair_set(chip, R_HL, old >> 1 | (old & 0x8000));
    set_flags(chip, F85_CY, BIT(old, 0));
}

// RDEL (undocumented)
// (CY) <- (DE) <- (CY). Flags: CY; V <- whether the sign changed
static HANDLER(rotate_de_left) {
    (void)op;
    unsigned old = pair_get(chip, R_DE);
    pair_set(chip, R_DE, old << 1 | carry(chip));
    set_flags(chip, F85_CY | F85_V, BIT(old, 15) | (BIT(old, 15) != BIT(old, 14) ? F85_V : 0));
}

// Flags: CY, V, K, as for (A) + (A)
static inline void shift_a_left(Chip *chip, unsigned in) {
    unsigned a = chip->r[R_A];
    chip->r[R_A] = (uint8_t)(a << 1 | in);
    set_flags(chip, F85_CY | F85_V | F85_K, sum_flags(a, a, a + a));
}

// Flags: CY; V <- 0
static inline void shift_a_right(Chip *chip, unsigned in) {
    unsigned a = chip->r[R_A];
    chip->r[R_A] = (uint8_t)(a >> 1 | in << 7);
    set_flags(chip, F85_CY | F85_V, BIT(a, 0));
}

// RLC
// (CY) <- (A) <- (A7). Flags: CY, V, K
static HANDLER(rotate_left) {
    (void)op;
    shift_a_left(chip, BIT(chip->r[R_A], 7));
}

// RAL
// (CY) <- (A) <- (CY). Flags: CY, V, K
static HANDLER(rotate_left_through_carry) {
    (void)op;
    shift_a_left(chip, carry(chip));
}

// RRC
// (A0) -> (A) -> (CY). Flags: CY, V
static HANDLER(rotate_right) {
    (void)op;
    shift_a_right(chip, BIT(chip->r[R_A], 0));
}

// RAR
// (CY) -> (A) -> (CY). Flags: CY, V
static HANDLER(rotate_right_through_carry) {
    (void)op;
    shift_a_right(chip, carry(chip));
}

// ---- The rest

// DAA
// (A) <- (A) + 00H, 06H, 60H or 66H. Flags: as for that sum, but CY <- whether 60H was added
static HANDLER(adjust_decimal) {
    (void)op;
    unsigned a = chip->r[R_A];
    unsigned low_amount = chip->flags_8085 & F85_AC || (a & 0x0F) > 9 ? 0x06 : 0;
    unsigned high_amount = carry(chip) || a > 0x99 ? 0x60 : 0;
    chip->r[R_A] = add(chip, a, low_amount + high_amount, 0);
    set_flags(chip, F85_CY, high_amount != 0 ? F85_CY : 0);
}

// STC
// Flags: CY <- 1
static HANDLER(set_carry) {
    (void)op;
    chip->flags_8085 |= F85_CY;
}

// CMC
// Flags: CY <- not (CY)
static HANDLER(invert_carry) {
    (void)op;
    chip->flags_8085 ^= F85_CY;
}

// ---- Translation

typedef struct {
    OpHandler *run;
    OpHandler *run_on_m; // if the operand can be M
} AluHandlers;

static const AluHandlers handlers[MN_COUNT] = {
    [MN_ADD] = {add_to_a_register, add_to_a_memory},
    [MN_ADI] = {add_to_a_immediate, NULL},
    [MN_ADC] = {add_with_carry_register, add_with_carry_memory},
    [MN_ACI] = {add_with_carry_immediate, NULL},
    [MN_SUB] = {subtract_from_a_register, subtract_from_a_memory},
    [MN_SUI] = {subtract_from_a_immediate, NULL},
    [MN_SBB] = {subtract_with_borrow_register, subtract_with_borrow_memory},
    [MN_SBI] = {subtract_with_borrow_immediate, NULL},
    [MN_ANA] = {and_8085_register, and_8085_memory},
    [MN_ANI] = {and_8085_immediate, NULL},
    [MN_XRA] = {exclusive_or_register, exclusive_or_memory},
    [MN_XRI] = {exclusive_or_immediate, NULL},
    [MN_ORA] = {inclusive_or_register, inclusive_or_memory},
    [MN_ORI] = {inclusive_or_immediate, NULL},
    [MN_CMP] = {compare_register, compare_memory},
    [MN_CPI] = {compare_immediate, NULL},
    [MN_INR] = {increment_register, increment_memory},
    [MN_DCR] = {decrement_register, decrement_memory},
    [MN_INX] = {increment_pair, NULL},
    [MN_DCX] = {decrement_pair, NULL},
    [MN_DAD] = {add_pair, NULL},
    [MN_DSUB] = {subtract_bc, NULL},
    [MN_ARHL] = {shift_hl_right, NULL},
    [MN_RDEL] = {rotate_de_left, NULL},
    [MN_RLC] = {rotate_left, NULL},
    [MN_RAL] = {rotate_left_through_carry, NULL},
    [MN_RRC] = {rotate_right, NULL},
    [MN_RAR] = {rotate_right_through_carry, NULL},
    [MN_DAA] = {adjust_decimal, NULL},
    [MN_STC] = {set_carry, NULL},
    [MN_CMC] = {invert_carry, NULL},
};

static AluHandlers handlers_for(const Part *part, Mnemonic mnemonic, Register operand) {
    if (operand == REG_SP && (mnemonic == MN_DCX || mnemonic == MN_DAD)) {
        return (AluHandlers){mnemonic == MN_DCX ? decrement_sp : add_sp, NULL};
    }
    if (part->features & FEATURE_8080 && mnemonic == MN_ANA) {
        return (AluHandlers){and_8080_register, and_8080_memory};
    }
    if (part->features & FEATURE_8080 && mnemonic == MN_ANI) {
        return (AluHandlers){and_8080_immediate, NULL};
    }
    return handlers[mnemonic];
}

bool alu8085_translate(const Chip *chip, const IsaInstruction *instruction, Op *op) {
    Register operand = instruction->arguments[0].name;
    AluHandlers found = handlers_for(chip->setup.part, instruction->mnemonic, operand);
    if (found.run == NULL) {
        return false;
    }
    // B, D and H name a register or a pair, and the handler knows which it takes.
    *op = (Op){.run = operand == REG_M ? found.run_on_m : found.run,
               .r = registers_single(operand),
               .rp = registers_pair(operand)};
    return true;
}

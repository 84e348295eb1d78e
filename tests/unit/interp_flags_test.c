// The results and flags of the arithmetic, for all operands, against plain arithmetic.
#include <string.h>

#include "common/interp/chip.h"
#include "tests/support/random.h"
#include "tests/support/sandbox.h"

enum { CY = 0x01, V = 0x02, P = 0x04, HC = 0x10, SK = 0x20, K = 0x20, Z = 0x40, S = 0x80 };

static Chip *chip_with(Sandbox *box, const char *cpu, const uint8_t *code, size_t size) {
    uint8_t *image = ARENA_ARRAY(box->arena, uint8_t, ADDRESS_SPACE);
    memcpy(image, code, size);
    return chip_new(box->arena, &(ChipSetup){.part = part_find(text_of(cpu)), .image = image});
}

// A chip with one instruction at address 0. Its operands are registers, or REG_NONE.
static Chip *chip_for(Sandbox *box, const char *cpu, Mnemonic mnemonic, Register first,
                      Register second) {
    const Part *part = part_find(text_of(cpu));
    IsaOperand operands[] = {{.name = first}, {.name = second}};
    IsaEncoding encoding;
    assert_true(isa_encode(part, mnemonic, operands,
                           (size_t)(first != REG_NONE) + (second != REG_NONE), &encoding));
    return chip_with(box, cpu, encoding.bytes, encoding.size);
}

static ChipRegisters step_from(Chip *chip, ChipRegisters start) {
    chip_set_registers(chip, &start);
    assert_int_equal(chip_run(chip, chip_states(chip) + 1), CHIP_LIMIT);
    return chip_registers(chip);
}

static void expect(Mnemonic mnemonic, int a, int b, int psw, int result, int flags,
                   int wanted_result, int wanted_flags) {
    assert_that(result == wanted_result && flags == wanted_flags,
                "%s of %X and %X with flags %02X gave %X and %02X, not %X and %02X",
                isa_mnemonic_name(mnemonic), a, b, psw, result, flags, wanted_result, wanted_flags);
}

// ---- The 7800 family

typedef enum {
    ADD,
    ADC,
    ADDNC,
    SUB,
    SBB,
    SUBNB,
    AND,
    OR,
    XOR,
    GT,
    LT,
    NE,
    EQ,
    ON,
    OFF,
    KINDS
} Kind;

static const Mnemonic on_bytes[KINDS] = {MN_ADD,   MN_ADC, MN_ADDNC, MN_SUB, MN_SBB,
                                         MN_SUBNB, MN_ANA, MN_ORA,   MN_XRA, MN_GTA,
                                         MN_LTA,   MN_NEA, MN_EQA,   MN_ONA, MN_OFFA};
static const Mnemonic on_words[KINDS] = {MN_DADD,   MN_DADC, MN_DADDNC, MN_DSUB, MN_DSBB,
                                         MN_DSUBNB, MN_DAN,  MN_DOR,    MN_DXR,  MN_DGT,
                                         MN_DLT,    MN_DNE,  MN_DEQ,    MN_DON,  MN_DOFF};

static bool skips(Kind kind, int a, int b, int limit) {
    const bool by_kind[KINDS] = {[ADDNC] = a + b<limit, [SUBNB] = a >= b, [GT] = a> b,
                                 [LT] = a < b,
                                 [NE] = a != b,
                                 [EQ] = a == b,
                                 [ON] = (a & b) != 0,
                                 [OFF] = (a & b) == 0};
    return by_kind[kind];
}

typedef struct {
    int result;
    int flags;
} Outcome;

static int logic(Kind kind, int a, int b) {
    if (kind == OR) {
        return a | b;
    }
    return kind == XOR ? a ^ b : a & b;
}

static Outcome outcome_7800(Kind kind, int a, int b, int psw, int limit) {
    int extra = kind == GT || ((kind == ADC || kind == SBB) && psw & CY);
    int flags = psw & (HC | CY);
    int value;
    if (kind <= ADDNC) {
        value = a + b + extra;
        flags = (value >= limit ? CY : 0) | (a % 16 + b % 16 + extra > 15 ? HC : 0);
    } else if (kind <= SUBNB || (kind >= GT && kind <= EQ)) {
        value = a - b - extra;
        flags = (value < 0 ? CY : 0) | (a % 16 - b % 16 - extra < 0 ? HC : 0);
    } else {
        value = logic(kind, a, b);
    }
    value = (value + limit) % limit;
    return (Outcome){kind >= GT ? a : value,
                     flags | (value ? 0 : Z) | (skips(kind, a, b, limit) ? SK : 0)};
}

static void byte_operations_of_the_7800_family(void **state) {
    for (Kind kind = 0; kind < KINDS; kind++) {
        Chip *chip = chip_for(*state, "7810", on_bytes[kind], REG_A, REG_B);
        for (int i = 0; i < 0x20000; i++) {
            uint8_t a = (uint8_t)i, b = (uint8_t)(i >> 8), psw = i >> 16 ? Z | HC | CY : 0;
            ChipRegisters end = step_from(chip, (ChipRegisters){.a = a, .b = b, .psw = psw});
            Outcome wanted = outcome_7800(kind, a, b, psw, 0x100);
            expect(on_bytes[kind], a, b, psw, end.a, end.psw, wanted.result, wanted.flags);
        }
    }
}

static uint16_t random_word(Random *random) {
    static const uint16_t edges[] = {0, 1, 0x0F, 0xFF, 0x100, 0x0FFF, 0x8000, 0xFF00, 0xFFFF};
    return random_chance(random, 50) ? RANDOM_PICK(random, edges) : (uint16_t)random_next(random);
}

static void word_operations_take_hc_from_bit_3(void **state) {
    Random random = {1};
    for (Kind kind = 0; kind < KINDS; kind++) {
        Chip *chip = chip_for(*state, "7810", on_words[kind], REG_EA, REG_D);
        for (int i = 0; i < 4000; i++) {
            uint16_t a = random_word(&random), b = random_word(&random);
            uint8_t psw = i % 2 ? Z | HC | CY : 0;
            ChipRegisters end = step_from(
                chip,
                (ChipRegisters){.ea = a, .d = (uint8_t)(b >> 8), .e = (uint8_t)b, .psw = psw});
            Outcome wanted = outcome_7800(kind, a, b, psw, 0x10000);
            expect(on_words[kind], a, b, psw, end.ea, end.psw, wanted.result, wanted.flags);
        }
    }
}

static void increments_skip_and_leave_the_carry(void **state) {
    Chip *up = chip_for(*state, "7801", MN_INR, REG_B, REG_NONE);
    Chip *down = chip_for(*state, "7801", MN_DCR, REG_B, REG_NONE);
    for (int i = 0; i < 0x200; i++) {
        uint8_t b = (uint8_t)i, psw = i >> 8 ? Z | HC | CY : 0;
        ChipRegisters end = step_from(up, (ChipRegisters){.b = b, .psw = psw});
        expect(MN_INR, b, 1, psw, end.b, end.psw, (b + 1) % 256,
               (psw & CY) | (b % 16 == 15 ? HC : 0) | (b == 255 ? Z | SK : 0));
        end = step_from(down, (ChipRegisters){.b = b, .psw = psw});
        expect(MN_DCR, b, 1, psw, end.b, end.psw, (b + 255) % 256,
               (psw & CY) | (b % 16 == 0 ? HC : 0) | (b == 1 ? Z : 0) | (b == 0 ? SK : 0));
    }
}

static uint8_t to_decimal(int value) {
    return (uint8_t)(value / 10 * 16 + value % 10);
}

static void daa_adds_decimal_numbers(void **state) {
    static const char *const parts[] = {"7810", "8080"};
    for (size_t p = 0; p < COUNT_OF(parts); p++) {
        Chip *add = chip_for(*state, parts[p], MN_ADC, p ? REG_B : REG_A, p ? REG_NONE : REG_B);
        Chip *adjust = chip_for(*state, parts[p], MN_DAA, REG_NONE, REG_NONE);
        for (int i = 0; i < 20000; i++) {
            int a = i % 100, b = i / 100 % 100, carry = i / 10000, sum = a + b + carry;
            ChipRegisters end = step_from(
                add,
                (ChipRegisters){.a = to_decimal(a), .b = to_decimal(b), .psw = (uint8_t)carry});
            end = step_from(adjust, (ChipRegisters){.a = end.a, .psw = end.psw});
            expect(MN_DAA, a, b, carry, end.a, end.psw & (Z | CY), to_decimal(sum % 100),
                   (sum > 99 ? CY : 0) | (sum % 100 ? 0 : Z));
        }
    }
}

static void multiplication_and_division_leave_the_flags(void **state) {
    Chip *multiply = chip_for(*state, "7810", MN_MUL, REG_C, REG_NONE);
    Chip *divide = chip_for(*state, "7810", MN_DIV, REG_C, REG_NONE);
    for (int i = 0; i < 0x10000; i++) {
        uint8_t a = (uint8_t)(i >> 8), c = (uint8_t)i, psw = i % 3 ? Z | HC | CY : 0;
        uint16_t ea = (uint16_t)(i * 251 + a);
        ChipRegisters end = step_from(multiply, (ChipRegisters){.a = a, .c = c, .psw = psw});
        expect(MN_MUL, a, c, psw, end.ea, end.psw, a * c, psw);
        end = step_from(divide, (ChipRegisters){.ea = ea, .c = c, .psw = psw});
        expect(MN_DIV, ea, c, psw, end.ea, end.psw, c ? ea / c : 0xFFFF, psw);
        assert_int_equal(end.c, c ? ea % c : ea % 256);
    }
}

// ---- The 8080 and 8085

static int sign_zero_parity(int value) {
    int ones = 0;
    for (int rest = value; rest; rest /= 2) {
        ones += rest % 2;
    }
    return (value >= 128 ? S : 0) | (value ? 0 : Z) | (ones % 2 ? 0 : P);
}

// K is the sign of the true result, however far that overflows.
static int overflow_flags(int exact, int half_range) {
    return (exact < -half_range || exact >= half_range ? V : 0) | (exact < 0 ? K : 0);
}

static int as_signed(int value, int half_range) {
    return value >= half_range ? value - 2 * half_range : value;
}

static Outcome outcome_8085(Kind kind, int a, int b, int psw, bool is_8080) {
    int extra = (kind == ADC || kind == SBB) && psw & CY;
    int value, flags;
    if (kind <= ADC) {
        value = a + b + extra;
        flags = (value > 255 ? CY : 0) | (a % 16 + b % 16 + extra > 15 ? HC : 0) |
                overflow_flags(as_signed(a, 128) + as_signed(b, 128) + extra, 128);
    } else if (kind <= SBB || kind == EQ) {
        value = a - b - extra;
        flags = (value < 0 ? CY : 0) | (a % 16 - b % 16 - extra >= 0 ? HC : 0) |
                overflow_flags(as_signed(a, 128) - as_signed(b, 128) - extra, 128);
    } else {
        value = logic(kind, a, b);
        flags = (kind == AND && (!is_8080 || (a | b) & 8) ? HC : 0) | (value >= 128 ? K : 0);
    }
    value = (value + 256) % 256;
    flags |= sign_zero_parity(value);
    return (Outcome){kind == EQ ? a : value, is_8080 ? (flags & ~K) | 2 : flags};
}

static void check_8085_operations(Sandbox *box, const char *cpu, bool is_8080) {
    static const Kind kinds[] = {ADD, ADC, SUB, SBB, AND, OR, XOR, EQ};
    for (size_t k = 0; k < COUNT_OF(kinds); k++) {
        Mnemonic mnemonic = kinds[k] == EQ ? MN_CMP : on_bytes[kinds[k]];
        Chip *chip = chip_for(box, cpu, mnemonic, REG_B, REG_NONE);
        for (int i = 0; i < 0x20000; i++) {
            uint8_t a = (uint8_t)i, b = (uint8_t)(i >> 8), psw = i >> 16 ? 0xFF : 0;
            ChipRegisters end = step_from(chip, (ChipRegisters){.a = a, .b = b, .psw = psw});
            Outcome wanted = outcome_8085(kinds[k], a, b, psw, is_8080);
            expect(mnemonic, a, b, psw, end.a, end.psw, wanted.result, wanted.flags);
        }
    }
    for (Kind kind = ADD; kind <= SUB; kind += SUB - ADD) {
        Mnemonic mnemonic = kind == ADD ? MN_INR : MN_DCR;
        Chip *chip = chip_for(box, cpu, mnemonic, REG_A, REG_NONE);
        for (int i = 0; i < 0x200; i++) {
            uint8_t a = (uint8_t)i, psw = i >> 8 ? 0xFF : 0;
            ChipRegisters end = step_from(chip, (ChipRegisters){.a = a, .psw = psw});
            Outcome wanted = outcome_8085(kind, a, 1, 0, is_8080);
            expect(mnemonic, a, 1, psw, end.a, end.psw, wanted.result,
                   (wanted.flags & ~CY) | (psw & CY));
        }
    }
}

static void operations_of_the_8080(void **state) {
    check_8085_operations(*state, "8080", true);
}

static void operations_of_the_8085(void **state) {
    check_8085_operations(*state, "8085", false);
}

// In two steps: the low digit, and then the high digit of what that leaves.
static void daa_of_the_8080_on_any_value(void **state) {
    Chip *chip = chip_for(*state, "8080", MN_DAA, REG_NONE, REG_NONE);
    for (int i = 0; i < 0x400; i++) {
        uint8_t a = (uint8_t)i, psw = (uint8_t)((i & 0x100 ? CY : 0) | (i & 0x200 ? HC : 0));
        int low = a % 16 > 9 || psw & HC ? 6 : 0;
        int high = (a + low) / 16 > 9 || psw & CY ? 0x60 : 0;
        int value = (a + low + high) % 256;
        ChipRegisters end = step_from(chip, (ChipRegisters){.a = a, .psw = psw});
        expect(MN_DAA, a, 0, psw, end.a, end.psw, value,
               sign_zero_parity(value) | 2 | (a % 16 + low > 15 ? HC : 0) | (high ? CY : 0));
    }
}

static void rotations_of_the_8080_change_only_the_carry(void **state) {
    static const Mnemonic mnemonics[] = {MN_RLC, MN_RAL, MN_RRC, MN_RAR};
    for (size_t m = 0; m < COUNT_OF(mnemonics); m++) {
        Chip *chip = chip_for(*state, "8080", mnemonics[m], REG_NONE, REG_NONE);
        for (int i = 0; i < 0x200; i++) {
            uint8_t a = (uint8_t)i, psw = i >> 8 ? 0xD7 : 0x02;
            int out = m < 2 ? a / 128 : a % 2;
            int in = m % 2 ? psw & CY : out;
            ChipRegisters end = step_from(chip, (ChipRegisters){.a = a, .psw = psw});
            expect(mnemonics[m], a, 0, psw, end.a, end.psw,
                   m < 2 ? a * 2 % 256 + in : a / 2 + in * 128, (psw & ~CY) | out);
        }
    }
}

// Bits 5-3 of an opcode choose the operation, whether its operand is at HL or follows it.
static void the_8080_treats_memory_and_immediates_like_registers(void **state) {
    static const Kind kinds[] = {ADD, ADC, SUB, SBB, AND, XOR, OR, EQ};
    for (int i = 0; i < 16; i++) {
        const uint8_t code[] = {(uint8_t)((i < 8 ? 0x86 : 0xC6) | i % 8 << 3), 0x5C};
        Chip *chip = chip_with(*state, "8080", code, sizeof code);
        ChipRegisters end = step_from(chip, (ChipRegisters){.a = 0x3A, .l = 1, .psw = CY});
        Outcome wanted = outcome_8085(kinds[i % 8], 0x3A, 0x5C, CY, true);
        expect(on_bytes[kinds[i % 8]], 0x3A, 0x5C, CY, end.a, end.psw, wanted.result, wanted.flags);
    }
}

// In a return, jump or call, bits 5-4 choose the flag, and bit 3 is the value that it must have.
static void conditions_of_the_8080(void **state) {
    static const uint8_t flags[] = {Z, CY, P, S};
    for (int i = 0; i < 24; i++) {
        const uint8_t code[] = {(uint8_t)(0xC0 | i % 8 << 3 | i / 8 << 1), 0x34, 0x12};
        Chip *chip = chip_with(*state, "8080", code, sizeof code);
        uint8_t flag = flags[i % 8 / 2];
        uint8_t holds = i % 2 ? flag : (uint8_t)~flag;
        uint16_t top = i < 8 ? 1 : 0x8000;
        assert_int_equal(step_from(chip, (ChipRegisters){.sp = top, .psw = holds}).pc, 0x1234);
        assert_int_equal(step_from(chip, (ChipRegisters){.sp = top, .psw = (uint8_t)~holds}).pc,
                         i < 8 ? 1 : 3);
    }
}

static void pair_arithmetic_of_the_8085(void **state) {
    Chip *add = chip_for(*state, "8085UNDOC", MN_DAD, REG_B, REG_NONE);
    Chip *subtract = chip_for(*state, "8085UNDOC", MN_DSUB, REG_NONE, REG_NONE);
    Random random = {2};
    for (int i = 0; i < 20000; i++) {
        int a = random_word(&random), b = random_word(&random);
        ChipRegisters start = {.h = (uint8_t)(a >> 8),
                               .l = (uint8_t)a,
                               .b = (uint8_t)(b >> 8),
                               .c = (uint8_t)b,
                               .psw = i % 2 ? 0xF7 : 0};
        int signed_a = as_signed(a, 0x8000), signed_b = as_signed(b, 0x8000);
        ChipRegisters end = step_from(add, start);
        expect(MN_DAD, a, b, start.psw, end.h << 8 | end.l, end.psw, (a + b) % 0x10000,
               (start.psw & (S | Z | HC | P)) | (a + b > 0xFFFF ? CY : 0) |
                   overflow_flags(signed_a + signed_b, 0x8000));
        int difference = (a - b + 0x10000) % 0x10000;
        end = step_from(subtract, start);
        expect(MN_DSUB, a, b, start.psw, end.h << 8 | end.l, end.psw & ~(HC | P), difference,
               (difference >= 0x8000 ? S : 0) | (a == b ? Z : 0) | (a < b ? CY : 0) |
                   overflow_flags(signed_a - signed_b, 0x8000));
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        SANDBOX_TEST(byte_operations_of_the_7800_family),
        SANDBOX_TEST(word_operations_take_hc_from_bit_3),
        SANDBOX_TEST(increments_skip_and_leave_the_carry),
        SANDBOX_TEST(daa_adds_decimal_numbers),
        SANDBOX_TEST(multiplication_and_division_leave_the_flags),
        SANDBOX_TEST(operations_of_the_8080),
        SANDBOX_TEST(operations_of_the_8085),
        SANDBOX_TEST(daa_of_the_8080_on_any_value),
        SANDBOX_TEST(rotations_of_the_8080_change_only_the_carry),
        SANDBOX_TEST(the_8080_treats_memory_and_immediates_like_registers),
        SANDBOX_TEST(conditions_of_the_8080),
        SANDBOX_TEST(pair_arithmetic_of_the_8085),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

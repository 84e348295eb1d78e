// The 7800 family's arithmetic, logic and comparisons on two operands. common/isa/operations.h has
// the table of them. Here are one function that applies a row to 8 or 16 bits, and handlers for
// each form.
//
// To check GTAW wa, find its row: MINUS_1, TEST, NO_BORROW. Its column's handler is `on_work`,
// whose operands are (A) and ((V).(wa)). So it works out (A) - ((V).(wa)) - 1, keeps only Z, HC and
// CY, and skips if there was no borrow. op.h explains the notation.
#include "common/interp/cpu/cpu7800.h"
#include "common/interp/special_registers.h"
#include "common/isa/operations.h"

// ---- Applying an operation

// The result is not cut to the operands' width: the next bit up is the carry or the borrow.
static ALWAYS_INLINED unsigned calculate(AluCalculation calculation, unsigned a, unsigned b,
                                         unsigned carry) {
    switch (calculation) {
    case CALC_PLUS:
        return a + b;
    case CALC_PLUS_CY:
        return a + b + carry;
    case CALC_MINUS:
        return a - b;
    case CALC_MINUS_CY:
        return a - b - carry;
    case CALC_MINUS_1:
        return a - b - 1;
    case CALC_AND:
        return a & b;
    case CALC_OR:
        return a | b;
    default:
        return a ^ b;
    }
}

static ALWAYS_INLINED bool skips(AluSkip skip, unsigned psw) {
    switch (skip) {
    case SKIP_BORROW:
        return psw & PSW_CY;
    case SKIP_NO_CARRY:
    case SKIP_NO_BORROW:
        return !(psw & PSW_CY);
    case SKIP_ZERO:
        return psw & PSW_Z;
    case SKIP_NO_ZERO:
        return !(psw & PSW_Z);
    default:
        return false;
    }
}

// Sets the flags and SK, and returns the result. HC is from bit 3 at either width. CY is bit 0 of
// PSW, so it is its own value, 0 or 1.
static ALWAYS_INLINED unsigned apply(Chip *chip, AluOperation operation, unsigned a, unsigned b,
                                     unsigned bits) {
    unsigned psw = chip->psw & (PSW_HC | PSW_CY);
    unsigned result = calculate(operation.calculation, a, b, psw & PSW_CY);
    bool is_arithmetic = operation.calculation < CALC_AND;
    if (is_arithmetic) {
        psw = cpu7800_half_carry_flag(a, b, result) | (result >> bits & PSW_CY);
    }
    psw |= cpu7800_zero_flag(result, bits);
    psw |= skips(operation.skip, psw) ? PSW_SK : 0;
    chip->psw = (uint8_t)psw;
    return result;
}

static ALWAYS_INLINED void apply_to_register(Chip *chip, AluOperation operation, uint8_t r,
                                             unsigned b) {
    unsigned result = apply(chip, operation, chip->r[r], b, 8);
    if (operation.result == RESULT_STORE) {
        chip->r[r] = (uint8_t)result;
    }
}

static ALWAYS_INLINED void apply_to_ea(Chip *chip, AluOperation operation, unsigned b) {
    unsigned result = apply(chip, operation, pair_get(chip, R_EA), b, 16);
    if (operation.result == RESULT_STORE) {
        pair_set(chip, R_EA, result);
    }
}

// ---- The commonest forms have a handler for each operation, in which all of `apply` is constant.

// ADD A,r and ADD r,A ...   (r) with (second)
// ADI r,byte ...            (r) with byte
// ADDX rpa ...              (A) with ((rpa))
#define OWN_HANDLERS(name, immediate, pointer, work, work_immediate, ea_pair, ...)                 \
    static HANDLER(name##_registers) {                                                             \
        apply_to_register(chip, (AluOperation)ALU_OPERATION(__VA_ARGS__), op->r,                   \
                          chip->r[op->second]);                                                    \
    }                                                                                              \
    static HANDLER(name##_immediate) {                                                             \
        apply_to_register(chip, (AluOperation)ALU_OPERATION(__VA_ARGS__), op->r, op->byte);        \
    }                                                                                              \
    static HANDLER(name##_pointer) {                                                               \
        apply_to_register(chip, (AluOperation)ALU_OPERATION(__VA_ARGS__), R_A,                     \
                          memory_read(chip, cpu7800_use_pointer(chip, op)));                       \
    }
ALU_OPERATIONS(OWN_HANDLERS)

#define ROW(name, immediate, pointer, work, work_immediate, ea_pair, ...)                          \
    {ALU_OPERATION(__VA_ARGS__),                                                                   \
     {MN_##name, MN_##immediate, MN_##pointer, MN_##work, MN_##work_immediate, MN_##ea_pair},      \
     {name##_registers, name##_immediate, name##_pointer}},
static const struct {
    AluOperation operation;
    Mnemonic mnemonics[ALU_FORM_COUNT];
    OpHandler *own_handlers[ALU_POINTER + 1];
} rows[] = {ALU_OPERATIONS(ROW)};

// ---- The other forms have one handler each, which looks its operation up.

static inline AluOperation operation_of(const Op *op) {
    return rows[op->operation].operation;
}

// ADDW wa ...
// (A) with ((V).(wa))
static HANDLER(on_work) {
    apply_to_register(chip, operation_of(op), R_A,
                      memory_read(chip, cpu7800_work_address(chip, op)));
}

// ANIW wa,byte ...
// ((V).(wa)) with byte
static HANDLER(on_work_immediate) {
    unsigned address = cpu7800_work_address(chip, op);
    unsigned result = apply(chip, operation_of(op), memory_read(chip, address), op->byte, 8);
    if (operation_of(op).result == RESULT_STORE) {
        memory_write(chip, address, result);
    }
}

// ADI sr2,byte ...
// (sr2) with byte
static HANDLER(on_special) {
    unsigned result =
        apply(chip, operation_of(op), special_read(chip, (Register)op->sr), op->byte, 8);
    if (operation_of(op).result == RESULT_STORE) {
        special_write(chip, (Register)op->sr, (uint8_t)result);
    }
}

// DADD EA,rp3 ...
// (EA) with (rp3)
static HANDLER(on_ea_pair) {
    apply_to_ea(chip, operation_of(op), pair_get(chip, op->rp));
}

// ---- The form EA,r2 has only two operations.

// EADD EA,r2
// (EA) <- (EA) + (r2). Flags: Z, HC, CY
static HANDLER(add_register_to_ea) {
    apply_to_ea(chip, (AluOperation)ALU_OPERATION(PLUS, STORE, NONE), chip->r[op->r]);
}

// ESUB EA,r2
// (EA) <- (EA) - (r2). Flags: Z, HC, CY
static HANDLER(subtract_register_from_ea) {
    apply_to_ea(chip, (AluOperation)ALU_OPERATION(MINUS, STORE, NONE), chip->r[op->r]);
}

// ---- Translation

static Op translate_form(const IsaInstruction *instruction, uint8_t row, AluForm form) {
    Register first = instruction->arguments[0].name;
    Register second = instruction->arguments[1].name;
    OpHandler *const *own = rows[row].own_handlers;
    switch (form) {
    case ALU_REGISTERS:
        return (Op){
            .run = own[form], .r = registers_single(first), .second = registers_single(second)};
    case ALU_IMMEDIATE:
        if (isa_is_special_register(first)) {
            return (Op){.run = on_special, .sr = (uint8_t)first, .operation = row};
        }
        return (Op){.run = own[form], .r = registers_single(first)};
    case ALU_POINTER: {
        Op op = {.run = own[form]};
        transfer7800_translate_pointer(&instruction->arguments[0], &op);
        return op;
    }
    case ALU_WORK:
        return (Op){.run = on_work, .operation = row};
    case ALU_WORK_IMMEDIATE:
        return (Op){.run = on_work_immediate, .operation = row};
    default:
        assert(form == ALU_EA_PAIR);
        return (Op){.run = on_ea_pair, .rp = registers_pair(second), .operation = row};
    }
}

void alu7800_translate(const IsaInstruction *instruction, Op *op) {
    Mnemonic mnemonic = instruction->mnemonic;
    if (mnemonic == MN_EADD || mnemonic == MN_ESUB) {
        *op = (Op){.run = mnemonic == MN_EADD ? add_register_to_ea : subtract_register_from_ea,
                   .r = registers_single(instruction->arguments[1].name)};
        return;
    }
    for (size_t row = 0; row < COUNT_OF(rows); row++) {
        for (AluForm form = 0; form < ALU_FORM_COUNT; form++) {
            if (rows[row].mnemonics[form] == mnemonic) {
                *op = translate_form(instruction, (uint8_t)row, form);
                return;
            }
        }
    }
}

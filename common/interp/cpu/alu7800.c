// The 7800 family's arithmetic. NEC has fifteen operations, each in up to eight forms that differ
// only in where the operands are. So there is one table of operations, one function that applies
// one to 8 or 16 bits, and handlers for each form. Increments, shifts, DAA, MUL and DIV follow.
#include "common/interp/cpu/shared.h"
#include "common/interp/memory.h"
#include "common/interp/schedule.h"

typedef enum { CALC_ADD, CALC_SUBTRACT, CALC_AND, CALC_OR, CALC_XOR } Calculation;

typedef struct {
    Calculation calculation;
    bool keeps;            // the result; otherwise it only sets flags
    uint8_t carry_in;      // PSW_CY if the carry takes part
    uint8_t extra;         // GTA subtracts one more
    uint8_t skip_if_set;   // a flag of the result
    uint8_t skip_if_clear; // likewise
} Operation;

// Each line has an operation's mnemonics, in the order of Form, and then its Operation.
// clang-format off
#define OPERATIONS(X) \
    X(ADD,   ADI,   ADDX,   ADDW,   NONE,  DADD,   EADD,  CALC_ADD,      true,  0,      0, 0,      0) \
    X(ADC,   ACI,   ADCX,   ADCW,   NONE,  DADC,   NONE,  CALC_ADD,      true,  PSW_CY, 0, 0,      0) \
    X(ADDNC, ADINC, ADDNCX, ADDNCW, NONE,  DADDNC, NONE,  CALC_ADD,      true,  0,      0, 0,      PSW_CY) \
    X(SUB,   SUI,   SUBX,   SUBW,   NONE,  DSUB,   ESUB,  CALC_SUBTRACT, true,  0,      0, 0,      0) \
    X(SBB,   SBI,   SBBX,   SBBW,   NONE,  DSBB,   NONE,  CALC_SUBTRACT, true,  PSW_CY, 0, 0,      0) \
    X(SUBNB, SUINB, SUBNBX, SUBNBW, NONE,  DSUBNB, NONE,  CALC_SUBTRACT, true,  0,      0, 0,      PSW_CY) \
    X(ANA,   ANI,   ANAX,   ANAW,   ANIW,  DAN,    NONE,  CALC_AND,      true,  0,      0, 0,      0) \
    X(ORA,   ORI,   ORAX,   ORAW,   ORIW,  DOR,    NONE,  CALC_OR,       true,  0,      0, 0,      0) \
    X(XRA,   XRI,   XRAX,   XRAW,   NONE,  DXR,    NONE,  CALC_XOR,      true,  0,      0, 0,      0) \
    X(GTA,   GTI,   GTAX,   GTAW,   GTIW,  DGT,    NONE,  CALC_SUBTRACT, false, 0,      1, 0,      PSW_CY) \
    X(LTA,   LTI,   LTAX,   LTAW,   LTIW,  DLT,    NONE,  CALC_SUBTRACT, false, 0,      0, PSW_CY, 0) \
    X(NEA,   NEI,   NEAX,   NEAW,   NEIW,  DNE,    NONE,  CALC_SUBTRACT, false, 0,      0, 0,      PSW_Z) \
    X(EQA,   EQI,   EQAX,   EQAW,   EQIW,  DEQ,    NONE,  CALC_SUBTRACT, false, 0,      0, PSW_Z,  0) \
    X(ONA,   ONI,   ONAX,   ONAW,   ONIW,  DON,    NONE,  CALC_AND,      false, 0,      0, 0,      PSW_Z) \
    X(OFFA,  OFFI,  OFFAX,  OFFAW,  OFFIW, DOFF,   NONE,  CALC_AND,      false, 0,      0, PSW_Z,  0)
// clang-format on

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

// Sets the flags, and returns what the left operand becomes. HC is from bit 3 at either width.
static ALWAYS_INLINED unsigned apply(Chip *chip, Operation operation, unsigned a, unsigned b,
                                     unsigned bits) {
    unsigned psw = chip->psw & (PSW_HC | PSW_CY);
    unsigned result;
    if (operation.calculation <= CALC_SUBTRACT) {
        unsigned amount = b + (psw & operation.carry_in) + operation.extra;
        result = operation.calculation == CALC_ADD ? a + amount : a - amount;
        psw = ((a ^ b ^ result) & PSW_HC) | (result >> bits & PSW_CY);
    } else if (operation.calculation == CALC_AND) {
        result = a & b;
    } else {
        result = operation.calculation == CALC_OR ? a | b : a ^ b;
    }
    psw |= result & ((1U << bits) - 1) ? 0 : PSW_Z;
    psw |= (psw & operation.skip_if_set) | (~psw & operation.skip_if_clear) ? PSW_SK : 0;
    chip->psw = (uint8_t)psw;
    return operation.keeps ? result : a;
}

static ALWAYS_INLINED void apply_to(Chip *chip, Operation operation, uint8_t place, unsigned b) {
    unsigned result = apply(chip, operation, chip->r[place], b, 8);
    if (operation.keeps) {
        chip->r[place] = (uint8_t)result;
    }
}

// The commonest forms have a handler for each operation, in which all of `apply` is constant.
#define COMMON_FORMS(name, immediate, pointer, work, work_immediate, pair, extended, ...)          \
    static HANDLER(name##_registers) {                                                             \
        apply_to(chip, (Operation){__VA_ARGS__}, op->x, chip->r[op->y]);                           \
    }                                                                                              \
    static HANDLER(name##_immediate) {                                                             \
        apply_to(chip, (Operation){__VA_ARGS__}, op->x, op->value);                                \
    }                                                                                              \
    static HANDLER(name##_pointer) {                                                               \
        apply_to(chip, (Operation){__VA_ARGS__}, R_A,                                              \
                 memory_read(chip, cpu7800_step_pointer(chip, op)));                               \
    }
OPERATIONS(COMMON_FORMS)

#define MN_NONE MN_COUNT
#define ROW(name, immediate, pointer, work, work_immediate, pair, extended, ...)                   \
    {{__VA_ARGS__},                                                                                \
     {MN_##name, MN_##immediate, MN_##pointer, MN_##work, MN_##work_immediate, MN_##pair,          \
      MN_##extended},                                                                              \
     {name##_registers, name##_immediate, name##_pointer}},
static const struct {
    Operation operation;
    Mnemonic forms[FORM_COUNT];
    Handler *handlers[FORM_COUNT];
} operations[] = {OPERATIONS(ROW)};

// The other forms look their operation up by `rule`.
static inline Operation operation_of(const Op *op) {
    return operations[op->rule].operation;
}

static HANDLER(on_work) {
    apply_to(chip, operation_of(op), R_A, memory_read(chip, cpu7800_work_address(chip, op)));
}

static HANDLER(on_work_immediate) {
    unsigned address = cpu7800_work_address(chip, op);
    unsigned result = apply(chip, operation_of(op), memory_read(chip, address), op->y, 8);
    if (operation_of(op).keeps) {
        memory_write(chip, address, result);
    }
}

static HANDLER(on_special) {
    unsigned result =
        apply(chip, operation_of(op), devices_read(chip, (Register)op->x), op->value, 8);
    if (operation_of(op).keeps) {
        devices_write(chip, (Register)op->x, (uint8_t)result);
    }
}

static HANDLER(on_pair) {
    pair_set(chip, R_EA,
             apply(chip, operation_of(op), pair_get(chip, R_EA), pair_get(chip, op->y), 16));
}

static HANDLER(on_extended) {
    pair_set(chip, R_EA, apply(chip, operation_of(op), pair_get(chip, R_EA), chip->r[op->y], 16));
}

static void translate_form(const IsaInstruction *instruction, Form form, Op *op) {
    static Handler *const shared[FORM_COUNT] = {[FORM_WORK] = on_work,
                                                [FORM_WORK_IMMEDIATE] = on_work_immediate,
                                                [FORM_PAIR] = on_pair,
                                                [FORM_EXTENDED] = on_extended};
    const IsaArgument *first = &instruction->arguments[0];
    const IsaArgument *second = &instruction->arguments[1];
    op->run = shared[form] != NULL ? shared[form] : operations[op->rule].handlers[form];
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

static HANDLER(count_register) {
    chip->r[op->x] = count(chip, op, chip->r[op->x]);
}

static HANDLER(count_work) {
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

static HANDLER(shift_register) {
    chip->r[op->x] = (uint8_t)shift(chip, op, chip->r[op->x], 7);
}

static HANDLER(shift_extended) {
    pair_set(chip, R_EA, shift(chip, op, pair_get(chip, R_EA), 15));
}

// RLD and RRD rotate three digits: A's low one and the two at (HL).
static HANDLER(rotate_digits) {
    unsigned address = pair_get(chip, R_HL);
    unsigned digits = (chip->r[R_A] & 0x0FU) << 8 | memory_read(chip, address);
    digits = op->rule & SHIFT_LEFT ? digits << 4 | digits >> 8 : digits >> 4 | digits << 8;
    chip->r[R_A] = (uint8_t)((chip->r[R_A] & 0xF0U) | (digits >> 8 & 0x0F));
    memory_write(chip, address, digits);
}

// ---- The rest

static HANDLER(adjust_decimal) {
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

static HANDLER(negate) {
    (void)op;
    chip->r[R_A] = (uint8_t)-chip->r[R_A];
}

static HANDLER(set_carry) {
    chip->psw = (uint8_t)((chip->psw & ~PSW_CY) | op->rule);
}

static HANDLER(multiply) {
    pair_set(chip, R_EA, (unsigned)chip->r[R_A] * chip->r[op->x]);
}

static HANDLER(divide) {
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

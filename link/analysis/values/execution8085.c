// The instructions of the 8080 and 8085 on an abstract state. common/interp/cpu says what each
// does. The flags AC, V and K are not followed.
#include "link/analysis/values/storage.h"

enum {
    ALL_FLAGS = (1 << CPU_FLAG_COUNT) - 1,
    CARRY_FLAG = 1 << CPU_CARRY,
    // The bits of A for RIM and SIM.
    MASK_BITS = 0x07,
    ENABLE_BIT = 3 // RIM: interrupts are enabled. SIM: the masks are to be set
};

// Where PUSH PSW puts each flag.
static const uint8_t flag_bits[CPU_FLAG_COUNT] = {
    [CPU_ZERO] = 6, [CPU_CARRY] = 0, [CPU_SIGN] = 7, [CPU_PARITY] = 2};

// ---- Operands

static MachineLocation location_of(Register name) {
    return name == REG_M ? AT_COUNT : execution_register(name);
}

// A register, M, or else the byte in the operand.
static Known read_operand(Execution *execution, size_t operand) {
    Register name = execution->instruction->arguments[operand].name;
    if (name == REG_M) {
        return storage_read(execution, machine_pair(execution->machine, AT_H), true);
    }
    return name == REG_NONE ? execution_byte(execution, operand)
                            : execution->machine->at[location_of(name)];
}

static void write_operand(Execution *execution, Known value) {
    Register name = execution->instruction->arguments[0].name;
    if (name == REG_M) {
        storage_write(execution, machine_pair(execution->machine, AT_H), value);
    } else {
        machine_set(execution->machine, location_of(name), value);
    }
}

// ---- Arithmetic

typedef enum { A_UNUSED, A_STORED, A_STORED_WITH_CARRY, A_COMPARED } AccumulatorUse;

static const struct {
    ByteOperator kind;
    AccumulatorUse use;
} operations[MN_COUNT] = {[MN_ADD] = {BYTE_ADD, A_STORED},
                          [MN_ADI] = {BYTE_ADD, A_STORED},
                          [MN_ADC] = {BYTE_ADD, A_STORED_WITH_CARRY},
                          [MN_ACI] = {BYTE_ADD, A_STORED_WITH_CARRY},
                          [MN_SUB] = {BYTE_SUBTRACT, A_STORED},
                          [MN_SUI] = {BYTE_SUBTRACT, A_STORED},
                          [MN_SBB] = {BYTE_SUBTRACT, A_STORED_WITH_CARRY},
                          [MN_SBI] = {BYTE_SUBTRACT, A_STORED_WITH_CARRY},
                          [MN_ANA] = {BYTE_AND, A_STORED},
                          [MN_ANI] = {BYTE_AND, A_STORED},
                          [MN_XRA] = {BYTE_XOR, A_STORED},
                          [MN_XRI] = {BYTE_XOR, A_STORED},
                          [MN_ORA] = {BYTE_OR, A_STORED},
                          [MN_ORI] = {BYTE_OR, A_STORED},
                          [MN_CMP] = {BYTE_SUBTRACT, A_COMPARED},
                          [MN_CPI] = {BYTE_SUBTRACT, A_COMPARED}};

static bool run_operation(Execution *execution) {
    const IsaInstruction *instruction = execution->instruction;
    ByteOperator kind = operations[instruction->mnemonic].kind;
    AccumulatorUse use = operations[instruction->mnemonic].use;
    if (use == A_UNUSED) {
        return false;
    }
    Known a = execution->machine->at[AT_A];
    ByteSet carry = use == A_STORED_WITH_CARRY ? execution_flag(execution, CPU_CARRY) : set_of(0);
    KnownResult result =
        instruction->arguments[0].name == REG_A
            ? known_operate_on_itself(execution->sets, kind, a, carry)
            : known_operate(execution->sets, kind, a, read_operand(execution, 0), carry);
    if (use != A_COMPARED) {
        machine_set(execution->machine, AT_A, result.value);
    }
    execution_set_flags(execution, &result.outcome, ALL_FLAGS, AT_A,
                        use == A_COMPARED ? &result.outcome.of_a : &result.outcome.of_result);
    return true;
}

static void count(Execution *execution, ByteOperator kind) {
    KnownResult result =
        known_operate(execution->sets, kind, read_operand(execution, 0), known_byte(1), set_of(0));
    write_operand(execution, result.value);
    execution_set_flags(execution, &result.outcome, ALL_FLAGS & ~CARRY_FLAG,
                        location_of(execution->instruction->arguments[0].name),
                        &result.outcome.of_result);
}

static void shift_a(Execution *execution, ByteOperator kind, ByteSet in) {
    KnownResult result =
        known_operate(execution->sets, kind, execution->machine->at[AT_A], known_byte(0), in);
    machine_set(execution->machine, AT_A, result.value);
    execution_set_flags(execution, &result.outcome, CARRY_FLAG, AT_A, &result.outcome.of_result);
}

static void operate_on_pair(Execution *execution, Register name, ByteOperator kind, KnownWord b,
                            ByteSet carry) {
    KnownWordResult result =
        word_operate(execution->sets, kind, execution_pair(execution, name), b, carry);
    execution_set_pair(execution, name, result.value);
    execution_set_flag(execution, CPU_CARRY, result.carry);
    if (kind == BYTE_SUBTRACT) {
        execution_set_flag(execution, CPU_ZERO, result.zero);
        execution_set_flag(execution, CPU_SIGN, SET_ANY);
        execution_set_flag(execution, CPU_PARITY, SET_ANY);
    }
}

// DAD H doubles HL, so the result is even whatever HL was.
static void add_pair(Execution *execution, Register name) {
    if (name == REG_H) {
        operate_on_pair(execution, REG_H, BYTE_LEFT, known_word(0), set_of(0));
    } else {
        operate_on_pair(execution, REG_H, BYTE_ADD, execution_pair(execution, name), set_of(0));
    }
}

static void set_all_flags(Execution *execution, ByteSet byte) {
    for (CpuFlag flag = 0; flag < CPU_FLAG_COUNT; flag++) {
        execution_set_flag(execution, flag, set_bit(execution->sets, byte, flag_bits[flag]));
    }
}

static bool run_arithmetic(Execution *execution) {
    ByteSets *sets = execution->sets;
    Machine *machine = execution->machine;
    Mnemonic mnemonic = execution->instruction->mnemonic;
    ByteSet carry = execution_flag(execution, CPU_CARRY);
    switch (mnemonic) {
    case MN_INR:
    case MN_DCR:
        count(execution, mnemonic == MN_INR ? BYTE_ADD : BYTE_SUBTRACT);
        return true;
    case MN_DAD:
        add_pair(execution, execution->instruction->arguments[0].name);
        return true;
    case MN_RLC:
        shift_a(execution, BYTE_LEFT, set_bit(sets, machine->at[AT_A].set, 7));
        return true;
    case MN_RRC:
        shift_a(execution, BYTE_RIGHT, set_bit(sets, machine->at[AT_A].set, 0));
        return true;
    case MN_RAL:
    case MN_RAR:
        shift_a(execution, mnemonic == MN_RAL ? BYTE_LEFT : BYTE_RIGHT, carry);
        return true;
    case MN_CMA:
        machine_set(
            machine, AT_A,
            known_operate(sets, BYTE_XOR, machine->at[AT_A], known_byte(UINT8_MAX), set_of(0))
                .value);
        return true;
    case MN_CMC:
        execution_set_flag(execution, CPU_CARRY,
                           set_is_constant(carry) ? set_of(!set_constant(carry)) : SET_ANY);
        return true;
    case MN_DAA:
        machine_set(machine, AT_A, UNKNOWN_BYTE);
        set_all_flags(execution, SET_ANY);
        return true;
    case MN_DSUB:
        operate_on_pair(execution, REG_H, BYTE_SUBTRACT, machine_pair(machine, AT_B), set_of(0));
        return true;
    case MN_ARHL:
        operate_on_pair(execution, REG_H, BYTE_RIGHT, known_word(0),
                        set_bit(sets, machine->at[AT_H].set, 7));
        return true;
    case MN_RDEL:
        operate_on_pair(execution, REG_D, BYTE_LEFT, known_word(0), carry);
        return true;
    default:
        return false;
    }
}

// ---- Transfers

// The bits of a byte, as far as they are known.
typedef struct {
    unsigned ones;
    unsigned zeros;
} BitPattern;

static void add_bit(BitPattern *pattern, unsigned bit, ByteSet values) {
    pattern->ones |= (unsigned)(values == set_of(1)) << bit;
    pattern->zeros |= (unsigned)(values == set_of(0)) << bit;
}

static Known known_pattern(const Execution *execution, BitPattern pattern) {
    if (pattern.ones == 0 && pattern.zeros == 0) {
        return UNKNOWN_BYTE;
    }
    return known_in(set_of_pattern(execution->sets, pattern.ones, pattern.zeros));
}

static void push(Execution *execution, Register name) {
    Machine *machine = execution->machine;
    if (name != REG_PSW) {
        machine_push_word(machine, execution_pair(execution, name));
        return;
    }
    BitPattern flags = {0};
    for (CpuFlag flag = 0; flag < CPU_FLAG_COUNT; flag++) {
        add_bit(&flags, flag_bits[flag], execution_flag(execution, flag));
    }
    machine_push_word(machine, (KnownWord){machine->at[AT_A], known_pattern(execution, flags)});
}

static void pop(Execution *execution, Register name) {
    KnownWord word = machine_pop_word(execution->machine);
    if (name == REG_PSW) {
        machine_set(execution->machine, AT_A, word.high);
        set_all_flags(execution, word.low.set);
    } else {
        execution_set_pair(execution, name, word);
    }
}

static void exchange_hl(Machine *machine, bool with_stack) {
    KnownWord hl = machine_pair(machine, AT_H);
    if (with_stack) {
        machine_set_pair(machine, AT_H, machine_pop_word(machine));
        machine_push_word(machine, hl);
    } else {
        machine_set_pair(machine, AT_H, machine_pair(machine, AT_D));
        machine_set_pair(machine, AT_D, hl);
    }
}

// LDHI and LDSI.
static void offset_to_de(Execution *execution, Register name) {
    KnownWord offset = {known_byte(0), execution_byte(execution, 0)};
    execution_set_pair(
        execution, REG_D,
        word_operate(execution->sets, BYTE_ADD, execution_pair(execution, name), offset, set_of(0))
            .value);
}

static bool run_transfer(Execution *execution) {
    Machine *machine = execution->machine;
    Mnemonic mnemonic = execution->instruction->mnemonic;
    Register first = execution->instruction->arguments[0].name;
    switch (mnemonic) {
    case MN_MOV:
    case MN_MVI:
        write_operand(execution, read_operand(execution, 1));
        return true;
    case MN_LDA:
        machine_set(machine, AT_A, storage_read(execution, execution_word(execution, 0), false));
        return true;
    case MN_STA:
        storage_write(execution, execution_word(execution, 0), machine->at[AT_A]);
        return true;
    case MN_LDAX:
        machine_set(machine, AT_A, storage_read(execution, execution_pair(execution, first), true));
        return true;
    case MN_STAX:
        storage_write(execution, execution_pair(execution, first), machine->at[AT_A]);
        return true;
    case MN_LHLX:
        machine_set_pair(machine, AT_H,
                         storage_read_word(execution, machine_pair(machine, AT_D), true));
        return true;
    case MN_SHLX:
        storage_write_word(execution, machine_pair(machine, AT_D), machine_pair(machine, AT_H));
        return true;
    case MN_PUSH:
        push(execution, first);
        return true;
    case MN_POP:
        pop(execution, first);
        return true;
    case MN_XCHG:
    case MN_XTHL:
        exchange_hl(machine, mnemonic == MN_XTHL);
        return true;
    case MN_SPHL:
        execution_set_pair(execution, REG_SP, machine_pair(machine, AT_H));
        return true;
    case MN_LDHI:
    case MN_LDSI:
        offset_to_de(execution, mnemonic == MN_LDHI ? REG_H : REG_SP);
        return true;
    default:
        return false;
    }
}

// ---- Interrupts

static void read_masks(Execution *execution) {
    Machine *machine = execution->machine;
    BitPattern pattern = {0};
    for (unsigned bit = 0; bit < ENABLE_BIT && execution->rules.reads_masks; bit++) {
        add_bit(&pattern, bit, set_bit(execution->sets, machine->at[AT_MASK_LOW].set, bit));
    }
    add_bit(&pattern, ENABLE_BIT, machine->at[AT_WAS_ENABLED].set);
    machine->at[AT_WAS_ENABLED] = UNKNOWN_BYTE;
    machine_set(machine, AT_A, known_pattern(execution, pattern));
}

static void set_masks(Execution *execution) {
    ByteSets *sets = execution->sets;
    Machine *machine = execution->machine;
    ByteSet taking =
        set_intersection(sets, machine->at[AT_A].set, set_of_pattern(sets, 1U << ENABLE_BIT, 0));
    if (taking == SET_EMPTY) {
        return;
    }
    Known masks =
        known_operate(sets, BYTE_AND, known_in(taking), known_byte(MASK_BITS), set_of(0)).value;
    Known *old = &machine->at[AT_MASK_LOW];
    *old = set_bit(sets, machine->at[AT_A].set, ENABLE_BIT) == set_of(1)
               ? masks
               : known_join(sets, *old, masks);
}

// ---- Conditions

#define CONDITION(suffix, flag, wanted)                                                            \
    [MN_J##suffix] = {flag, wanted, true}, [MN_C##suffix] = {flag, wanted, true},                  \
    [MN_R##suffix] = {flag, wanted, true}

static const struct {
    CpuFlag flag;
    bool wanted;
    bool is_followed;
} conditions[MN_COUNT] = {CONDITION(NZ, CPU_ZERO, false),   CONDITION(Z, CPU_ZERO, true),
                          CONDITION(NC, CPU_CARRY, false),  CONDITION(C, CPU_CARRY, true),
                          CONDITION(PO, CPU_PARITY, false), CONDITION(PE, CPU_PARITY, true),
                          CONDITION(P, CPU_SIGN, false),    CONDITION(M, CPU_SIGN, true)};

// What is left changes no data. tests/unit/link_execution_test.c holds every opcode against the
// interpreter.
void execution_run_8085(Execution *execution) {
    Mnemonic mnemonic = execution->instruction->mnemonic;
    if (conditions[mnemonic].is_followed) {
        execution_test_flag(execution, conditions[mnemonic].flag, conditions[mnemonic].wanted);
    } else if (mnemonic == MN_RIM || mnemonic == MN_SIM) {
        execution->effects->uses_interrupts = true;
        (mnemonic == MN_RIM ? read_masks : set_masks)(execution);
    } else if (!run_transfer(execution) && !run_operation(execution)) {
        run_arithmetic(execution);
    }
}

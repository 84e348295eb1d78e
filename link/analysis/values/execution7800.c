// The instructions of the 7800 family on an abstract state. common/interp/cpu says what each does.
// The flag HC is not followed, so a skip on it can go either way.
#include "common/isa/operations.h"
#include "link/analysis/values/storage.h"

enum { ZERO_FLAG = 1 << CPU_ZERO, CARRY_FLAG = 1 << CPU_CARRY };

// ---- Operands

// A register or a mask; AT_COUNT for any other special register.
static MachineLocation location_of(Register name) {
    if (name == REG_MK || name == REG_MKL || name == REG_MKH) {
        return machine_mask_location(name);
    }
    return isa_is_special_register(name) ? AT_COUNT : execution_register(name);
}

static Known read_register(Execution *execution, Register name) {
    MachineLocation location = location_of(name);
    if (!isa_is_special_register(name)) {
        return execution->machine->at[location];
    }
    if (location == AT_COUNT || !execution->rules.reads_masks) {
        return UNKNOWN_BYTE;
    }
    execution->effects->uses_interrupts = true;
    return execution->machine->at[location];
}

static void write_register(Execution *execution, Register name, Known value) {
    MachineLocation location = location_of(name);
    if (location != AT_COUNT) {
        execution->effects->uses_interrupts |= isa_is_special_register(name);
        machine_set(execution->machine, location, value);
    }
}

static KnownWord widened(Known value) {
    return (KnownWord){known_byte(0), value};
}

// Returns the address in the first operand, and steps its pair.
static KnownWord use_pointer(Execution *execution) {
    const IsaArgument *pointer = &execution->instruction->arguments[0];
    const Machine *machine = execution->machine;
    KnownWord base = execution_pair(execution, pointer->name);
    KnownWord index = machine_pair(machine, AT_EAH);
    if (pointer->step < STEP_PLUS_A) {
        unsigned increment = (unsigned)isa_step_increment(pointer->step);
        execution_set_pair(execution, pointer->name, word_plus(execution->sets, base, increment));
        return base;
    }
    if (pointer->step == STEP_PLUS_BYTE) {
        index = widened(execution_byte(execution, 0));
    } else if (pointer->step != STEP_PLUS_EA) {
        index = widened(machine->at[pointer->step == STEP_PLUS_A ? AT_A : AT_B]);
    }
    return word_operate(execution->sets, BYTE_ADD, base, index, set_of(0)).value;
}

// ---- The fifteen operations on two operands

#define ROW(name, immediate, pointer, work, work_immediate, ea_pair, ...)                          \
    {ALU_OPERATION(__VA_ARGS__),                                                                   \
     {MN_##name, MN_##immediate, MN_##pointer, MN_##work, MN_##work_immediate, MN_##ea_pair}},
static const struct {
    AluOperation operation;
    Mnemonic mnemonics[ALU_FORM_COUNT];
} rows[] = {ALU_OPERATIONS(ROW)};

static const ByteOperator operators[] = {[CALC_PLUS] = BYTE_ADD,
                                         [CALC_PLUS_CY] = BYTE_ADD,
                                         [CALC_MINUS] = BYTE_SUBTRACT,
                                         [CALC_MINUS_CY] = BYTE_SUBTRACT,
                                         [CALC_MINUS_1] = BYTE_SUBTRACT,
                                         [CALC_AND] = BYTE_AND,
                                         [CALC_OR] = BYTE_OR,
                                         [CALC_XOR] = BYTE_XOR};

static ByteSet carry_into(const Execution *execution, AluCalculation calculation) {
    if (calculation == CALC_PLUS_CY || calculation == CALC_MINUS_CY) {
        return execution_flag(execution, CPU_CARRY);
    }
    return set_of(calculation == CALC_MINUS_1);
}

static void skip_on(Execution *execution, AluSkip skip) {
    if (skip != SKIP_NONE) {
        execution_test_flag(execution,
                            skip == SKIP_ZERO || skip == SKIP_NO_ZERO ? CPU_ZERO : CPU_CARRY,
                            skip == SKIP_ZERO || skip == SKIP_BORROW);
    }
}

// `first` is REG_NONE for a working register.
static void operate_on_byte(Execution *execution, AluOperation operation, Register first,
                            const Known *second) {
    ByteOperator kind = operators[operation.calculation];
    ByteSet carry = carry_into(execution, operation.calculation);
    Known a = first == REG_NONE ? storage_read_work(execution, execution_byte(execution, 0))
                                : read_register(execution, first);
    KnownResult result = second != NULL ? known_operate(execution->sets, kind, a, *second, carry)
                                        : known_operate_on_itself(execution->sets, kind, a, carry);
    bool stores = operation.result == RESULT_STORE;
    if (stores && first == REG_NONE) {
        storage_write_work(execution, execution_byte(execution, 0), result.value);
    } else if (stores) {
        write_register(execution, first, result.value);
    }
    execution_set_flags(execution, &result.outcome,
                        operation.calculation < CALC_AND ? ZERO_FLAG | CARRY_FLAG : ZERO_FLAG,
                        first == REG_NONE ? AT_COUNT : location_of(first),
                        stores ? &result.outcome.of_result : &result.outcome.of_a);
    skip_on(execution, operation.skip);
}

static void operate_on_ea(Execution *execution, AluOperation operation, KnownWord second) {
    KnownWordResult result = word_operate(execution->sets, operators[operation.calculation],
                                          execution_pair(execution, REG_EA), second,
                                          carry_into(execution, operation.calculation));
    if (operation.result == RESULT_STORE) {
        execution_set_pair(execution, REG_EA, result.value);
    }
    execution_set_flag(execution, CPU_ZERO, result.zero);
    if (operation.calculation < CALC_AND) {
        execution_set_flag(execution, CPU_CARRY, result.carry);
    }
    skip_on(execution, operation.skip);
}

static void operate(Execution *execution, AluOperation operation, AluForm form) {
    Register first = execution->instruction->arguments[0].name;
    Register second = execution->instruction->arguments[1].name;
    Known b = execution_byte(execution, 1);
    switch (form) {
    case ALU_REGISTERS:
        b = read_register(execution, second);
        operate_on_byte(execution, operation, first, first == second ? NULL : &b);
        break;
    case ALU_POINTER:
    case ALU_WORK:
        b = form == ALU_WORK ? storage_read_work(execution, execution_byte(execution, 0))
                             : storage_read(execution, use_pointer(execution), true);
        operate_on_byte(execution, operation, REG_A, &b);
        break;
    case ALU_EA_PAIR:
        operate_on_ea(execution, operation, execution_pair(execution, second));
        break;
    default:
        operate_on_byte(execution, operation, first, &b);
        break;
    }
}

static void run_operation(Execution *execution) {
    for (size_t row = 0; row < COUNT_OF(rows); row++) {
        for (AluForm form = 0; form < ALU_FORM_COUNT; form++) {
            if (rows[row].mnemonics[form] == execution->instruction->mnemonic) {
                operate(execution, rows[row].operation, form);
                return;
            }
        }
    }
}

// ---- Other arithmetic

// INR and DCR skip on a carry that they do not put into CY.
static void count(Execution *execution, ByteOperator kind) {
    Register name = execution->instruction->arguments[0].name;
    Known offset = execution_byte(execution, 0);
    Known old =
        name == REG_NONE ? storage_read_work(execution, offset) : read_register(execution, name);
    KnownResult result = known_operate(execution->sets, kind, old, known_byte(1), set_of(0));
    if (name == REG_NONE) {
        storage_write_work(execution, offset, result.value);
    } else {
        write_register(execution, name, result.value);
    }
    const FlagCases *cases = &result.outcome.of_result;
    execution_set_flags(execution, &result.outcome, ZERO_FLAG,
                        name == REG_NONE ? AT_COUNT : location_of(name), cases);
    execution->condition =
        (BranchCondition){.values = result.outcome.flags[CPU_CARRY],
                          .wanted = true,
                          .tested = execution->machine->tested,
                          .cases = {cases->when[CPU_CARRY][0], cases->when[CPU_CARRY][1]}};
}

static const struct {
    ByteOperator kind; // BYTE_ADD for what is no shift
    bool rotates;
    Register implied; // the operand, if the mnemonic names it
} shifts[MN_COUNT] = {
    [MN_RLL] = {BYTE_LEFT, true, REG_NONE},   [MN_RLR] = {BYTE_RIGHT, true, REG_NONE},
    [MN_SLL] = {BYTE_LEFT, false, REG_NONE},  [MN_SLR] = {BYTE_RIGHT, false, REG_NONE},
    [MN_SLLC] = {BYTE_LEFT, false, REG_NONE}, [MN_SLRC] = {BYTE_RIGHT, false, REG_NONE},
    [MN_RAL] = {BYTE_LEFT, true, REG_A},      [MN_RAR] = {BYTE_RIGHT, true, REG_A},
    [MN_RCL] = {BYTE_LEFT, true, REG_C},      [MN_RCR] = {BYTE_RIGHT, true, REG_C},
    [MN_SHAL] = {BYTE_LEFT, false, REG_A},    [MN_SHAR] = {BYTE_RIGHT, false, REG_A},
    [MN_SHCL] = {BYTE_LEFT, false, REG_C},    [MN_SHCR] = {BYTE_RIGHT, false, REG_C},
    [MN_DRLL] = {BYTE_LEFT, true, REG_EA},    [MN_DRLR] = {BYTE_RIGHT, true, REG_EA},
    [MN_DSLL] = {BYTE_LEFT, false, REG_EA},   [MN_DSLR] = {BYTE_RIGHT, false, REG_EA}};

static bool run_shift(Execution *execution) {
    const IsaInstruction *instruction = execution->instruction;
    ByteOperator kind = shifts[instruction->mnemonic].kind;
    Register name = shifts[instruction->mnemonic].implied;
    if (kind == BYTE_ADD) {
        return false;
    }
    ByteSet in =
        shifts[instruction->mnemonic].rotates ? execution_flag(execution, CPU_CARRY) : set_of(0);
    if (name == REG_EA) {
        KnownWordResult result =
            word_operate(execution->sets, kind, execution_pair(execution, name), known_word(0), in);
        execution_set_pair(execution, name, result.value);
        execution_set_flag(execution, CPU_CARRY, result.carry);
        return true;
    }
    name = name != REG_NONE ? name : instruction->arguments[0].name;
    KnownResult result =
        known_operate(execution->sets, kind, read_register(execution, name), known_byte(0), in);
    write_register(execution, name, result.value);
    execution_set_flags(execution, &result.outcome, CARRY_FLAG, location_of(name),
                        &result.outcome.of_result);
    execution_test_flag(execution, CPU_CARRY, true);
    return true;
}

static void multiply(Execution *execution, Register name) {
    ByteSet a = execution->machine->at[AT_A].set;
    ByteSet b = read_register(execution, name).set;
    bool is_known = set_is_constant(a) && set_is_constant(b);
    // Programs rely on it that the high byte of a product cannot wrap when a carry is added.
    KnownWord any = {known_in(set_of_steps(execution->sets, 0, 1, UINT8_MAX)), UNKNOWN_BYTE};
    execution_set_pair(execution, REG_EA,
                       is_known ? known_word((unsigned)set_constant(a) * set_constant(b)) : any);
}

static bool run_arithmetic(Execution *execution) {
    Machine *machine = execution->machine;
    Mnemonic mnemonic = execution->instruction->mnemonic;
    const IsaArgument *arguments = execution->instruction->arguments;
    switch (mnemonic) {
    case MN_INR:
    case MN_INRW:
        count(execution, BYTE_ADD);
        return true;
    case MN_DCR:
    case MN_DCRW:
        count(execution, BYTE_SUBTRACT);
        return true;
    case MN_EADD:
    case MN_ESUB:
        operate_on_ea(
            execution,
            (AluOperation){mnemonic == MN_EADD ? CALC_PLUS : CALC_MINUS, RESULT_STORE, SKIP_NONE},
            widened(read_register(execution, arguments[1].name)));
        return true;
    case MN_MUL:
        multiply(execution, arguments[0].name);
        return true;
    case MN_DIV:
        execution_set_pair(execution, REG_EA, UNKNOWN_WORD);
        write_register(execution, arguments[0].name, UNKNOWN_BYTE);
        return true;
    case MN_NEGA:
        machine_set(machine, AT_A,
                    known_operate(execution->sets, BYTE_SUBTRACT, known_byte(0), machine->at[AT_A],
                                  set_of(0))
                        .value);
        return true;
    case MN_DAA:
        machine_set(machine, AT_A, UNKNOWN_BYTE);
        execution_set_flag(execution, CPU_ZERO, SET_ANY);
        execution_set_flag(execution, CPU_CARRY, SET_ANY);
        return true;
    case MN_RLD:
    case MN_RRD:
        machine_set(machine, AT_A, UNKNOWN_BYTE);
        storage_write(execution, machine_pair(machine, AT_H), UNKNOWN_BYTE);
        return true;
    default:
        return false;
    }
}

// ---- Transfers

// An operand without a name is an address.
static void move(Execution *execution, Register to, Register from) {
    Known value = from == REG_NONE ? storage_read(execution, execution_word(execution, 1), false)
                                   : read_register(execution, from);
    if (to == REG_NONE) {
        storage_write(execution, execution_word(execution, 0), value);
    } else {
        write_register(execution, to, value);
    }
}

static void move_pair(Execution *execution, Register to, Register from) {
    if (!isa_is_special_register(to)) {
        execution_set_pair(execution, to,
                           isa_is_special_register(from) ? UNKNOWN_WORD
                                                         : execution_pair(execution, from));
    }
}

static void pop(Execution *execution, Register name) {
    KnownWord word = machine_pop_word(execution->machine);
    if (name == REG_V && part_core(execution->view->part)->has_fixed_v) {
        word.high = execution->machine->at[AT_V];
    }
    execution_set_pair(execution, name, word);
}

static void exchange(Machine *machine, MachineLocation first, MachineLocation last) {
    for (MachineLocation i = first; i <= last; i++) {
        Known other = machine->at[AT_ALTERNATES + i];
        machine->at[AT_ALTERNATES + i] = machine->at[i];
        machine_set(machine, i, other);
    }
}

// The table starts behind the instruction of one byte that follows.
static void read_table(Execution *execution) {
    KnownWord table = known_word(execution->address + execution->instruction->size + 1U);
    KnownWord entry = word_operate(execution->sets, BYTE_ADD, table,
                                   widened(known_in(execution->machine->at[AT_A].set)), set_of(0))
                          .value;
    execution_set_pair(execution, REG_B, storage_read_word(execution, entry, true));
}

// All of the BLOCK at once: it moves one byte more than C says.
static void move_block(Execution *execution) {
    Machine *machine = execution->machine;
    uint8_t counts[BYTE_VALUES] = {0};
    uint32_t count = set_members(execution->sets, machine->at[AT_C].set, counts);
    storage_fill(execution, machine_pair(machine, AT_D), counts[count - 1]);
    for (MachineLocation pair = AT_D; pair <= AT_H; pair += 2) {
        machine_set_pair(machine, pair,
                         word_operate(execution->sets, BYTE_ADD, machine_pair(machine, pair),
                                      widened(known_in(machine->at[AT_C].set)), set_of(1))
                             .value);
    }
    machine_set(machine, AT_C, known_byte(UINT8_MAX));
}

static bool run_transfer(Execution *execution) {
    Machine *machine = execution->machine;
    Register first = execution->instruction->arguments[0].name;
    Register second = execution->instruction->arguments[1].name;
    switch (execution->instruction->mnemonic) {
    case MN_MOV:
        move(execution, first, second);
        return true;
    case MN_DMOV:
        move_pair(execution, first, second);
        return true;
    case MN_MVI:
        write_register(execution, first, execution_byte(execution, 1));
        return true;
    case MN_MVIW:
        storage_write_work(execution, execution_byte(execution, 0), execution_byte(execution, 1));
        return true;
    case MN_MVIX:
        storage_write(execution, use_pointer(execution), execution_byte(execution, 1));
        return true;
    case MN_LDAW:
        machine_set(machine, AT_A, storage_read_work(execution, execution_byte(execution, 0)));
        return true;
    case MN_STAW:
        storage_write_work(execution, execution_byte(execution, 0), machine->at[AT_A]);
        return true;
    case MN_LDAX:
        machine_set(machine, AT_A, storage_read(execution, use_pointer(execution), true));
        return true;
    case MN_STAX:
        storage_write(execution, use_pointer(execution), machine->at[AT_A]);
        return true;
    case MN_LDEAX:
        machine_set_pair(machine, AT_EAH,
                         storage_read_word(execution, use_pointer(execution), true));
        return true;
    case MN_STEAX:
        storage_write_word(execution, use_pointer(execution), machine_pair(machine, AT_EAH));
        return true;
    case MN_PUSH:
        machine_push_word(machine, execution_pair(execution, first));
        return true;
    case MN_POP:
        pop(execution, first);
        return true;
    case MN_TABLE:
        read_table(execution);
        return true;
    case MN_BLOCK:
        move_block(execution);
        return true;
    default:
        return false;
    }
}

static bool run_exchange(Execution *execution) {
    switch (execution->instruction->mnemonic) {
    case MN_EXA:
        exchange(execution->machine, AT_EAH, AT_EAL);
        exchange(execution->machine, AT_V, AT_A);
        return true;
    case MN_EX:
        exchange(execution->machine, AT_V, AT_A);
        return true;
    case MN_EXH:
        exchange(execution->machine, AT_H, AT_L);
        return true;
    case MN_EXX:
        exchange(execution->machine, AT_B, AT_L);
        return true;
    default:
        return false;
    }
}

// ---- Skips

static void test_bit(Execution *execution) {
    Known value = storage_read_work(execution, execution_byte(execution, 1));
    unsigned bit = (unsigned)execution->instruction->arguments[0].value;
    execution->condition =
        (BranchCondition){.values = set_bit(execution->sets, value.set, bit), .wanted = true};
}

static bool run_skip(Execution *execution) {
    Mnemonic mnemonic = execution->instruction->mnemonic;
    Register flag = execution->instruction->arguments[0].name;
    switch (mnemonic) {
    case MN_SK:
    case MN_SKN:
        if (flag != REG_HC) {
            execution_test_flag(execution, flag == REG_Z ? CPU_ZERO : CPU_CARRY, mnemonic == MN_SK);
        }
        return true;
    case MN_SKC:
    case MN_SKNC:
        execution_test_flag(execution, CPU_CARRY, mnemonic == MN_SKC);
        return true;
    case MN_SKZ:
    case MN_SKNZ:
        execution_test_flag(execution, CPU_ZERO, mnemonic == MN_SKZ);
        return true;
    case MN_BIT:
        test_bit(execution);
        return true;
    default:
        return false;
    }
}

// What is left changes no data: jumps, SKIT and the instructions that start a peripheral.
// tests/unit/link_execution_test.c holds every opcode against the interpreter.
void execution_run_7800(Execution *execution) {
    if (execution->instruction->effect.flow != FLOW_NEXT &&
        execution->instruction->effect.flow != FLOW_REPEAT) {
        return;
    }
    if (!run_transfer(execution) && !run_arithmetic(execution) && !run_skip(execution) &&
        !run_shift(execution) && !run_exchange(execution)) {
        run_operation(execution);
    }
}

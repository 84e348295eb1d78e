// What the two instruction sets have in common: operands, flags, and the instructions that both
// have under one name.
#include "link/analysis/values/execution.h"

#include "link/analysis/values/storage.h"

void side_effects_add(SideEffects *effects, const SideEffects *more) {
    bits_add_all(&effects->written, &more->written);
    bits_add_all(&effects->filled_lows, &more->filled_lows);
    bits_add_all(&effects->filled_pages, &more->filled_pages);
    bits_add_all(&effects->stepped, &more->stepped);
    effects->stores_blindly |= more->stores_blindly;
    effects->spoils_stack |= more->spoils_stack;
    effects->enables |= more->enables;
    effects->read_through |= more->read_through;
    effects->uses_interrupts |= more->uses_interrupts;
}

void side_effects_note_read(SideEffects *effects, Known low_byte) {
    if (low_byte.origin == ORIGIN_INPUT && low_byte.source < AT_FLAGS) {
        effects->read_through |= 1U << low_byte.source;
    } else if (low_byte.origin == ORIGIN_INPUT || low_byte.origin == ORIGIN_MEMORY) {
        effects->read_through |= POINTER_FROM_MEMORY;
    }
}

// ---- Operands

MachineLocation execution_register(Register name) {
    static const uint8_t locations[REG_COUNT] = {
        [REG_V] = AT_V,    [REG_A] = AT_A,     [REG_B] = AT_B,    [REG_C] = AT_C,
        [REG_D] = AT_D,    [REG_E] = AT_E,     [REG_H] = AT_H,    [REG_L] = AT_L,
        [REG_EA] = AT_EAH, [REG_EAH] = AT_EAH, [REG_EAL] = AT_EAL};
    assert(name == REG_V || locations[name] != AT_V);
    return locations[name];
}

KnownWord execution_word(const Execution *execution, size_t operand) {
    unsigned value = (unsigned)execution->instruction->arguments[operand].value;
    return execution->has_final_operands ? known_word(value) : UNKNOWN_WORD;
}

Known execution_byte(const Execution *execution, size_t operand) {
    return execution_word(execution, operand).low;
}

KnownWord execution_pair(const Execution *execution, Register name) {
    if (name == REG_SP) {
        return machine_sp(execution->machine);
    }
    return machine_pair(execution->machine, execution_register(name));
}

void execution_set_pair(Execution *execution, Register name, KnownWord word) {
    if (name != REG_SP) {
        machine_set_pair(execution->machine, execution_register(name), word);
    } else if (!machine_set_sp(execution->machine, word)) {
        execution->has_loaded_sp = true;
        execution->loaded_sp = word;
    }
}

// ---- Flags and conditions

void execution_set_flag(Execution *execution, CpuFlag flag, ByteSet values) {
    Machine *machine = execution->machine;
    machine->at[AT_FLAGS + flag] = known_in(values);
    machine->cases.when[flag][0] = machine->cases.when[flag][1] = SET_ANY;
}

void execution_set_flags(Execution *execution, const ByteOutcome *outcome, unsigned flags,
                         MachineLocation location, const FlagCases *cases) {
    Machine *machine = execution->machine;
    machine_forget_test(machine);
    machine->tested = location < AT_ALTERNATES ? (uint8_t)(location + 1) : 0;
    for (CpuFlag flag = 0; flag < CPU_FLAG_COUNT; flag++) {
        if (flags >> flag & 1) {
            execution_set_flag(execution, flag, outcome->flags[flag]);
            for (size_t value = 0; value < 2 && machine->tested != 0; value++) {
                machine->cases.when[flag][value] = cases->when[flag][value];
            }
        }
    }
}

void execution_test_flag(Execution *execution, CpuFlag flag, bool wanted) {
    const Machine *machine = execution->machine;
    execution->condition =
        (BranchCondition){.values = execution_flag(execution, flag),
                          .flag = flag,
                          .wanted = wanted,
                          .is_kept = true,
                          .tested = machine->tested,
                          .cases = {machine->cases.when[flag][0], machine->cases.when[flag][1]}};
}

bool execution_may_be(const Execution *execution, bool holds) {
    const BranchCondition *condition = &execution->condition;
    return set_has(execution->sets, condition->values, holds == condition->wanted);
}

// What is learnt of a register holds for its copies too, as after MOV A,B and CPI 5.
static void narrow(ByteSets *sets, Machine *machine, MachineLocation location, ByteSet set) {
    Known tested = machine->at[location];
    for (MachineLocation i = 0; i < AT_ALTERNATES; i++) {
        Known *value = &machine->at[i];
        if (i == location || (tested.origin == ORIGIN_INPUT && known_same_origin(*value, tested))) {
            ByteSet common = set_intersection(sets, value->set, set);
            value->set = common != SET_EMPTY ? common : value->set;
        }
    }
}

void execution_assume(const Execution *execution, Machine *machine, bool holds) {
    const BranchCondition *condition = &execution->condition;
    bool value = holds == condition->wanted;
    if (set_is_constant(condition->values)) {
        return;
    }
    if (condition->is_kept) {
        machine->at[AT_FLAGS + condition->flag].set = set_of(value);
    }
    if (condition->tested != 0) {
        narrow(execution->sets, machine, condition->tested - 1U, condition->cases[value]);
    }
}

// ---- Instructions

static void step_pair(Execution *execution, Register name, int amount) {
    if (name != REG_SP) {
        KnownWord word = execution_pair(execution, name);
        execution_set_pair(execution, name, word_plus(execution->sets, word, (unsigned)amount));
    } else if (amount < 0) {
        machine_push(execution->machine, UNKNOWN_BYTE);
    } else {
        machine_pop(execution->machine);
    }
}

static void set_enabled(Execution *execution, EnableState state) {
    execution->effects->uses_interrupts = true;
    execution->effects->enables |= state != ENABLE_OFF;
    execution->machine->at[AT_ENABLED] = known_byte(state);
}

// The pair that LBCD, SHLD and the like have in their names.
static Register implied_pair(Mnemonic mnemonic) {
    switch (mnemonic) {
    case MN_LBCD:
    case MN_SBCD:
        return REG_B;
    case MN_LDED:
    case MN_SDED:
        return REG_D;
    case MN_LHLD:
    case MN_SHLD:
        return REG_H;
    default:
        return REG_SP;
    }
}

static bool run_shared(Execution *execution) {
    Mnemonic mnemonic = execution->instruction->mnemonic;
    Register first = execution->instruction->arguments[0].name;
    switch (mnemonic) {
    case MN_LXI:
        execution_set_pair(execution, first, execution_word(execution, 1));
        return true;
    case MN_INX:
    case MN_DCX:
        step_pair(execution, first, mnemonic == MN_INX ? 1 : -1);
        return true;
    case MN_LBCD:
    case MN_LDED:
    case MN_LHLD:
    case MN_LSPD:
        execution_set_pair(execution, implied_pair(mnemonic),
                           storage_read_word(execution, execution_word(execution, 0), false));
        return true;
    case MN_SBCD:
    case MN_SDED:
    case MN_SHLD:
    case MN_SSPD:
        storage_write_word(execution, execution_word(execution, 0),
                           execution_pair(execution, implied_pair(mnemonic)));
        return true;
    case MN_EI:
    case MN_DI:
        set_enabled(execution, mnemonic == MN_EI ? ENABLE_SOON : ENABLE_OFF);
        return true;
    case MN_IN:
        machine_set(execution->machine, AT_A, UNKNOWN_BYTE);
        return true;
    case MN_STC:
    case MN_CLC:
        execution_set_flag(execution, CPU_CARRY, set_of(mnemonic == MN_STC));
        return true;
    default:
        return false;
    }
}

void execution_run(Execution *execution) {
    if (run_shared(execution)) {
        return;
    }
    if (part_core(execution->view->part)->has_skips) {
        execution_run_7800(execution);
    } else {
        execution_run_8085(execution);
    }
}

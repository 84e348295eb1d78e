// A cell is named by its address, or as a working register by its low byte. Where V is not known, a
// working register may lie in any page that the program loads V with.
#include "link/analysis/values/storage.h"

// ---- Cells

static MachineCell work_cell(uint8_t offset) {
    return (MachineCell){.address = offset, .kind = CELL_WORK};
}

static MachineCell cell_at(const Machine *machine, uint16_t address) {
    if (machine->at[AT_V].set == set_of(address >> 8U)) {
        return work_cell((uint8_t)address);
    }
    return (MachineCell){.address = address, .kind = CELL_ABSOLUTE};
}

static bool is_believed(Known value) {
    return value.origin == ORIGIN_STACK || value.origin == ORIGIN_RETURN ||
           value.origin == ORIGIN_CALLER;
}

static Known read_cell(const Machine *machine, MachineCell wanted) {
    for (uint32_t i = 0; i < MACHINE_CELLS; i++) {
        const MachineCell *cell = &machine->cells[i];
        Known value = machine->at[AT_CELLS + i];
        if (machine_same_cell(*cell, wanted) && (cell->is_counter || is_believed(value))) {
            return value;
        }
    }
    return known_from(ORIGIN_MEMORY, wanted.address);
}

// The same cell if it is there, else a free one, else one that is not believed.
static uint32_t choose_cell(Machine *machine, MachineCell wanted) {
    uint32_t chosen = NO_INDEX;
    for (uint32_t i = MACHINE_CELLS; i-- > 0;) {
        const MachineCell *cell = &machine->cells[i];
        if (machine_same_cell(*cell, wanted)) {
            return i;
        }
        if (cell->kind == CELL_FREE) {
            chosen = i;
        }
    }
    for (uint32_t tries = 0; tries < MACHINE_CELLS && chosen == NO_INDEX; tries++) {
        uint32_t i = machine->next_cell;
        machine->next_cell = (uint8_t)((i + 1) % MACHINE_CELLS);
        if (!machine->cells[i].is_counter && !is_believed(machine->at[AT_CELLS + i])) {
            machine_free_cell(machine, i);
            chosen = i;
        }
    }
    return chosen;
}

static bool may_lie_in(const CodeView *view, const Machine *machine, MachineCell cell,
                       const ByteBits *pages) {
    ByteSet v = machine->at[AT_V].set;
    if (cell.kind == CELL_ABSOLUTE || set_is_constant(v)) {
        return bits_have(pages, cell.kind == CELL_ABSOLUTE ? (uint8_t)(cell.address >> 8)
                                                           : set_constant(v));
    }
    return bits_meet(pages, &view->work_pages);
}

static bool may_be_same(const CodeView *view, const Machine *machine, MachineCell a,
                        MachineCell b) {
    MachineCell absolute = a.kind == CELL_ABSOLUTE ? a : b;
    ByteBits page = {{0}};
    bits_add(&page, (uint8_t)(absolute.address >> 8));
    return (uint8_t)a.address == (uint8_t)b.address &&
           may_lie_in(view, machine, a.kind == CELL_ABSOLUTE ? b : a, &page);
}

// Returns whether the cell itself is kept, which is left as it is.
static bool forget_aliases(const CodeView *view, Machine *machine, MachineCell written) {
    bool is_kept = false;
    for (uint32_t i = 0; i < MACHINE_CELLS; i++) {
        const MachineCell *cell = &machine->cells[i];
        if (machine_same_cell(*cell, written)) {
            is_kept = true;
        } else if (cell->kind != CELL_FREE && may_be_same(view, machine, *cell, written)) {
            machine_free_cell(machine, i);
        }
    }
    return is_kept;
}

void storage_keep(const CodeView *view, Machine *machine, MachineCell cell, Known value) {
    bool is_kept = forget_aliases(view, machine, cell);
    if (!is_kept && value.set == SET_ANY && !is_believed(value) && value.origin != ORIGIN_INPUT) {
        return;
    }
    uint32_t index = choose_cell(machine, cell);
    if (index != NO_INDEX) {
        cell.is_counter |= machine->cells[index].is_counter;
        machine->cells[index] = cell;
        machine->at[AT_CELLS + index] = value;
    }
}

static void write_cell(Execution *execution, MachineCell cell, Known value) {
    uint8_t low = (uint8_t)cell.address;
    bits_add(&execution->effects->written, low);
    if (value.origin == ORIGIN_MEMORY && value.source == low && value.addend != 0) {
        bits_add(&execution->effects->stepped, low);
    }
    bool is_wanted = execution->rules.keeps_variables || is_believed(value);
    storage_keep(execution->view, execution->machine, cell, is_wanted ? value : UNKNOWN_BYTE);
}

static bool may_be_written(const CodeView *view, const Machine *machine, MachineCell cell,
                           const SideEffects *effects) {
    uint8_t low = (uint8_t)cell.address;
    return cell.kind != CELL_FREE && (bits_have(&effects->written, low) ||
                                      (bits_have(&effects->filled_lows, low) &&
                                       may_lie_in(view, machine, cell, &effects->filled_pages)));
}

void storage_forget(const CodeView *view, Machine *machine, const SideEffects *effects) {
    for (uint32_t i = 0; i < MACHINE_CELLS; i++) {
        if (may_be_written(view, machine, machine->cells[i], effects)) {
            machine_free_cell(machine, i);
        }
    }
}

bool storage_is_at_risk(const CodeView *view, const Machine *machine, const SideEffects *effects) {
    for (uint32_t i = 0; i < MACHINE_CELLS; i++) {
        MachineCell cell = machine->cells[i];
        if (may_be_written(view, machine, cell, effects) ||
            (cell.kind != CELL_FREE && effects->stores_blindly)) {
            return true;
        }
    }
    return effects->stores_blindly && machine_points_at_stack(machine);
}

void storage_forget_all(Machine *machine) {
    for (uint32_t i = 0; i < MACHINE_CELLS; i++) {
        machine_free_cell(machine, i);
    }
    machine_spoil_stack(machine);
}

// ---- Reading

// While SP is on a fresh stack, a saved SP shows only the old one.
static bool is_on_stack(const Machine *machine, KnownWord address, int32_t *depth) {
    return word_stack_depth(address, depth) && (!machine->is_fresh || *depth <= machine->floor);
}

// What follows a call, and the table behind TABLE, are constant even where nothing says ROM.
static bool read_constant(Execution *execution, KnownWord pointer, bool is_table, Known *value) {
    const CodeView *view = execution->view;
    bool is_argument = word_is_from(pointer, ORIGIN_RETURN);
    FarAddress from = is_argument ? far_of(word_return_bank(pointer), word_constant(pointer))
                                  : execution->address;
    FarAddress address = code_view_next(view, from, word_constant(pointer));
    CodeMarks marks = code_view_marks(view, address);
    bool is_trusted = is_argument || execution->instruction->mnemonic == MN_TABLE ||
                      (is_table && execution->rules.trusts_tables);
    if (!code_marks_are_final(marks) || (marks & CODE_RAM) || !(is_trusted || (marks & CODE_ROM))) {
        return false;
    }
    *value = known_byte(view->bytes[code_view_index(view, address)]);
    return true;
}

Known storage_read(Execution *execution, KnownWord address, bool is_table) {
    int32_t depth = 0;
    if (is_on_stack(execution->machine, address, &depth)) {
        return machine_stack_byte(execution->machine, depth);
    }
    Known value = UNKNOWN_BYTE;
    if (!word_is_constant(address)) {
        side_effects_note_read(execution->effects, address.low);
        return value;
    }
    if (is_table && execution->accesses.first_read == NO_ACCESS) {
        execution->accesses.first_read =
            code_view_next(execution->view, execution->address, word_constant(address));
    }
    if (read_constant(execution, address, is_table, &value)) {
        return value;
    }
    return read_cell(execution->machine, cell_at(execution->machine, word_constant(address)));
}

KnownWord storage_read_word(Execution *execution, KnownWord address, bool is_table) {
    Known low = storage_read(execution, address, is_table);
    return (KnownWord){storage_read(execution, word_plus(execution->sets, address, 1), is_table),
                       low};
}

Known storage_read_work(Execution *execution, Known offset) {
    return set_is_constant(offset.set)
               ? read_cell(execution->machine, work_cell(set_constant(offset.set)))
               : UNKNOWN_BYTE;
}

// ---- Writing

// A pointer whose page is not known is taken to miss the stack and the counters.
static void write_somewhere(Execution *execution, ByteSet pages, ByteSet lows) {
    if (pages == SET_ANY) {
        execution->effects->stores_blindly = true;
        return;
    }
    SideEffects own = {.filled_lows = execution->sets->bits.items[lows],
                       .filled_pages = execution->sets->bits.items[pages]};
    storage_forget(execution->view, execution->machine, &own);
    bits_add_all(&execution->effects->filled_lows, &own.filled_lows);
    bits_add_all(&execution->effects->filled_pages, &own.filled_pages);
}

static void write_through(Execution *execution, KnownWord address) {
    if (known_is_from_sp(address.high) || known_is_from_sp(address.low)) {
        execution->effects->spoils_stack = true;
        machine_spoil_stack(execution->machine);
    } else {
        write_somewhere(execution, address.high.set, address.low.set);
    }
}

void storage_write(Execution *execution, KnownWord address, Known value) {
    int32_t depth = 0;
    if (is_on_stack(execution->machine, address, &depth)) {
        machine_set_stack_byte(execution->machine, depth, value);
    } else if (word_is_constant(address)) {
        write_cell(execution, cell_at(execution->machine, word_constant(address)), value);
        execution->accesses.first_write = execution->accesses.first_write != NO_ACCESS
                                              ? execution->accesses.first_write
                                              : word_constant(address);
        execution->accesses.last_write = word_constant(address);
    } else {
        write_through(execution, address);
    }
}

void storage_write_word(Execution *execution, KnownWord address, KnownWord word) {
    storage_write(execution, address, word.low);
    storage_write(execution, word_plus(execution->sets, address, 1), word.high);
}

void storage_write_work(Execution *execution, Known offset, Known value) {
    if (set_is_constant(offset.set)) {
        write_cell(execution, work_cell(set_constant(offset.set)), value);
    } else {
        write_somewhere(execution, execution->machine->at[AT_V].set, offset.set);
    }
}

void storage_fill(Execution *execution, KnownWord address, uint8_t last) {
    int32_t depth = 0;
    if (is_on_stack(execution->machine, address, &depth)) {
        for (int32_t i = 0; i <= last; i++) {
            machine_set_stack_byte(execution->machine, depth - i, UNKNOWN_BYTE);
        }
        return;
    }
    KnownWord offsets = {known_byte(0), known_in(set_of_steps(execution->sets, 0, 1, last + 1U))};
    KnownWord filled = word_operate(execution->sets, BYTE_ADD, address, offsets, set_of(0)).value;
    write_through(execution, filled);
}

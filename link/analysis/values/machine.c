// The slots are a window on the stack that slides with SP. What slides out at the bottom is
// forgotten. The caller's bytes can come back in, as long as the routine has not changed them.
#include "link/analysis/values/machine.h"

#include <string.h>

static_assert(AT_COUNT <= UINT8_MAX, "a Known names a location in one byte");
static_assert(sizeof(Known) == sizeof(uint64_t), "machine_join compares them as words");

// The byte at a depth of 0 or less, as the caller left it.
static Known callers_byte(int32_t depth) {
    return depth <= 0 && depth >= -UINT8_MAX ? known_from(ORIGIN_CALLER, (unsigned)-depth)
                                             : UNKNOWN_BYTE;
}

void machine_start(Machine *machine, const CoreFacts *core) {
    *machine = (Machine){0};
    machine_name_inputs(machine);
    if (core->has_fixed_v) {
        machine->at[AT_V].set = set_of(UINT8_MAX);
    }
    for (int32_t i = 0; i < MACHINE_SLOTS; i++) {
        machine->at[AT_SLOTS + i] = callers_byte(-i);
    }
}

void machine_name_inputs(Machine *machine) {
    for (unsigned i = 0; i < AT_COUNT; i++) {
        Known *value = &machine->at[i];
        bool is_free = machine_is_cell(i) && machine->cells[i - AT_CELLS].kind == CELL_FREE;
        if (!is_free && !known_is_from_sp(*value) && value->origin != ORIGIN_RETURN) {
            *value = (Known){.set = value->set, .origin = ORIGIN_INPUT, .source = (uint8_t)i};
        }
    }
}

void machine_forget_test(Machine *machine) {
    machine->tested = 0;
    machine->cases = (FlagCases){{{0}}};
}

void machine_free_cell(Machine *machine, uint32_t index) {
    machine->cells[index] = (MachineCell){0};
    machine->at[AT_CELLS + index] = UNKNOWN_BYTE;
}

static bool is_same_value(Known a, Known b) {
    return (set_is_constant(a.set) && a.set == b.set) ||
           (a.origin == ORIGIN_INPUT && known_same_origin(a, b));
}

void machine_set(Machine *machine, MachineLocation location, Known value) {
    if (location == AT_V && !is_same_value(machine->at[AT_V], value)) {
        for (uint32_t i = 0; i < MACHINE_CELLS; i++) {
            if (machine->cells[i].kind == CELL_WORK) {
                machine_free_cell(machine, i);
            }
        }
    }
    if (machine->tested == location + 1) {
        machine_forget_test(machine);
    }
    machine->at[location] = value;
}

static bool holds_before(const Machine *machine, Origin origin, MachineLocation end) {
    for (unsigned i = 0; i < end; i++) {
        if (machine->at[i].origin == origin) {
            return true;
        }
    }
    return false;
}

bool machine_holds(const Machine *machine, Origin origin) {
    return holds_before(machine, origin, AT_COUNT);
}

bool machine_holds_outside_stack(const Machine *machine, Origin origin) {
    return holds_before(machine, origin, AT_SLOTS);
}

uint64_t machine_returns_hash(const Machine *machine) {
    uint64_t hash = 0;
    for (unsigned i = 0; i < AT_COUNT; i++) {
        const Known *value = &machine->at[i];
        if (value->origin == ORIGIN_RETURN) {
            // Cells are told apart by their addresses, since their order is arbitrary.
            uint64_t place =
                machine_is_cell(i) ? AT_COUNT + (uint64_t)machine->cells[i - AT_CELLS].address : i;
            hash += hash_with(hash_with(place + 1, (uint64_t)value->set << 32),
                              (uint64_t)value->source << 8 | value->low_source);
        }
    }
    return hash;
}

// The location of the byte that goes with a low byte, or AT_COUNT.
static unsigned high_half_of(const Machine *machine, unsigned low) {
    if (!machine_is_cell(low)) {
        return low < AT_FLAGS && low % 2 == 1 ? low - 1 : AT_COUNT;
    }
    const MachineCell *cell = &machine->cells[low - AT_CELLS];
    for (unsigned i = 0; i < MACHINE_CELLS; i++) {
        if (machine->cells[i].kind == cell->kind &&
            machine->cells[i].address == cell->address + 1) {
            return AT_CELLS + i;
        }
    }
    return AT_COUNT;
}

static uint16_t as_pushed(KnownWord address) {
    return (uint16_t)(word_constant(address) - address.low.addend);
}

void machine_retire_return(Machine *machine, KnownWord address) {
    for (unsigned low = 0; low < AT_SLOTS; low++) {
        unsigned high =
            machine->at[low].origin == ORIGIN_RETURN ? high_half_of(machine, low) : AT_COUNT;
        if (high != AT_COUNT && machine->at[high].origin == ORIGIN_RETURN &&
            as_pushed((KnownWord){machine->at[high], machine->at[low]}) == as_pushed(address)) {
            machine->at[high] = known_in(machine->at[high].set);
            machine->at[low] = known_in(machine->at[low].set);
        }
    }
}

bool machine_points_at_stack(const Machine *machine) {
    return machine_holds(machine, ORIGIN_STACK) || machine_holds(machine, ORIGIN_NEAR_STACK);
}

// ---- The stack

Known machine_stack_byte(const Machine *machine, int32_t depth) {
    int32_t slot = machine->depth - depth;
    if (slot >= 0 && slot < MACHINE_SLOTS) {
        return machine->at[AT_SLOTS + slot];
    }
    return slot < 0 || machine->has_lost_callers_bytes ? UNKNOWN_BYTE : callers_byte(depth);
}

// A byte beyond SP is not kept, since an interrupt may overwrite it.
void machine_set_stack_byte(Machine *machine, int32_t depth, Known value) {
    int32_t slot = machine->depth - depth;
    if (slot >= 0 && slot < MACHINE_SLOTS) {
        machine->at[AT_SLOTS + slot] = value;
    } else if (slot >= 0 && depth <= 0) {
        machine->has_lost_callers_bytes = true;
    }
}

void machine_spoil_stack(Machine *machine) {
    for (unsigned i = AT_SLOTS; i < AT_COUNT; i++) {
        Known *slot = &machine->at[i];
        if (slot->origin == ORIGIN_CALLER) {
            slot->set = SET_ANY;
        } else if (slot->origin != ORIGIN_RETURN && !known_is_from_sp(*slot)) {
            *slot = UNKNOWN_BYTE;
        }
    }
}

void machine_push(Machine *machine, Known value) {
    Known *slots = &machine->at[AT_SLOTS];
    int32_t bottom = machine->depth - (MACHINE_SLOTS - 1);
    if (bottom <= 0 && !known_same_origin(slots[MACHINE_SLOTS - 1], callers_byte(bottom))) {
        machine->has_lost_callers_bytes = true;
    }
    memmove(slots + 1, slots, (MACHINE_SLOTS - 1) * sizeof *slots);
    slots[0] = value;
    machine->depth++;
}

Known machine_pop(Machine *machine) {
    Known *slots = &machine->at[AT_SLOTS];
    Known value = slots[0];
    Known bottom = machine_stack_byte(machine, machine->depth - MACHINE_SLOTS);
    memmove(slots, slots + 1, (MACHINE_SLOTS - 1) * sizeof *slots);
    slots[MACHINE_SLOTS - 1] = bottom;
    machine->depth--;
    if (machine->is_fresh && machine->depth < machine->floor) {
        machine->floor = machine->depth;
        return UNKNOWN_BYTE;
    }
    return value;
}

void machine_push_word(Machine *machine, KnownWord word) {
    machine_push(machine, word.high);
    machine_push(machine, word.low);
}

KnownWord machine_pop_word(Machine *machine) {
    Known low = machine_pop(machine);
    return (KnownWord){machine_pop(machine), low};
}

KnownWord machine_sp(const Machine *machine) {
    Known near = known_from(ORIGIN_NEAR_STACK, 0);
    return machine->is_fresh ? (KnownWord){near, near} : word_of_stack(machine->depth);
}

// Beyond a whole window, more pushes or pops change nothing but the depth.
void machine_move_sp(Machine *machine, int32_t depth) {
    for (int32_t i = 0; i < MACHINE_SLOTS && machine->depth < depth; i++) {
        machine_push(machine, UNKNOWN_BYTE);
    }
    if (machine->depth - depth > MACHINE_SLOTS) {
        Machine old = *machine;
        for (int32_t i = 0; i < MACHINE_SLOTS; i++) {
            machine->at[AT_SLOTS + i] = machine_stack_byte(&old, depth - i);
        }
        machine->depth = depth;
    }
    while (machine->depth > depth) {
        machine_pop(machine);
    }
    machine->has_lost_callers_bytes |= machine->depth < 0 && machine->depth < depth;
    machine->depth = depth;
}

void machine_drop_stack(Machine *machine) {
    for (unsigned i = 0; i < AT_COUNT; i++) {
        if (i >= AT_SLOTS || machine->at[i].origin == ORIGIN_STACK) {
            machine->at[i] = UNKNOWN_BYTE;
        }
    }
    machine->has_lost_callers_bytes = true;
    machine->is_fresh = false;
    machine->depth = machine->floor = 0;
}

// The old stack is kept only if SP has been saved somewhere, so that there is a way back to it.
bool machine_set_sp(Machine *machine, KnownWord word) {
    if (machine->is_fresh) {
        machine_move_sp(machine, machine->floor);
    }
    int32_t depth = 0;
    machine->is_fresh = !word_stack_depth(word, &depth);
    if (!machine->is_fresh) {
        machine_move_sp(machine, depth);
    } else if (!machine_holds(machine, ORIGIN_STACK)) {
        machine_drop_stack(machine);
        machine->is_fresh = true;
    }
    machine->floor = machine->is_fresh ? machine->depth : 0;
    return !machine->is_fresh;
}

// ---- Two states

static bool join_value(ByteSets *sets, Known *into, Known other, bool widens) {
    if (memcmp(into, &other, sizeof other) == 0) {
        return false;
    }
    Known joined = known_join(sets, *into, other);
    if (widens && joined.set != into->set) {
        joined.set = SET_ANY;
    }
    bool has_changed = memcmp(into, &joined, sizeof joined) != 0;
    *into = joined;
    return has_changed;
}

static bool join_cell(ByteSets *sets, Machine *into, uint32_t index, const Machine *other,
                      bool widens) {
    const MachineCell *cell = &into->cells[index];
    if (cell->kind == CELL_FREE) {
        return false;
    }
    for (uint32_t i = 0; i < MACHINE_CELLS; i++) {
        if (machine_same_cell(other->cells[i], *cell)) {
            return join_value(sets, &into->at[AT_CELLS + index], other->at[AT_CELLS + i], widens);
        }
    }
    machine_free_cell(into, index);
    return true;
}

bool machine_join(ByteSets *sets, Machine *into, const Machine *other, bool widens) {
    assert(into->depth == other->depth && into->is_fresh == other->is_fresh);
    bool has_changed = other->has_lost_callers_bytes && !into->has_lost_callers_bytes;
    into->has_lost_callers_bytes |= other->has_lost_callers_bytes;
    for (uint32_t i = 0; i < AT_COUNT; i++) {
        // The masks have few values, and the nesting of handlers depends on them.
        bool is_mask = i >= AT_ENABLED && i <= AT_MASK_LOW;
        has_changed |= machine_is_cell(i)
                           ? join_cell(sets, into, i - AT_CELLS, other, widens)
                           : join_value(sets, &into->at[i], other->at[i], widens && !is_mask);
    }
    if (into->tested != 0 && (into->tested != other->tested ||
                              memcmp(&into->cases, &other->cases, sizeof into->cases) != 0)) {
        machine_forget_test(into);
        has_changed = true;
    }
    return has_changed;
}

static Known source_of(const Machine *before, Origin origin, uint8_t source) {
    return origin == ORIGIN_INPUT ? before->at[source]
                                  : machine_stack_byte(before, before->depth - source);
}

Known machine_resolve(ByteSets *sets, const Machine *before, Known value) {
    assert(value.origin == ORIGIN_INPUT || value.origin == ORIGIN_CALLER);
    Known resolved = source_of(before, value.origin, value.source);
    if (value.is_high) {
        KnownWord word = {resolved, source_of(before, value.origin, value.low_source)};
        resolved = word_plus(sets, word, value.addend).high;
    } else {
        resolved = known_plus(sets, resolved, value.addend);
    }
    // With nothing in common, these inputs cannot take this path. It is followed all the same.
    ByteSet common = set_intersection(sets, resolved.set, value.set);
    if (common != SET_EMPTY) {
        resolved.set = common;
    }
    return resolved;
}

void machine_resolve_inputs(ByteSets *sets, const Machine *before, Machine *machine) {
    for (unsigned i = 0; i < AT_COUNT; i++) {
        if (machine->at[i].origin == ORIGIN_INPUT) {
            machine->at[i] = machine_resolve(sets, before, machine->at[i]);
        }
    }
}

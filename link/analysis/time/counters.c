// A counter shows in the origins. If B is "the input B, plus 0FFH" after a round, then every round
// on that path takes 1 from B, whichever instructions do it, and wherever B is kept meanwhile.
#include "link/analysis/time/counters.h"

enum { WORD_VALUES = BYTE_VALUES * BYTE_VALUES };

// The same place may hold another cell after the round.
static bool has_stayed(const Machine *head, const Machine *back, unsigned location) {
    return !machine_is_cell(location) ||
           machine_same_cell(head->cells[location - AT_CELLS], back->cells[location - AT_CELLS]);
}

static bool is_own_input(const Machine *head, const Machine *back, unsigned location) {
    Known value = back->at[location];
    return value.origin == ORIGIN_INPUT && value.source == location &&
           has_stayed(head, back, location);
}

static bool is_counter(const LoopCounters *counters, unsigned location) {
    return counters->after[location].origin != ORIGIN_NONE;
}

// The high byte of a pair is a counter only as long as the low byte is.
static bool has_low_byte(const LoopCounters *counters, Known high) {
    Known low = counters->after[high.low_source];
    return is_counter(counters, high.low_source) && !low.is_high &&
           low.addend == (uint8_t)high.addend;
}

static void drop_lone_high_bytes(LoopCounters *counters) {
    for (unsigned i = 0; i < AT_COUNT; i++) {
        if (counters->after[i].is_high && !has_low_byte(counters, counters->after[i])) {
            counters->after[i] = UNKNOWN_BYTE;
        }
    }
}

void counters_find(const Machine *head, const Machine *back, LoopCounters *counters) {
    for (unsigned i = 0; i < AT_COUNT; i++) {
        bool is_stepped = is_own_input(head, back, i) && back->at[i].addend != 0;
        counters->after[i] = is_stepped ? back->at[i] : UNKNOWN_BYTE;
        counters->after[i].set = SET_ANY;
    }
    drop_lone_high_bytes(counters);
}

uint32_t counters_period(const LoopCounters *counters) {
    uint32_t period = 2;
    for (unsigned i = 0; i < AT_COUNT && period < WORD_VALUES; i++) {
        if (is_counter(counters, i)) {
            period = counters->after[i].is_high ? WORD_VALUES : BYTE_VALUES;
        }
    }
    return period;
}

uint32_t counters_guess(const LoopCounters *counters, const Machine *start,
                        uint32_t guesses[COUNTERS_MOST_GUESSES]) {
    uint32_t count = 0;
    for (unsigned i = 0; i < AT_COUNT && count < COUNTERS_MOST_GUESSES; i++) {
        Known after = counters->after[i];
        KnownWord word = {after.is_high ? start->at[i] : known_byte(0),
                          start->at[after.is_high ? after.low_source : i]};
        if (!is_counter(counters, i) || !word_is_constant(word)) {
            continue;
        }
        int32_t step = after.is_high ? (int16_t)after.addend : (int8_t)after.addend;
        int32_t top = after.is_high ? UINT16_MAX : UINT8_MAX;
        int32_t distance = step < 0 ? word_constant(word) : top - word_constant(word);
        // The sets of a pair's bytes are apart, so a sweep must stop two pages short of the end.
        if (after.is_high && distance >= 2 * BYTE_VALUES) {
            distance -= 2 * BYTE_VALUES - 1;
        }
        if (distance > 0) {
            guesses[count++] = (uint32_t)(distance / (step < 0 ? -step : step));
        }
    }
    return count;
}

// The pages that a word passes, from any of its values on, in `steps` steps.
static ByteSet pages_passed(ByteSets *sets, KnownWord word, int16_t step, uint64_t steps) {
    uint8_t lows[BYTE_VALUES] = {0};
    uint32_t count = set_members(sets, word.low.set, lows);
    uint64_t distance = steps * (uint64_t)(step < 0 ? -step : step);
    uint64_t start = step < 0 ? UINT8_MAX - (unsigned)lows[0] : lows[count - 1];
    ByteSet offsets =
        set_of_steps(sets, 0, step < 0 ? UINT8_MAX : 1, (start + distance) / BYTE_VALUES + 1);
    return known_operate(sets, BYTE_ADD, known_in(word.high.set), known_in(offsets), set_of(0))
        .value.set;
}

void counters_spread(ByteSets *sets, const LoopCounters *counters, const Machine *start,
                     uint64_t rounds, Machine *machine) {
    for (unsigned i = 0; i < AT_COUNT; i++) {
        Known after = counters->after[i];
        if (after.is_high) {
            KnownWord word = {start->at[i], start->at[after.low_source]};
            machine->at[i] = known_in(pages_passed(sets, word, (int16_t)after.addend, rounds - 1));
        } else if (is_counter(counters, i)) {
            Known offsets = known_in(set_of_steps(sets, 0, after.addend, rounds));
            machine->at[i] = known_in(
                known_operate(sets, BYTE_ADD, known_in(start->at[i].set), offsets, set_of(0))
                    .value.set);
        }
    }
}

void counters_advance(ByteSets *sets, const LoopCounters *counters, const Machine *start,
                      uint64_t rounds, Machine *machine) {
    machine_forget_test(machine);
    for (unsigned i = 0; i < AT_COUNT; i++) {
        Known after = counters->after[i];
        if (is_counter(counters, i)) {
            after.addend = (uint16_t)(after.addend * rounds);
            machine->at[i] = machine_resolve(sets, start, after);
        }
    }
}

bool counters_cover(ByteSets *sets, LoopCounters *counters, Machine *head, const Machine *back) {
    const LoopCounters expected = *counters;
    for (unsigned i = 0; i < AT_COUNT; i++) {
        if (!has_stayed(head, back, i) || !known_same_origin(back->at[i], expected.after[i])) {
            counters->after[i] = UNKNOWN_BYTE;
        }
    }
    drop_lone_high_bytes(counters);
    Machine next = *back;
    machine_resolve_inputs(sets, head, &next);
    bool has_lost_counter = false;
    for (unsigned i = 0; i < AT_COUNT; i++) {
        if (is_counter(counters, i)) {
            next.at[i] = head->at[i];
        } else if (is_counter(&expected, i)) {
            head->at[i] = UNKNOWN_BYTE;
            has_lost_counter = true;
        }
    }
    return machine_join(sets, head, &next, true) || has_lost_counter;
}

// ---- Counters in memory

bool counters_claim_cells(Machine *machine, const SideEffects *effects) {
    bool has_new = false;
    for (uint32_t i = 0; i < MACHINE_CELLS; i++) {
        MachineCell *cell = &machine->cells[i];
        if (cell->kind != CELL_FREE && !cell->is_counter &&
            bits_have(&effects->stepped, (uint8_t)cell->address)) {
            cell->is_counter = has_new = true;
        }
    }
    return has_new;
}

void counters_release_cells(Machine *machine, const Machine *outside) {
    for (uint32_t i = 0; i < MACHINE_CELLS; i++) {
        machine->cells[i].is_counter &=
            outside->cells[i].is_counter && machine_same_cell(machine->cells[i], outside->cells[i]);
    }
}

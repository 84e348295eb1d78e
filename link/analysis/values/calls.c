// A routine's exit says what each location holds in terms of the routine's inputs. Leaving it is a
// substitution: if B is "the input B, plus 0FFH" there, and the caller had 5 in B, then B is 4.
#include "link/analysis/values/calls.h"

#include "link/analysis/values/storage.h"

// An address on the stack, as seen from where the depth is greater by `bytes`. Such addresses
// belong to the first stack, so they mean nothing across a call that is made on a fresh one.
static Known rebased(const Machine *caller, Known value, int32_t bytes) {
    value.addend = (uint16_t)(value.addend + bytes);
    return caller->is_fresh ? known_from(ORIGIN_NEAR_STACK, 0) : value;
}

void call_enter(const CoreFacts *core, const Machine *caller, Machine *callee) {
    machine_start(callee, core);
    for (unsigned i = 0; i < AT_COUNT; i++) {
        Known value = caller->at[i];
        if (machine_is_cell(i) && caller->cells[i - AT_CELLS].kind != CELL_FREE) {
            callee->cells[i - AT_CELLS] = caller->cells[i - AT_CELLS];
            callee->at[i] = known_from(ORIGIN_INPUT, i);
        }
        // The return addresses on the stack stay unknown, so that all callers look alike.
        if (value.origin != ORIGIN_RETURN && !known_is_from_sp(value)) {
            callee->at[i].set = value.set;
        } else if (i < AT_SLOTS || value.origin != ORIGIN_RETURN) {
            callee->at[i] =
                value.origin == ORIGIN_STACK ? rebased(caller, value, caller->depth) : value;
        }
    }
}

void call_add_effects(SideEffects *effects, const Machine *caller, const SideEffects *callee) {
    uint32_t own = effects->read_through;
    side_effects_add(effects, callee);
    effects->read_through = own | (callee->read_through & POINTER_FROM_MEMORY);
    for (unsigned i = 0; i < AT_FLAGS; i++) {
        if (callee->read_through >> i & 1) {
            side_effects_note_read(effects, caller->at[i]);
        }
    }
}

static Known for_caller(ByteSets *sets, const Machine *caller, Known value) {
    if (value.origin == ORIGIN_INPUT || value.origin == ORIGIN_CALLER) {
        return machine_resolve(sets, caller, value);
    }
    return value.origin == ORIGIN_STACK ? rebased(caller, value, -caller->depth) : value;
}

static void leave_stack(ByteSets *sets, const Machine *before, Machine *after,
                        const Machine *exit) {
    machine_move_sp(after, before->depth + exit->depth);
    bool has_two_fresh = before->is_fresh && exit->is_fresh;
    for (unsigned i = AT_SLOTS; i < AT_COUNT; i++) {
        after->at[i] = has_two_fresh ? UNKNOWN_BYTE : for_caller(sets, before, exit->at[i]);
    }
    after->has_lost_callers_bytes |= exit->has_lost_callers_bytes || has_two_fresh;
    if (exit->is_fresh && !before->is_fresh) {
        after->is_fresh = true;
        after->floor = before->depth + exit->floor;
    }
}

void call_leave(const CodeView *view, ByteSets *sets, Machine *caller, const SideEffects *effects,
                const Machine *exit) {
    if (effects->spoils_stack) {
        machine_spoil_stack(caller);
    }
    const Machine before = *caller;
    machine_forget_test(caller);
    storage_forget(view, caller, effects);
    for (MachineLocation i = 0; i < AT_CELLS; i++) {
        machine_set(caller, i, for_caller(sets, &before, exit->at[i]));
    }
    for (uint32_t i = 0; i < MACHINE_CELLS; i++) {
        if (exit->cells[i].kind != CELL_FREE) {
            storage_keep(view, caller, exit->cells[i],
                         for_caller(sets, &before, exit->at[AT_CELLS + i]));
        }
    }
    leave_stack(sets, &before, caller, exit);
}

// A call is a push and a jump, and a return is a pop and a computed jump. So no trick with a return
// address needs a rule of its own.
#include "link/analysis/graph/moves.h"

enum { PSW_SKIP_BIT = 5 };

FarAddress move_return_address(const CodeView *view, FarAddress call,
                               const IsaInstruction *instruction) {
    if (instruction->effect.is_interrupt && part_core(view->part)->softi_returns_to_itself) {
        return call;
    }
    Successor back = flow_after_call(instruction, (uint16_t)call, false, SUCCESSOR_RETURN);
    return code_view_next(view, call, back.address);
}

bool move_target(const CodeView *view, FarAddress from, const Move *move, FarAddress *target) {
    if (!word_is_constant(move->target)) {
        return false;
    }
    uint16_t address = word_constant(move->target);
    if (word_is_from(move->target, ORIGIN_RETURN) && word_return_bank(move->target) != NO_BANK) {
        from = far_of(word_return_bank(move->target), address);
        from = banks_hold(&view->windows, (Range){from, from + 1}) ? from : address;
    }
    *target = code_view_next(view, from, address);
    return true;
}

// What a computed jump or call goes to. A rewritten JMP or CALL may go anywhere.
static KnownWord target_of(const IsaInstruction *instruction, const Machine *machine) {
    Register pair = flow_target_pair(instruction);
    return pair == REG_NONE ? UNKNOWN_WORD : machine_pair(machine, execution_register(pair));
}

static void push_return(const MoveContext *context, ProgramPoint point,
                        const IsaInstruction *instruction, Move *move) {
    if (instruction->effect.is_interrupt) {
        unsigned skip = 1U << PSW_SKIP_BIT;
        machine_push(&move->machine,
                     known_in(set_of_pattern(context->sets, point.is_skipped ? skip : 0,
                                             point.is_skipped ? 0 : skip)));
    }
    FarAddress back = move_return_address(context->view, point.address, instruction);
    machine_push_word(&move->machine, word_of_return(back));
    move->is_call = true;
}

// RETI brings a pending skip back with PSW, so it has two moves.
static void return_from_interrupt(const MoveContext *context, Moves *moves) {
    Move *plain = &moves->items[0];
    ByteSet skips = set_bit(context->sets, machine_pop(&plain->machine).set, PSW_SKIP_BIT);
    machine_forget_test(&plain->machine);
    for (CpuFlag flag = 0; flag < CPU_FLAG_COUNT; flag++) {
        plain->machine.at[AT_FLAGS + flag] = UNKNOWN_BYTE;
    }
    Move *skipping = &moves->items[moves->count++];
    *skipping = *plain;
    skipping->to.is_skipped = true;
    skipping->is_possible = skips != set_of(0);
    plain->is_possible = skips != set_of(1);
}

static bool overlays(const CodeView *view, const IsaInstruction *first, FarAddress next) {
    IsaInstruction second;
    return first->effect.overlay != OVERLAY_NONE &&
           code_view_fetch(view, next, &second).kind == OBSTACLE_NONE &&
           second.effect.overlay == first->effect.overlay;
}

static void transfer_control(const MoveContext *context, ProgramPoint point,
                             const IsaInstruction *instruction, Successor next, Move *move) {
    const CodeView *view = context->view;
    switch (next.kind) {
    case SUCCESSOR_NEXT:
    case SUCCESSOR_WAKE:
        move->to.address = code_view_next(view, point.address, next.address);
        move->to.is_overlaid = !point.is_skipped && overlays(view, instruction, move->to.address);
        break;
    case SUCCESSOR_JUMP:
    case SUCCESSOR_CALL:
        move->to.address = code_view_target(view, point.address, next.address);
        break;
    case SUCCESSOR_RETURN:
    case SUCCESSOR_RETURN_SKIP:
    case SUCCESSOR_RETURN_INTERRUPT:
        move->is_computed = true;
        move->target = machine_pop_word(&move->machine);
        move->to.is_skipped = next.kind == SUCCESSOR_RETURN_SKIP;
        break;
    case SUCCESSOR_CALL_TABLE: // the view has looked up those that it could
    case SUCCESSOR_COMPUTED_JUMP:
    case SUCCESSOR_COMPUTED_CALL:
        move->is_computed = true;
        move->target = target_of(instruction, &move->machine);
        break;
    }
    if (move->is_computed && word_is_from(move->target, ORIGIN_RETURN)) {
        machine_retire_return(&move->machine, move->target);
    }
    if (next.kind == SUCCESSOR_CALL || next.kind == SUCCESSOR_COMPUTED_CALL) {
        push_return(context, point, instruction, move);
    }
}

// The instruction after EI is running, so from its end on interrupts are accepted.
static void finish_enabling(ByteSets *sets, Machine *machine) {
    ByteSet state = machine->at[AT_ENABLED].set;
    if (state != SET_ANY && set_has(sets, state, ENABLE_SOON)) {
        ByteSet off = set_intersection(sets, state, set_of(ENABLE_OFF));
        machine->at[AT_ENABLED] = known_in(set_union(sets, off, set_of(ENABLE_ON)));
    }
}

void moves_make(const MoveContext *context, ProgramPoint point, const IsaInstruction *instruction,
                const Machine *machine, Moves *moves) {
    Machine *first = &moves->items[0].machine;
    *first = *machine;
    finish_enabling(context->sets, first);
    Execution execution = {.view = context->view,
                           .sets = context->sets,
                           .rules = context->rules,
                           .effects = context->effects,
                           .instruction = instruction,
                           .address = point.address,
                           .machine = first,
                           .accesses = {NO_ACCESS, NO_ACCESS, NO_ACCESS}};
    if (point_executes(point, instruction)) {
        execution.has_final_operands =
            code_view_is_final(context->view, point.address, instruction->size);
        execution_run(&execution);
    }
    moves->has_loaded_sp = execution.has_loaded_sp;
    moves->loaded_sp = execution.loaded_sp;
    moves->accesses = execution.accesses;
    Successors successors = flow_successors(instruction, (uint16_t)point.address, point.is_skipped);
    moves->count = successors.count;
    // The last move comes first, since it starts from a copy of the first one's state.
    for (uint8_t i = successors.count; i-- > 0;) {
        Successor next = successors.items[i];
        Move *move = &moves->items[i];
        move->kind = next.kind;
        move->states = next.states;
        move->is_possible = successors.count == 1 || execution_may_be(&execution, i == 1);
        move->is_call = move->is_computed = false;
        move->to = (ProgramPoint){.is_skipped = next.skip_pending};
        if (i > 0) {
            move->machine = *first;
        }
        if (successors.count > 1) {
            execution_assume(&execution, &move->machine, i == 1);
        }
        transfer_control(context, point, instruction, next, move);
    }
    if (moves->items[0].kind == SUCCESSOR_RETURN_INTERRUPT) {
        return_from_interrupt(context, moves);
    }
}

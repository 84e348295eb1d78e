// Turns the effect that the instruction table gives an instruction into edges of a graph.
#include "common/flow/successors.h"

#include <assert.h>

// What becomes of control when an instruction is executed, and its condition, if any, holds.
static const SuccessorKind kind_of_flow[] = {
    [FLOW_NEXT] = SUCCESSOR_NEXT,
    [FLOW_REPEAT] = SUCCESSOR_NEXT,
    [FLOW_HALT] = SUCCESSOR_WAKE,
    [FLOW_JUMP] = SUCCESSOR_JUMP,
    [FLOW_CALL] = SUCCESSOR_CALL,
    [FLOW_CALL_TABLE] = SUCCESSOR_CALL_TABLE,
    [FLOW_RETURN] = SUCCESSOR_RETURN,
    [FLOW_RETURN_SKIP] = SUCCESSOR_RETURN_SKIP,
    [FLOW_RETURN_INTERRUPT] = SUCCESSOR_RETURN_INTERRUPT,
    [FLOW_COMPUTED_JUMP] = SUCCESSOR_COMPUTED_JUMP,
    [FLOW_COMPUTED_CALL] = SUCCESSOR_COMPUTED_CALL,
};

static void add(Successors *successors, Successor successor) {
    assert(successors->count < FLOW_MAX_SUCCESSORS); // no instruction both branches and skips
    successors->items[successors->count++] = successor;
}

Successors flow_successors(const IsaInstruction *instruction, uint16_t address, bool skip_pending) {
    const IsaEffect *effect = &instruction->effect;
    uint16_t next = (uint16_t)(address + instruction->size);
    Successors successors = {0};
    if (!flow_executes(instruction, skip_pending)) {
        add(&successors, (Successor){SUCCESSOR_NEXT, next, false, instruction->states_skipped});
        return successors;
    }
    if (effect->conditional) {
        add(&successors, (Successor){SUCCESSOR_NEXT, next, false, instruction->states});
    }
    SuccessorKind kind = kind_of_flow[effect->flow];
    uint16_t target = kind == SUCCESSOR_NEXT || kind == SUCCESSOR_WAKE ? next : instruction->target;
    add(&successors, (Successor){kind, target, false, instruction->states_taken});
    if (effect->may_skip) {
        add(&successors, (Successor){SUCCESSOR_NEXT, next, true, instruction->states});
    }
    return successors;
}

Register flow_target_pair(const IsaInstruction *instruction) {
    switch (instruction->mnemonic) {
    case MN_PCHL:
        return REG_H;
    case MN_JEA:
        return REG_EA;
    case MN_JB:
    case MN_CALB:
        return REG_B;
    default:
        return REG_NONE;
    }
}

Successor flow_after_call(const IsaInstruction *call, uint16_t address, bool skip_pending,
                          SuccessorKind kind) {
    assert(flow_executes(call, skip_pending));
    assert(kind == SUCCESSOR_RETURN || kind == SUCCESSOR_RETURN_SKIP ||
           kind == SUCCESSOR_RETURN_INTERRUPT);
    // An unskippable call has saved the pending skip, and the return brings it back.
    return (Successor){.kind = SUCCESSOR_NEXT,
                       .address = (uint16_t)(address + call->size),
                       .skip_pending = skip_pending || kind == SUCCESSOR_RETURN_SKIP};
}

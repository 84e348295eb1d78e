// Fetching an instruction, with a check that its bytes are there and are final.
#include "link/analysis/code_view.h"

#include <assert.h>

// Returns what is wrong with some bytes, or NULL. Only the first `decisive` of them must be final.
static const char *check_bytes(const CodeView *view, uint16_t address, unsigned size,
                               unsigned decisive) {
    for (unsigned i = 0; i < size; i++) {
        uint8_t marks = view->marks[(uint16_t)(address + i)];
        if (!(marks & CODE_PRESENT)) {
            return "no code";
        }
        if (marks & CODE_SHARED) {
            return "more than one piece of code";
        }
        if ((marks & CODE_UNFINISHED) && i < decisive) {
            return "an instruction that depends on an analysis itself";
        }
    }
    return NULL;
}

static void look_up_entry(const CodeView *view, IsaInstruction *calt) {
    if (check_bytes(view, calt->target, CALT_ENTRY_BYTES, CALT_ENTRY_BYTES) != NULL) {
        calt->effect.flow = FLOW_COMPUTED_CALL;
    } else {
        calt->effect.flow = FLOW_CALL;
        calt->target = (uint16_t)field_get(FIELD_WORD, view->bytes + calt->target, 0);
    }
}

Obstacle code_view_fetch(const CodeView *view, uint16_t address, IsaInstruction *instruction) {
    const char *problem = check_bytes(view, address, 1, 1);
    if (problem != NULL) {
        return obstacle_at(problem, address);
    }
    if (!isa_decode(view->decoder, view->bytes + address, address, instruction)) {
        return obstacle_at("an illegal opcode", address);
    }
    // An immediate value changes neither time nor flow, so MVI A,MAXSTATES(x) may stand within x.
    unsigned decisive = instruction->effect.flow == FLOW_NEXT ? 1 : instruction->size;
    problem = check_bytes(view, address, instruction->size, decisive);
    if (problem != NULL) {
        return obstacle_at(problem, address);
    }
    if (instruction->effect.flow == FLOW_CALL_TABLE) {
        look_up_entry(view, instruction);
    }
    return NO_OBSTACLE;
}

Obstacle code_view_obstacle(const char *what, const IsaInstruction *instruction, uint16_t address) {
    Obstacle obstacle = obstacle_at(what, address);
    obstacle.mnemonic = isa_mnemonic_name(instruction->mnemonic);
    return obstacle;
}

Obstacle code_view_computed(const IsaInstruction *instruction, uint16_t address) {
    bool is_jump = instruction->effect.flow == FLOW_COMPUTED_JUMP;
    assert(is_jump || instruction->effect.flow == FLOW_COMPUTED_CALL);
    return code_view_obstacle(is_jump ? "a computed jump" : "a computed call", instruction,
                              address);
}

// One instruction on an abstract state, with its effect on the flow of control. The ways on are
// those of common/flow/successors.h, each with the state that holds there.
#ifndef LINK_ANALYSIS_GRAPH_MOVES_H
#define LINK_ANALYSIS_GRAPH_MOVES_H

#include "common/flow/successors.h"
#include "link/analysis/values/execution.h"

// An instruction, and how it is reached.
typedef struct {
    FarAddress address;
    bool is_skipped;
    bool is_overlaid;
} ProgramPoint;

typedef struct {
    SuccessorKind kind;
    uint8_t states;
    bool is_possible; // with the values that the state has
    bool is_call;     // it has pushed a return address
    bool is_computed; // `target` says where it goes, and not `to.address`
    KnownWord target;
    ProgramPoint to;
    Machine machine;
} Move;

typedef struct {
    Move items[FLOW_MAX_SUCCESSORS];
    uint8_t count;
    bool has_loaded_sp; // these three are as in an Execution
    KnownWord loaded_sp;
    KnownAccesses accesses;
} Moves;

// What stays the same from one instruction to the next.
typedef struct {
    const CodeView *view;
    ByteSets *sets;
    ExecutionRules rules;
    SideEffects *effects;
} MoveContext;

static inline bool point_executes(ProgramPoint point, const IsaInstruction *instruction) {
    return flow_executes(instruction, point.is_skipped) && !point.is_overlaid;
}

// An instruction has the same moves, in the same order, whatever the state is.
void moves_make(const MoveContext *context, ProgramPoint point, const IsaInstruction *instruction,
                const Machine *machine, Moves *moves);

// Gives the address that a computed move from `from` goes to, if that is known.
bool move_target(const CodeView *view, FarAddress from, const Move *move, FarAddress *target);

// Where a call's routine returns to, unless it changes its return address.
FarAddress move_return_address(const CodeView *view, FarAddress call,
                               const IsaInstruction *instruction);

#endif

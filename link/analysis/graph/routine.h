// The control-flow graph of a routine, which is what the analyses of time and of the stack read.
//
// A node is an instruction as it is reached: skipped or not, at one depth of the stack, and with
// one set of return addresses in sight. So an instruction may have several nodes.
//
// A routine's graph serves all its callers, and so it cannot know its return address. It ends
// before any instruction that needs that address, other than a plain return. The caller's graph
// goes on from there, and has that instruction as its own:
//
//     main:   CALL    print       print:  PUSH    V       in the graph of `print`
//             DB      "hi",0              POP     V       in the graph of `print`
//             ...                         POP     H       in that of `main`, as is all after it
#ifndef LINK_ANALYSIS_GRAPH_ROUTINE_H
#define LINK_ANALYSIS_GRAPH_ROUTINE_H

#include "link/analysis/graph/moves.h"

typedef enum {
    GRAPH_INSTRUCTION,
    GRAPH_OBSTACLE, // what happens from here on is not known
    // The rest are exits.
    GRAPH_RETURN,   // after a plain return; `is_skipped` if that was RETS
    GRAPH_HANDOVER, // the caller goes on with this instruction
    GRAPH_RETI,     // these four are only in a root, which has no caller to go on
    GRAPH_ASTRAY,   // the instruction has gone to some other address that the caller left
    GRAPH_RESTART,  // the instruction loads SP, to start the program anew
    GRAPH_END       // the address at which the question ends
} RoutineNodeKind;

typedef struct {
    ProgramPoint point;
    RoutineNodeKind kind;
    int32_t depth;
    bool is_fresh;
    bool is_handed_over; // its state still has the return address of one of the routine's calls
    ByteSet enabled;     // these three are as in the node's state
    ByteSet mask_high;
    ByteSet mask_low;
    uint32_t first_edge;
    uint32_t edge_count;
    uint32_t index; // in `exits` or `obstacles`
} RoutineNode;

typedef struct RoutineGraph RoutineGraph;

// In place of a move: the edge leads to an exit that comes before the instruction.
enum { MOVE_NONE = FLOW_MAX_SUCCESSORS };

// A call has an edge that only enters its routine, followed by one for each exit of that.
typedef struct {
    uint32_t to;  // NO_INDEX if it only enters
    uint8_t move; // which of the instruction's moves it is
    uint8_t states;
    uint8_t call_bytes;
    const RoutineGraph *callee; // or NULL
    uint32_t exit;
} RoutineEdge;

typedef struct {
    uint32_t node;
    Machine machine;
} RoutineExit;

struct RoutineGraph {
    FarAddress entry;
    uint32_t number; // in the order of completion, so a callee's is less; NO_INDEX for a root
    const Machine *input;
    VEC(RoutineNode) nodes; // the first is the entry, and reaches all
    VEC(RoutineEdge) edges;
    VEC(RoutineExit) exits;
    VEC(Obstacle) obstacles;

    // These include all that it calls.
    SideEffects effects;
    uint32_t size;     // in nodes, counting each call anew, up to a limit
    bool wants_values; // it has an obstacle that the caller's values may remove

    bool is_open;          // it is being built
    RoutineGraph *general; // if this is a variant of that; see callees.c
    uint32_t variant_count;
    uint32_t vain_variants; // those that had the caller's values, and still want some
};

#endif

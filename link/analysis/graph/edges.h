// Giving a node of a draft its edges, for expand.c.
#ifndef LINK_ANALYSIS_GRAPH_EDGES_H
#define LINK_ANALYSIS_GRAPH_EDGES_H

#include "link/analysis/graph/builder.h"

typedef struct {
    GraphBuilder *builder;
    OpenRoutine *routine;
    uint32_t node;
    ProgramPoint point;
    IsaInstruction instruction;
    const FlowFact *targets; // what TARGETS says of it, or NULL
    bool prunes;
    Moves moves;
    uint8_t move; // the one that is being followed
    Obstacle obstacle;
    OpenRoutine unbuilt; // its `graph` is NULL unless the node must wait for it
} NodeExpansion;

static inline DraftNode *expansion_draft(const NodeExpansion *expansion) {
    return &expansion->builder->drafts.nodes.items[expansion->node];
}

static inline bool expansion_has_stopped(const NodeExpansion *expansion) {
    return expansion->obstacle.kind != OBSTACLE_NONE || expansion->unbuilt.graph != NULL;
}

// An edge for the move that is being followed, which leads nowhere yet.
RoutineEdge edges_of_move(const NodeExpansion *expansion);

// Leads it to the node for this point and state. Any of these may stop the expansion instead.
void edges_add(NodeExpansion *expansion, RoutineEdge edge, RoutineNodeKind kind, ProgramPoint point,
               const Machine *machine);

// To an exit before the instruction, which does not run here and takes no time.
void edges_leave_before(NodeExpansion *expansion, RoutineNodeKind kind);

// Along a move. If that is a call, the edges lead through the routine to what follows its exits.
void edges_go_to(NodeExpansion *expansion, const Move *move, ProgramPoint point);
void edges_go_to_each(NodeExpansion *expansion, const Move *move, FarAddresses targets);

#endif

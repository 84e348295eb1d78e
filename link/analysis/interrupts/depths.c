// Each node knows its depth, so a routine's is the greatest of those, and of a call's depth plus
// that of its callee. The graphs are numbered callees first, so one sweep over them does for all.
#include "link/analysis/interrupts/depths.h"

// The sources whose mask may have the bit `value`.
static VectorSet sources_with(const GraphBuilder *builder, const RoutineNode *node, bool value) {
    const CoreFacts *core = part_core(builder->view->part);
    VectorSet sources = 0;
    for (size_t i = 0; i < core->vector_count; i++) {
        const Vector *vector = &core->vectors[i];
        ByteSet mask =
            machine_mask_location(vector->mask) == AT_MASK_HIGH ? node->mask_high : node->mask_low;
        bool may_have = vector->mask == REG_NONE
                            ? !value
                            : set_bit(builder->sets, mask, vector->mask_bit) != set_of(!value);
        sources |= (VectorSet)may_have << i;
    }
    return sources;
}

VectorSet depths_unmasked_at(const GraphBuilder *builder, const RoutineNode *node) {
    return sources_with(builder, node, false);
}

Machine depths_input(const GraphBuilder *builder, VectorSet unmasked) {
    const CoreFacts *core = part_core(builder->view->part);
    Machine machine = builder->start;
    machine.at[AT_ENABLED].set = set_of(ENABLE_OFF);
    for (MachineLocation mask = AT_MASK_HIGH; mask <= AT_MASK_LOW; mask++) {
        unsigned ones = 0;
        for (size_t i = 0; i < core->vector_count; i++) {
            const Vector *vector = &core->vectors[i];
            if (vector->mask != REG_NONE && machine_mask_location(vector->mask) == mask &&
                !(unmasked >> i & 1)) {
                ones |= 1U << vector->mask_bit;
            }
        }
        machine.at[mask].set = set_of_pattern(builder->sets, ones, 0);
    }
    return machine;
}

// ---- One routine

typedef struct {
    const DepthTable *table;
    const RoutineGraph *graph;
    RoutineDepths *depths;
    // The masks seldom change from one node to the next.
    const RoutineNode *last;
    VectorSet unmasked;
} DepthTally;

static void add_opening(const DepthTally *tally, VectorSet unmasked, DepthPoint point) {
    RoutineDepths *depths = tally->depths;
    for (uint32_t i = 0; i < depths->openings.count; i++) {
        Opening *opening = &depths->openings.items[i];
        if (opening->unmasked == unmasked) {
            opening->point = point.depth > opening->point.depth ? point : opening->point;
            return;
        }
    }
    VEC_PUSH(tally->table->builder->arena, &depths->openings, (Opening){unmasked, point});
}

static void deepen(RoutineDepths *depths, DepthPoint point) {
    if (point.depth > depths->deepest.depth) {
        depths->deepest = point;
    }
}

static DepthPoint within_call(const DepthTally *tally, const RoutineNode *node,
                              const RoutineEdge *call, const DepthPoint *inner) {
    return (DepthPoint){tally->graph->entry, node->depth + call->call_bytes + inner->depth,
                        node->depth, call->call_bytes, inner};
}

// A callee that leaves interrupts alone has a graph that knows nothing of them. It runs as the call
// does, and by then an EI just before the call has taken effect.
static void add_call(const DepthTally *tally, const RoutineNode *node, const RoutineEdge *call) {
    const RoutineDepths *callee = tally->table->routines.items[call->callee->number];
    RoutineDepths *depths = tally->depths;
    DepthPoint deepest = within_call(tally, node, call, &callee->deepest);
    deepen(depths, deepest);
    depths->obstacle = callee->obstacle;
    if (deepest.depth > ADDRESS_MAX && callee->obstacle.kind == OBSTACLE_NONE) {
        depths->obstacle = obstacle_at("more on the stack than memory holds", node->point.address);
    }
    if (!call->callee->effects.uses_interrupts) {
        if (node->enabled != set_of(ENABLE_OFF)) {
            add_opening(tally, tally->unmasked, deepest);
        }
        return;
    }
    depths->unmasked |= callee->unmasked;
    depths->surely_unmasked |= callee->surely_unmasked;
    for (uint32_t i = 0; i < callee->openings.count; i++) {
        const Opening *opening = &callee->openings.items[i];
        add_opening(tally, opening->unmasked, within_call(tally, node, call, &opening->point));
    }
}

static void add_node(DepthTally *tally, const RoutineNode *node) {
    const GraphBuilder *builder = tally->table->builder;
    RoutineDepths *depths = tally->depths;
    if (tally->last == NULL || tally->last->mask_low != node->mask_low ||
        tally->last->mask_high != node->mask_high) {
        tally->last = node;
        tally->unmasked = depths_unmasked_at(builder, node);
        depths->unmasked |= tally->unmasked;
        depths->surely_unmasked |= tally->unmasked & ~sources_with(builder, node, true);
    }
    if (node->kind == GRAPH_OBSTACLE) {
        depths->obstacle = tally->graph->obstacles.items[node->index];
    }
    DepthPoint point = {.entry = tally->graph->entry, .depth = node->depth, .pushed = node->depth};
    deepen(depths, point);
    // What follows an exit is a node of the caller.
    if (node->kind == GRAPH_INSTRUCTION && set_has(builder->sets, node->enabled, ENABLE_ON)) {
        add_opening(tally, tally->unmasked, point);
    }
    for (uint32_t i = 0; i < node->edge_count && depths->obstacle.kind == OBSTACLE_NONE; i++) {
        const RoutineEdge *edge = &tally->graph->edges.items[node->first_edge + i];
        if (edge->to == NO_INDEX) {
            add_call(tally, node, edge);
        }
    }
}

static const RoutineDepths *sum_up(const DepthTable *table, const RoutineGraph *graph) {
    DepthTally tally = {
        .table = table, .graph = graph, .depths = ARENA_NEW(table->builder->arena, RoutineDepths)};
    tally.depths->deepest.entry = graph->entry;
    for (uint32_t i = 0; i < graph->nodes.count && tally.depths->obstacle.kind == OBSTACLE_NONE;
         i++) {
        add_node(&tally, &graph->nodes.items[i]);
    }
    return tally.depths;
}

const RoutineDepths *depths_of_root(DepthTable *table, const RoutineGraph *root) {
    GraphBuilder *builder = table->builder;
    while (table->routines.count < builder->finished.count) {
        const RoutineDepths *depths = sum_up(table, builder->finished.items[table->routines.count]);
        VEC_PUSH(builder->arena, &table->routines, depths);
    }
    return sum_up(table, root);
}

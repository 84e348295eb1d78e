// The method is Havlak's. A depth-first search finds the back edges, which lead to a node that is
// still on the search's path. Such a node is a head. Its loop is all that the search found below it
// and from where a back edge can be reached. The members are listed in reverse postorder.
//
//     a:  MVI     C,9         the whole routine: a, the loop at b, d
//     b:  DCR     C           the loop at b: b, c
//     c:  JR      b           when it is skipped, this is another node, outside the loop
//     d:  RET
#include "link/analysis/time/loops.h"

typedef struct {
    const RoutineGraph *graph;
    LoopForest forest;
    Indexes preorder;
    Indexes postorder;
    Indexes work;
    uint32_t *first; // by node: its place in the preorder, from 1
    uint32_t *last;  // and that of the last node below it
    // The edges to a node, as lists of 1 + their indexes.
    uint32_t *first_in;
    uint32_t *next_in;
} LoopFinder;

static void visit(LoopFinder *finder, Arena *scratch, uint32_t node) {
    VEC_PUSH(scratch, &finder->preorder, node);
    finder->first[node] = finder->preorder.count;
    VEC_PUSH(scratch, &finder->work, node);
}

static void search(LoopFinder *finder, Arena *scratch) {
    const RoutineGraph *graph = finder->graph;
    uint32_t *edges_seen = ARENA_ARRAY(scratch, uint32_t, graph->nodes.count);
    visit(finder, scratch, 0);
    while (finder->work.count > 0) {
        uint32_t node = *VEC_LAST(&finder->work);
        if (edges_seen[node] == graph->nodes.items[node].edge_count) {
            finder->last[node] = finder->preorder.count;
            VEC_PUSH(scratch, &finder->postorder, node);
            finder->work.count--;
            continue;
        }
        uint32_t edge = graph->nodes.items[node].first_edge + edges_seen[node]++;
        uint32_t to = graph->edges.items[edge].to;
        finder->forest.source_of[edge] = node;
        if (to != NO_INDEX) {
            finder->next_in[edge] = finder->first_in[to];
            finder->first_in[to] = edge + 1;
        }
        if (to != NO_INDEX && finder->first[to] == 0) {
            visit(finder, scratch, to);
        }
    }
}

static bool lies_below(const LoopFinder *finder, uint32_t node, uint32_t head) {
    return finder->first[node] >= finder->first[head] && finder->first[node] <= finder->last[head];
}

static FarAddress source_address(const LoopFinder *finder, uint32_t edge) {
    return finder->graph->nodes.items[finder->forest.source_of[edge]].point.address;
}

static void add_back_edge(const LoopFinder *finder, Arena *arena, Indexes *edges, uint32_t edge) {
    VEC_PUSH(arena, edges, edge);
    uint32_t i = edges->count - 1;
    for (; i > 0 && source_address(finder, edges->items[i - 1]) > source_address(finder, edge);
         i--) {
        edges->items[i] = edges->items[i - 1];
    }
    edges->items[i] = edge;
}

// Outer loops are found first, so an inner one takes its nodes from them.
static void add_loop_at(LoopFinder *finder, Arena *arena, Arena *scratch, uint32_t head) {
    LoopForest *forest = &finder->forest;
    RoutineLoop loop = {.head = head, .parent = forest->loop_of[head]};
    for (uint32_t in = finder->first_in[head]; in != 0; in = finder->next_in[in - 1]) {
        if (lies_below(finder, forest->source_of[in - 1], head)) {
            add_back_edge(finder, arena, &loop.back_edges, in - 1);
        }
    }
    if (loop.back_edges.count == 0) {
        return;
    }
    uint32_t index = forest->loops.count;
    VEC_PUSH(arena, &forest->loops, loop);
    forest->loop_of[head] = index;
    VEC_PUSH(scratch, &finder->work, head);
    while (finder->work.count > 0) {
        uint32_t node = finder->work.items[--finder->work.count];
        for (uint32_t in = finder->first_in[node]; in != 0; in = finder->next_in[in - 1]) {
            uint32_t source = forest->source_of[in - 1];
            if (!lies_below(finder, source, head)) {
                VEC_LAST(&forest->loops)->has_side_entry |= node != head;
            } else if (forest->loop_of[source] != index) {
                forest->loop_of[source] = index;
                VEC_PUSH(scratch, &finder->work, source);
            }
        }
    }
}

static void list_members(LoopFinder *finder, Arena *arena) {
    RoutineLoop *loops = finder->forest.loops.items;
    for (uint32_t i = finder->postorder.count; i-- > 0;) {
        uint32_t node = finder->postorder.items[i];
        RoutineLoop *loop = &loops[finder->forest.loop_of[node]];
        VEC_PUSH(arena, &loop->members, node);
        if (loop->head == node) {
            VEC_PUSH(arena, &loops[loop->parent].members, node);
        }
    }
}

LoopForest loops_find(Arena *arena, Arena *scratch, const RoutineGraph *graph) {
    uint32_t nodes = graph->nodes.count;
    LoopFinder finder = {.graph = graph,
                         .forest = {.loop_of = ARENA_ARRAY(arena, uint32_t, nodes),
                                    .source_of = ARENA_ARRAY(arena, uint32_t, graph->edges.count)},
                         .first = ARENA_ARRAY(scratch, uint32_t, nodes),
                         .last = ARENA_ARRAY(scratch, uint32_t, nodes),
                         .first_in = ARENA_ARRAY(scratch, uint32_t, nodes),
                         .next_in = ARENA_ARRAY(scratch, uint32_t, graph->edges.count)};
    search(&finder, scratch);
    VEC_PUSH(arena, &finder.forest.loops, (RoutineLoop){.head = NO_INDEX});
    for (uint32_t i = 0; i < finder.preorder.count; i++) {
        add_loop_at(&finder, arena, scratch, finder.preorder.items[i]);
    }
    list_members(&finder, arena);
    return finder.forest;
}

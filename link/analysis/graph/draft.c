// The nodes are found through a chained hash table. A new node goes to the front of its chain, so
// those of the top draft come first, and dropping it takes them off in the reverse order.
#include "link/analysis/graph/draft.h"

enum {
    BUCKET_COUNT = 1 << 14,
    // After so many expansions, a node gives up on the sets that still grow. A loop has an edge
    // that leads backwards, so the second limit is only for loops that wrap around or use calls.
    WIDEN_BACKWARDS_AFTER = 2,
    WIDEN_AFTER = 16,
    LARGEST_SIZE = 1 << 20
};

Drafts drafts_new(Arena *arena, ByteSets *sets) {
    // A bucket holds 1 + the index of a node, and so does `next_in_bucket`.
    return (Drafts){
        .arena = arena, .sets = sets, .buckets = ARENA_ARRAY(arena, uint32_t, BUCKET_COUNT)};
}

DraftStart drafts_open(Drafts *drafts) {
    DraftStart below = drafts->top;
    drafts->top = (DraftStart){drafts->nodes.count, drafts->edges.count, drafts->work.count};
    return below;
}

void drafts_drop(Drafts *drafts, DraftStart below) {
    while (drafts->nodes.count > drafts->top.first_node) {
        const DraftNode *node = &drafts->nodes.items[--drafts->nodes.count];
        drafts->buckets[node->hash % BUCKET_COUNT] = node->next_in_bucket;
    }
    drafts->edges.count = drafts->top.first_edge;
    drafts->work.count = drafts->top.first_work;
    drafts->top = below;
}

// ---- The work list

static FarAddress address_of(const Drafts *drafts, uint32_t node) {
    return drafts->nodes.items[node].node.point.address;
}

void drafts_queue(Drafts *drafts, uint32_t node) {
    if (drafts->nodes.items[node].is_queued) {
        return;
    }
    drafts->nodes.items[node].is_queued = true;
    VEC_PUSH(drafts->arena, &drafts->work, node);
    uint32_t *heap = &drafts->work.items[drafts->top.first_work];
    uint32_t i = drafts->work.count - drafts->top.first_work - 1;
    for (; i > 0 && address_of(drafts, heap[(i - 1) / 2]) > address_of(drafts, node);
         i = (i - 1) / 2) {
        heap[i] = heap[(i - 1) / 2];
    }
    heap[i] = node;
}

uint32_t drafts_next(Drafts *drafts) {
    if (drafts->work.count == drafts->top.first_work) {
        return NO_INDEX;
    }
    uint32_t *heap = &drafts->work.items[drafts->top.first_work];
    uint32_t count = --drafts->work.count - drafts->top.first_work;
    uint32_t first = heap[0];
    uint32_t i = 0;
    for (uint32_t child = 1; child < count; i = child, child = 2 * i + 1) {
        if (child + 1 < count &&
            address_of(drafts, heap[child + 1]) < address_of(drafts, heap[child])) {
            child++;
        }
        if (address_of(drafts, heap[child]) >= address_of(drafts, heap[count])) {
            break;
        }
        heap[i] = heap[child];
    }
    heap[i] = heap[count];
    drafts->nodes.items[first].is_queued = false;
    return first;
}

// ---- Nodes

static uint32_t add_node(Drafts *drafts, RoutineNodeKind kind, ProgramPoint point,
                         const Machine *machine, uint64_t hash) {
    uint32_t *bucket = &drafts->buckets[hash % BUCKET_COUNT];
    VEC_PUSH(drafts->arena, &drafts->nodes,
             (DraftNode){.node = {.point = point, .kind = kind},
                         .source = NO_INDEX,
                         .rounds = UINT32_MAX,
                         .hash = hash,
                         .next_in_bucket = *bucket,
                         .machine = *machine});
    *bucket = drafts->nodes.count;
    return drafts->nodes.count - 1;
}

static bool join_into(Drafts *drafts, DraftNode *node, FarAddress source, const Machine *machine) {
    bool is_backwards = node->node.point.address <= source;
    bool widens = node->expansions >= (is_backwards ? WIDEN_BACKWARDS_AFTER : WIDEN_AFTER);
    return machine_join(drafts->sets, &node->machine, machine, widens);
}

uint32_t drafts_arrive(Drafts *drafts, FarAddress source, RoutineNodeKind kind, ProgramPoint point,
                       const Machine *machine, uint32_t most_depths) {
    // Two keys with one hash would share a node, which loses their return addresses but no path.
    uint64_t place = (uint64_t)point.address << 8 | (uint64_t)kind << 2 |
                     (uint64_t)point.is_skipped << 1 | point.is_overlaid;
    uint64_t hash = hash_with(hash_with(0, place), 0) + machine_returns_hash(machine);
    uint32_t depths = 0;
    uint32_t found = drafts->buckets[hash % BUCKET_COUNT];
    for (; found > drafts->top.first_node; found = drafts->nodes.items[found - 1].next_in_bucket) {
        const DraftNode *node = &drafts->nodes.items[found - 1];
        if (node->hash != hash || node->node.point.address != point.address) {
            continue;
        }
        if (node->machine.depth == machine->depth && node->machine.floor == machine->floor &&
            node->machine.is_fresh == machine->is_fresh) {
            break;
        }
        depths++;
    }
    bool is_new = found <= drafts->top.first_node;
    if (is_new && depths >= most_depths) {
        return NO_INDEX;
    }
    uint32_t index = is_new ? add_node(drafts, kind, point, machine, hash) : found - 1;
    if ((is_new || join_into(drafts, &drafts->nodes.items[index], source, machine)) &&
        kind == GRAPH_INSTRUCTION) {
        drafts_queue(drafts, index);
    }
    return index;
}

// ---- The finished graph

// Gives each node that the entry reaches its new index, in `node.index`, and lists them in `work`.
// A node that is left out was reached from a state that has grown since, by a call that has become
// another variant.
static void list_reached(Drafts *drafts, RoutineGraph *graph) {
    for (uint32_t i = drafts->top.first_node; i < drafts->nodes.count; i++) {
        drafts->nodes.items[i].node.index = i == drafts->top.first_node ? 0 : NO_INDEX;
    }
    VEC_PUSH(drafts->arena, &drafts->work, drafts->top.first_node);
    for (uint32_t i = drafts->top.first_work; i < drafts->work.count; i++) {
        const RoutineNode *node = &drafts->nodes.items[drafts->work.items[i]].node;
        graph->edges.capacity += node->edge_count;
        graph->exits.capacity += node->kind >= GRAPH_RETURN;
        for (uint32_t k = 0; k < node->edge_count; k++) {
            uint32_t to = drafts->edges.items[node->first_edge + k].to;
            if (to != NO_INDEX && drafts->nodes.items[to].node.index == NO_INDEX) {
                drafts->nodes.items[to].node.index = drafts->work.count - drafts->top.first_work;
                VEC_PUSH(drafts->arena, &drafts->work, to);
            }
        }
    }
    graph->nodes.capacity = drafts->work.count - drafts->top.first_work;
}

static void copy_edges(const Drafts *drafts, const RoutineNode *node, RoutineGraph *graph) {
    for (uint32_t i = 0; i < node->edge_count; i++) {
        RoutineEdge edge = drafts->edges.items[node->first_edge + i];
        if (edge.to != NO_INDEX) {
            edge.to = drafts->nodes.items[edge.to].node.index;
        } else {
            graph->size += graph->size < LARGEST_SIZE ? edge.callee->size : 0;
            graph->wants_values |= edge.callee->wants_values;
        }
        graph->edges.items[graph->edges.count++] = edge;
    }
}

static void copy_node(const Drafts *drafts, const DraftNode *draft, Arena *arena,
                      RoutineGraph *graph) {
    RoutineNode node = draft->node;
    node.depth = draft->machine.depth;
    node.is_fresh = draft->machine.is_fresh;
    node.is_handed_over = machine_holds(&draft->machine, ORIGIN_RETURN);
    node.enabled = draft->machine.at[AT_ENABLED].set;
    node.mask_high = draft->machine.at[AT_MASK_HIGH].set;
    node.mask_low = draft->machine.at[AT_MASK_LOW].set;
    node.first_edge = graph->edges.count;
    copy_edges(drafts, &draft->node, graph);
    if (draft->obstacle.kind != OBSTACLE_NONE) {
        node.kind = GRAPH_OBSTACLE;
        node.index = graph->obstacles.count;
        graph->wants_values |= draft->table == TABLE_NOT_FOUND;
        VEC_PUSH(arena, &graph->obstacles, draft->obstacle);
    } else if (node.kind >= GRAPH_RETURN) {
        node.index = graph->exits.count;
        graph->exits.items[graph->exits.count++] =
            (RoutineExit){graph->nodes.count, draft->machine};
    }
    graph->nodes.items[graph->nodes.count++] = node;
}

void drafts_finish(Drafts *drafts, Arena *arena, RoutineGraph *graph) {
    assert(drafts->work.count == drafts->top.first_work);
    list_reached(drafts, graph);
    graph->nodes.items = ARENA_ARRAY(arena, RoutineNode, graph->nodes.capacity);
    graph->edges.items = ARENA_ARRAY(arena, RoutineEdge, graph->edges.capacity);
    graph->exits.items = ARENA_ARRAY(arena, RoutineExit, graph->exits.capacity);
    graph->size = graph->nodes.capacity;
    for (uint32_t i = drafts->top.first_work; i < drafts->work.count; i++) {
        copy_node(drafts, &drafts->nodes.items[drafts->work.items[i]], arena, graph);
    }
    graph->size = graph->size < LARGEST_SIZE ? graph->size : LARGEST_SIZE;
}

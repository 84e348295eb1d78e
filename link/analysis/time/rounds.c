// This decides how a loop is to be counted, and sweeps.c counts it. Two loops often share a head:
//
//     wait:   DCR     C
//             JR      wait
//             DCR     B
//             JR      wait
//
// They are counted as one within the other, which takes a few strides whatever B is. But the second
// back edge may as well belong to a branch of one loop, and then the loop is counted as a whole.
#include "link/analysis/time/rounds.h"

#include "link/analysis/time/sweeps.h"

static RoutineLoop *loop_of(const TimePass *pass, uint32_t loop) {
    return &pass->routine->forest.loops.items[loop];
}

static Obstacle uncounted(const TimePass *pass, uint32_t loop) {
    FarAddress head = pass->routine->graph->nodes.items[loop_of(pass, loop)->head].point.address;
    return obstacle_with(obstacle_at("a loop", head), REMEDY_LOOPS);
}

// ---- What LOOPS says

// Some of the rounds may lie outside this loop, in a copy of the head that has another state of the
// stack, or before the start of a question.
static bool has_all_rounds(const TimePass *pass, uint32_t loop) {
    const RoutineGraph *graph = pass->routine->graph;
    uint32_t head = loop_of(pass, loop)->head;
    if (graph->number == NO_INDEX && head != 0 && pass->routine->forest.loop_of[0] != 0 &&
        graph->entry > graph->nodes.items[head].point.address) {
        return false;
    }
    for (uint32_t i = 0; i < graph->nodes.count; i++) {
        ProgramPoint point = graph->nodes.items[i].point;
        if (i != head && !point.is_skipped && graph->nodes.items[i].kind == GRAPH_INSTRUCTION &&
            point.address == graph->nodes.items[head].point.address) {
            return false;
        }
    }
    return true;
}

// A question may start within two loops, and then both seem to have their head at the inner one's.
// The outer one gives itself away by code that lies before that head.
static bool may_be_two_loops(const TimePass *pass, uint32_t loop) {
    const TimedRoutine *routine = pass->routine;
    const RoutineLoop *own = loop_of(pass, loop);
    const RoutineNode *nodes = routine->graph->nodes.items;
    return routine->graph->number == NO_INDEX && routine->forest.loop_of[0] != 0 &&
           own->back_edges.count > 1 &&
           nodes[routine->forest.source_of[own->back_edges.items[0]]].point.address <
               nodes[own->head].point.address;
}

static Arrival *count_with_fact(LoopCounting *counting, const FlowFact *fact, const Arrival *entry,
                                Obstacle *failure) {
    if (may_be_two_loops(counting->pass, counting->loop)) {
        *failure = obstacle_at("a loop within another, and the path starts within both,",
                               counting->uncounted.address);
        return NULL;
    }
    bool has_least = fact->least > 1 && has_all_rounds(counting->pass, counting->loop);
    counting->allowed = (MinMax){has_least ? fact->least : 1, fact->most};
    return sweeps_count(counting, entry, failure);
}

// ---- Counting

static Arrival *count_without_fact(LoopCounting *counting, const Arrival *entry,
                                   Obstacle *failure) {
    TimeSearch *search = counting->pass->search;
    RoutineLoop *loop = loop_of(counting->pass, counting->loop);
    uint32_t levels = loop->back_edges.count;
    if (levels == 1 || levels > LOOP_MOST_LEVELS) {
        return sweeps_count(counting, entry, failure);
    }
    if (loop->is_best_whole) {
        Arrival *exits = sweeps_count(counting, entry, failure);
        if (failure->kind == OBSTACLE_NONE) {
            return exits;
        }
    }
    LoopCounting nested = *counting;
    nested.levels = levels;
    uint32_t vague_counts = search->vague_counts;
    Arrival *exits = sweeps_count(&nested, entry, failure);
    if (loop->is_best_whole ||
        (failure->kind == OBSTACLE_NONE && search->vague_counts == vague_counts)) {
        return exits;
    }
    Obstacle of_whole = NO_OBSTACLE;
    Arrival *whole = sweeps_count(counting, entry, &of_whole);
    if (of_whole.kind != OBSTACLE_NONE) {
        return exits;
    }
    arrivals_free(&search->pool, exits);
    loop->is_best_whole = true;
    *failure = NO_OBSTACLE;
    return whole;
}

static Arrival *count_loop(TimePass *pass, uint32_t loop, const Arrival *entry, Obstacle *failure) {
    LoopCounting counting = {
        .pass = pass, .loop = loop, .levels = 1, .uncounted = uncounted(pass, loop)};
    FarAddress head = counting.uncounted.address;
    if (pass->search->depth >= TIME_MOST_DEPTH || pass->search->steps_left == 0) {
        *failure = obstacle_at("too tangled a loop to follow", head);
        return NULL;
    }
    const FlowFact *fact = flow_fact_at(&pass->search->view->facts, FACT_LOOPS, head);
    return fact != NULL ? count_with_fact(&counting, fact, entry, failure)
                        : count_without_fact(&counting, entry, failure);
}

// Without values, one pass finds every way out. None has a bound if the head is reached again.
static Arrival *pass_once(TimePass *pass, uint32_t loop, Arrival *entry) {
    pass->routine->waiting[loop_of(pass, loop)->head] = entry;
    Arrival *exits = pass_through(pass, loop);
    Arrival *back = sweeps_take_back(pass, loop, NO_INDEX, &exits);
    for (Arrival *exit = exits; exit != NULL && back != NULL; exit = exit->next) {
        arrival_spoil(exit, uncounted(pass, loop));
    }
    arrivals_free(&pass->search->pool, back);
    return exits;
}

Arrival *rounds_time_loop(TimePass *pass, uint32_t loop) {
    ArrivalPool *pool = &pass->search->pool;
    RoutineLoop *own = loop_of(pass, loop);
    Arrival *entry = pass->routine->waiting[own->head];
    pass->routine->waiting[own->head] = NULL;
    Arrival *exits = NULL;
    // Those that have come in late are first taken to the head, unless one pass can do for all.
    if (own->is_entered_late && (entry == NULL || entry->has_values)) {
        exits = pass_through(pass, loop);
        entry = arrival_merge(pool, entry, sweeps_take_back(pass, loop, NO_INDEX, &exits));
    }
    own->is_entered_late = false;
    if (entry != NULL && entry->has_values) {
        Obstacle failure = NO_OBSTACLE;
        arrivals_add(pool, &exits, count_loop(pass, loop, entry, &failure));
        arrival_spoil(entry, failure);
        if (failure.kind == OBSTACLE_NONE) {
            arrivals_free(pool, entry);
            return exits;
        }
    }
    if (entry != NULL) {
        arrivals_add(pool, &exits, pass_once(pass, loop, entry));
    }
    return exits;
}

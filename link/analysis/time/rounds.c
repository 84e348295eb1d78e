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

#include "link/analysis/time/loop_facts.h"
#include "link/analysis/time/sweeps.h"

static RoutineLoop *loop_of(const TimePass *pass, uint32_t loop) {
    return &pass->routine->forest.loops.items[loop];
}

static Obstacle uncounted(const TimePass *pass, uint32_t loop) {
    FarAddress head = pass->routine->graph->nodes.items[loop_of(pass, loop)->head].point.address;
    return obstacle_with(obstacle_at("a loop", head), REMEDY_LOOPS);
}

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
    RoutineLoop *own = loop_of(pass, loop);
    if (!own->has_read_facts) {
        own->has_read_facts = true;
        own->doubt = loop_facts_rounds(pass, loop, &own->allowed);
    }
    *failure = own->doubt;
    counting.allowed = own->allowed;
    if (failure->kind != OBSTACLE_NONE) {
        return NULL;
    }
    return counting.allowed.most > 0 ? sweeps_count(&counting, entry, failure)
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

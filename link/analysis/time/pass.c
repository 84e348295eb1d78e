// The method is shortest and longest paths in topological order. A loop counts as one step, which
// rounds.c works out by passes of its own. On a 7810:
//
//     poll:   EQI     A,0         7 states
//             CALL    beep        16, or 10 if it is skipped
//             RET                 10
//     beep:   RET                 10
//
// The RET of `poll` is reached after 7 + 10 states, or after 7 + 16 + 10. So MINSTATES(poll) is 27
// and MAXSTATES(poll) is 43.
#include "link/analysis/time/pass.h"

#include "link/analysis/time/rounds.h"
#include "link/analysis/time/step.h"

// Puts an arrival at the end of its edge, or else among those that leave.
static void deliver(TimePass *pass, uint32_t loop, Arrival *arrival, Arrival **leaving) {
    TimedRoutine *routine = pass->routine;
    RoutineLoop *loops = routine->forest.loops.items;
    uint32_t to = arrival->way >= WAY_END ? NO_INDEX : routine->graph->edges.items[arrival->way].to;
    arrival->next = NULL;
    if (to == NO_INDEX || to == loops[loop].head || !loop_holds(&routine->forest, loop, to)) {
        arrivals_add(&pass->search->pool, leaving, arrival);
        return;
    }
    for (uint32_t inner = routine->forest.loop_of[to]; inner != loop; inner = loops[inner].parent) {
        loops[inner].is_entered_late |= loops[inner].head != to;
    }
    routine->waiting[to] = arrival_merge(&pass->search->pool, routine->waiting[to], arrival);
}

Arrival *pass_through(TimePass *pass, uint32_t loop) {
    TimedRoutine *routine = pass->routine;
    const Indexes *members = &routine->forest.loops.items[loop].members;
    Arrival *leaving = NULL;
    for (uint32_t i = 0; i < members->count; i++) {
        uint32_t node = members->items[i];
        Arrival *onward = NULL;
        if (routine->forest.loop_of[node] != loop) {
            onward = rounds_time_loop(pass, routine->forest.loop_of[node]);
        } else if (routine->waiting[node] != NULL && step_is_needed(pass, node)) {
            onward = step_time_node(pass, node, routine->waiting[node]);
            routine->waiting[node] = NULL;
        }
        for (Arrival *next = NULL; onward != NULL; onward = next) {
            next = onward->next;
            deliver(pass, loop, onward, &leaving);
        }
    }
    return leaving;
}

static void note_way_out(RoutineTime *time, const Arrival *arrival) {
    if (arrival != NULL) {
        time->is_bounded &= arrival_is_bounded(arrival);
        time->is_exact &= time->is_bounded && arrival->states.least == arrival->states.most;
    }
}

RoutineTime *pass_time_routine(TimeSearch *search, TimedRoutine *routine, TimeMode mode,
                               const Machine *input) {
    const RoutineGraph *graph = routine->graph;
    TimePass pass = {.search = search, .routine = routine, .mode = mode};
    RoutineTime *time = ARENA_NEW(search->pool.arena, RoutineTime);
    time->exits = ARENA_ARRAY(search->pool.arena, Arrival *, graph->exits.count);
    time->is_bounded = time->is_exact = true;
    routine->waiting[0] = arrival_new(&search->pool, mode == WITH_VALUES ? input : NULL);
    for (Arrival *left = pass_through(&pass, 0); left != NULL; left = left->next) {
        *(left->way == WAY_END ? &time->end : &time->lost) = left;
        note_way_out(time, left);
    }
    for (uint32_t i = 0; i < graph->exits.count; i++) {
        time->exits[i] = routine->waiting[graph->exits.items[i].node];
        routine->waiting[graph->exits.items[i].node] = NULL;
        note_way_out(time, time->exits[i]);
    }
    time->effects = pass.effects;
    return time;
}

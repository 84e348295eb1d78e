// The method is abstract execution with acceleration. One round is run with the values at hand,
// which shows the counters. Then a sweep runs a single pass for many rounds, with each counter as
// the set of the values that it has in them:
//
//             MVI     C,199
//     wait:   DCR     C           the first round shows that C falls by 1, and that it goes on
//             JR      wait
//
// A sweep of 200 rounds has C from 0 to 199, and so may leave the loop. A sweep of 199 cannot, and
// halving finds that number. Those rounds take 199 times as long as one, and leave C at 0. The next
// round is run with that value, and ends the loop.
//
// Every sweep is right, since its state covers all its rounds. It is taken only if it is as good as
// the single round, so that nothing is lost. If none is, as with a counter that is shifted, the
// loop is followed round by round.
#include "link/analysis/time/sweeps.h"

#include "link/analysis/time/counters.h"
#include "link/analysis/time/step.h"

enum {
    // A byte's rounds can all be run singly. After that a sweep may blur their times.
    MOST_EXACT_STRIDES = 300,
    MOST_STRIDES = 1100
};

// One pass from the head. Its times count from there, and its states refer to its inputs.
typedef struct {
    uint64_t count; // of the rounds that it stands for
    Machine head;
    LoopCounters counters;
    Arrival *back;
    Arrival *exits;
} Stride;

typedef struct {
    const LoopCounting *counting;
    uint32_t level;
    MinMax allowed;
    ArrivalPool *pool;
    Arrival *now; // at the head, after `done` rounds
    int64_t done;
    uint32_t strides;
    Arrival *exits;
    Obstacle failure;
} LevelCount;

static Arrival *count_level(const LoopCounting *counting, uint32_t level, const Arrival *entry,
                            Obstacle *failure);

Arrival *sweeps_take_back(TimePass *pass, uint32_t loop, uint32_t count, Arrival **list) {
    const Indexes *edges = &pass->routine->forest.loops.items[loop].back_edges;
    Arrival *back = NULL;
    while (*list != NULL) {
        Arrival *arrival = *list;
        uint32_t i = 0;
        while (i < count && i < edges->count && edges->items[i] != arrival->way) {
            i++;
        }
        if (i < count && i < edges->count) {
            *list = arrival->next;
            arrival->next = NULL;
            back = arrival_merge(&pass->search->pool, back, arrival);
        } else {
            list = &arrival->next;
        }
    }
    return back;
}

// ---- Strides

static void free_stride(const LevelCount *count, Stride *stride) {
    arrivals_free(count->pool, stride->back);
    arrivals_free(count->pool, stride->exits);
    stride->back = stride->exits = NULL;
}

// Returns the reason if the head can be reached again without a bound.
static Obstacle run_stride(const LevelCount *count, Stride *stride) {
    const LoopCounting *counting = count->counting;
    TimePass *pass = counting->pass;
    Arrival *start = arrival_new(count->pool, &stride->head);
    machine_name_inputs(&start->machine);
    Obstacle failure = NO_OBSTACLE;
    if (count->level == 0) {
        pass->routine->waiting[pass->routine->forest.loops.items[counting->loop].head] = start;
        stride->exits = pass_through(pass, counting->loop);
    } else {
        stride->exits = count_level(counting, count->level - 1, start, &failure);
        arrivals_free(count->pool, start);
    }
    uint32_t edges = count->level + 1 == counting->levels ? NO_INDEX : count->level + 1;
    stride->back = sweeps_take_back(pass, counting->loop, edges, &stride->exits);
    return stride->back != NULL && !arrival_is_bounded(stride->back) ? stride->back->obstacle
                                                                     : failure;
}

// A way out that has lost its bound counts as another.
static uint32_t count_ways(const Arrival *list) {
    uint32_t count = 0;
    for (; list != NULL; list = list->next) {
        count += arrival_is_bounded(list) ? 1 : 2;
    }
    return count;
}

// Runs a sweep of `sweep->count` rounds, of which `single` is the first. Returns the reason if it
// has no bound. Its state is widened until it covers the next round's too, and so, by induction,
// those of all its rounds.
static Obstacle run_sweep(const LevelCount *count, const Stride *single, Stride *sweep) {
    ByteSets *sets = count->pool->sets;
    sweep->head = single->head;
    sweep->counters = single->counters;
    machine_forget_test(&sweep->head);
    counters_cover(sets, &sweep->counters, &sweep->head, &single->back->machine);
    counters_spread(sets, &sweep->counters, &single->head, sweep->count, &sweep->head);
    for (;;) {
        Obstacle failure = run_stride(count, sweep);
        if (failure.kind != OBSTACLE_NONE || sweep->back == NULL) {
            return failure.kind != OBSTACLE_NONE ? failure : count->counting->uncounted;
        }
        if (!counters_cover(sets, &sweep->counters, &sweep->head, &sweep->back->machine)) {
            return NO_OBSTACLE;
        }
        free_stride(count, sweep);
    }
}

// Makes `best` the sweep of so many rounds, if that is as good as the single one.
static bool try_sweep(const LevelCount *count, const Stride *single, uint64_t rounds,
                      Stride *best) {
    Stride sweep;
    sweep.count = rounds;
    bool is_good = run_sweep(count, single, &sweep).kind == OBSTACLE_NONE &&
                   count_ways(sweep.exits) <= count_ways(single->exits);
    if (is_good && count->strides < MOST_EXACT_STRIDES) {
        is_good = sweep.back->states.least == single->back->states.least &&
                  sweep.back->states.most == single->back->states.most;
    }
    free_stride(count, is_good ? best : &sweep);
    if (is_good) {
        *best = sweep;
    }
    return is_good;
}

// The longest sweep lies from `good` up to, but not including, `bad`.
typedef struct {
    const LevelCount *count;
    const Stride *single;
    Stride *best;
    uint32_t good;
    uint32_t bad;
} SweepSearch;

static void narrow(SweepSearch *search, uint32_t rounds) {
    if (rounds > search->good && rounds < search->bad) {
        bool is_good = try_sweep(search->count, search->single, rounds, search->best);
        *(is_good ? &search->good : &search->bad) = rounds;
    }
}

// Leaves `best` without a way back if no sweep is good. An inner loop is counted again and again,
// mostly with the same result, so the last one is tried first.
static void find_sweep(const LevelCount *count, const Stride *single, uint32_t most, Stride *best) {
    RoutineLoop *loop = &count->counting->pass->routine->forest.loops.items[count->counting->loop];
    uint32_t none = 0;
    uint32_t *hint =
        count->strides < LOOP_HINTS ? &loop->hints[count->level][count->strides] : &none;
    SweepSearch search = {count, single, best, 1, most + 1};
    narrow(&search, *hint > 2 ? *hint : 0);
    if (search.good > 1) {
        return;
    }
    narrow(&search, 2);
    uint32_t guesses[COUNTERS_MOST_GUESSES];
    uint32_t guess_count = counters_guess(&single->counters, &single->head, guesses);
    for (uint32_t k = 0; k < guess_count; k++) {
        narrow(&search, guesses[k]);
        narrow(&search, search.good == guesses[k] ? guesses[k] + 1 : guesses[k] - 1);
    }
    narrow(&search, most);
    while (search.good + 1 < search.bad) {
        narrow(&search, search.good + (search.bad - search.good) / 2);
    }
    *hint = search.good;
}

// A count that is one of a few values may end the loop in any round, and loses a value in each.
static bool is_running_out(const LevelCount *count, const Stride *single) {
    ByteSets *sets = count->pool->sets;
    for (unsigned i = 0; i < AT_COUNT && single->exits != NULL; i++) {
        ByteSet before = single->head.at[i].set;
        ByteSet after = single->back->machine.at[i].set;
        bool may_count = i < AT_FLAGS || i >= AT_CELLS;
        if (may_count && before != after && set_count(sets, before) <= MOST_VALUES_OF_COUNT &&
            set_count(sets, after) < set_count(sets, before)) {
            return true;
        }
    }
    return false;
}

// ---- Adding them up

static void add_exit(LevelCount *count, const Stride *stride, Arrival *exit, MinMax before) {
    Arrival *arrival = arrival_after(count->pool, count->now, NULL);
    if (stride->back != NULL) {
        arrival_add_time(arrival, stride->back->states, before);
        arrival->trail = trail_add(count->pool->arena, (CallTrail){.before = arrival->trail,
                                                                   .inner = stride->back->trail,
                                                                   .times = before.most});
    }
    arrival_add_time(exit, arrival->states, ONCE);
    exit->trail =
        trail_add(count->pool->arena,
                  (CallTrail){.before = arrival->trail, .inner = exit->trail, .times = 1});
    arrivals_free(count->pool, arrival);
    if (exit->has_values) {
        machine_resolve_inputs(count->pool->sets, &stride->head, &exit->machine);
    }
    arrivals_add(count->pool, &count->exits, exit);
}

static void take_exits(LevelCount *count, Stride *stride) {
    if (stride->exits != NULL && stride->back != NULL) {
        count->counting->pass->search->vague_counts++;
    }
    while (stride->exits != NULL) {
        Arrival *exit = stride->exits;
        stride->exits = exit->next;
        exit->next = NULL;
        // LOOPS says when the loop is left, and the end address may lie within it.
        int64_t too_early = exit->way >= WAY_END ? 0 : count->allowed.least - 1 - count->done;
        MinMax before = {too_early > 0 ? too_early : 0, (int64_t)stride->count - 1};
        if (before.least <= before.most) {
            add_exit(count, stride, exit, before);
        } else {
            arrivals_free(count->pool, exit);
        }
    }
}

// Returns whether the loop goes on.
static bool take_stride(LevelCount *count, Stride *stride) {
    take_exits(count, stride);
    if (stride->back == NULL) {
        return false;
    }
    Arrival *now = count->now;
    int64_t rounds = (int64_t)stride->count;
    Machine next = stride->back->machine;
    machine_resolve_inputs(count->pool->sets, &stride->head, &next);
    if (rounds > 1) {
        counters_advance(count->pool->sets, &stride->counters, &now->machine, stride->count, &next);
    }
    now->machine = next;
    arrival_add_time(now, stride->back->states, (MinMax){rounds, rounds});
    now->trail =
        trail_add(count->pool->arena,
                  (CallTrail){.before = now->trail, .inner = stride->back->trail, .times = rounds});
    count->done += rounds;
    return count->done != count->allowed.most;
}

// ---- One level

static void run_single(LevelCount *count, Stride *single) {
    TimePass *pass = count->counting->pass;
    SideEffects outside = pass->effects;
    pass->effects.stepped = (ByteBits){{0}};
    single->count = 1;
    do {
        free_stride(count, single);
        single->head = count->now->machine;
        count->failure = run_stride(count, single);
    } while (counters_claim_cells(&count->now->machine, &pass->effects));
    side_effects_add(&pass->effects, &outside);
}

// Chooses the next stride. `sweep` has a way back if it is that.
static void choose_stride(LevelCount *count, Stride *single, Stride *sweep) {
    bool has_limit = count->allowed.most > 0;
    uint64_t left = has_limit ? (uint64_t)(count->allowed.most - count->done) : UINT64_MAX;
    counters_find(&single->head, &single->back->machine, &single->counters);
    uint32_t period = counters_period(&single->counters);
    bool gives_up =
        count->strides >= MOST_STRIDES || count->counting->pass->search->steps_left == 0;
    if (!gives_up && !is_running_out(count, single)) {
        find_sweep(count, single, left < period ? (uint32_t)left : period, sweep);
    }
    // A sweep of a whole period covers every round that is to come, so the values set no end.
    if (!gives_up && (sweep->back == NULL || sweep->count < period)) {
        return;
    }
    if (!has_limit) {
        count->failure = count->counting->uncounted;
        return;
    }
    sweep->count = left;
    if (sweep->back == NULL) {
        count->failure = run_sweep(count, single, sweep);
    }
}

static void count_rounds(LevelCount *count) {
    Stride single;
    Stride sweep;
    single.back = single.exits = sweep.back = sweep.exits = NULL;
    for (bool goes_on = true; goes_on; count->strides++) {
        run_single(count, &single);
        if (count->failure.kind == OBSTACLE_NONE && single.back != NULL) {
            choose_stride(count, &single, &sweep);
        }
        goes_on = count->failure.kind == OBSTACLE_NONE &&
                  take_stride(count, sweep.back != NULL ? &sweep : &single);
        free_stride(count, &single);
        free_stride(count, &sweep);
    }
}

static Arrival *count_level(const LoopCounting *counting, uint32_t level, const Arrival *entry,
                            Obstacle *failure) {
    ArrivalPool *pool = &counting->pass->search->pool;
    LevelCount count = {.counting = counting,
                        .level = level,
                        .allowed = level == 0 ? counting->allowed : (MinMax){0, 0},
                        .pool = pool,
                        .now = arrival_after(pool, entry, &entry->machine)};
    count_rounds(&count);
    if (count.failure.kind == OBSTACLE_NONE && count.exits == NULL && count.allowed.most > 0) {
        count.failure =
            obstacle_at("a loop whose count contradicts its LOOPS", counting->uncounted.address);
    }
    arrivals_free(pool, count.now);
    *failure = count.failure;
    if (count.failure.kind != OBSTACLE_NONE) {
        arrivals_free(pool, count.exits);
        return NULL;
    }
    for (Arrival *exit = count.exits; exit != NULL; exit = exit->next) {
        if (exit->has_values) {
            counters_release_cells(&exit->machine, &entry->machine);
        }
    }
    return count.exits;
}

Arrival *sweeps_count(const LoopCounting *counting, const Arrival *entry, Obstacle *failure) {
    TimeSearch *search = counting->pass->search;
    search->depth += counting->levels;
    Arrival *exits = count_level(counting, counting->levels - 1, entry, failure);
    search->depth -= counting->levels;
    return exits;
}

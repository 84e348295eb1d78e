// A question is answered in two stages. The folder `graph` finds where control can go, and the
// folder `time` adds the states up along those graphs, callees first.
//
// The sums are first made without values, so that every branch can go both ways. Only if that
// leaves the end without a bound, as any loop on the way does, are they made again with values.
//
// A routine's time is kept for all questions. It is worked out anew only for a question whose end
// lies within it, and for a call whose values matter.
#include "link/analysis/timing.h"

#include "link/analysis/graph/builder.h"
#include "link/analysis/time/pass.h"

enum {
    // Instructions that may be run with values: for a question, and as much again for all the
    // routines that it is the first to need. Each of those has a few, however many others took.
    MOST_STEPS = 1 << 22,
    FEWEST_STEPS = 1 << 14
};

// A list of routines, by number.
typedef struct RoutineLink {
    struct RoutineLink *next;
    uint32_t number;
} RoutineLink;

struct TimingAnalysis {
    Arena *arena;
    Arena *of_question;
    Arena *scratch;
    GraphBuilder *builder;
    VEC(TimedRoutine *) routines;    // by number
    VEC(RoutineLink *) callers;      // likewise
    RoutineLink **holders;           // by code_view_index: the routines that have a node there
    uint32_t timed[TIME_MODE_COUNT]; // how many routines have their time
    TimeSearch lasting;
    uint32_t questions;
    KeyTable answers;
};

TimingAnalysis *timing_new(Arena *arena, const CodeView *view) {
    TimingAnalysis *analysis = ARENA_NEW(arena, TimingAnalysis);
    GraphBuilder *builder = graph_builder_new(arena, view, NULL);
    *analysis = (TimingAnalysis){
        .arena = arena,
        .of_question = arena_child(arena),
        .scratch = arena_child(arena),
        .builder = builder,
        .holders = ARENA_ARRAY(arena, RoutineLink *, banks_index_count(&view->windows)),
        .lasting = {.view = view,
                    .pool = {.arena = arena, .sets = builder->sets},
                    .known = {.arena = arena},
                    .end = NO_INDEX},
        .answers = {.arena = arena}};
    return analysis;
}

const FlowFacts *timing_assumptions(const TimingAnalysis *analysis) {
    return &analysis->builder->assumed;
}

// ---- The routines

static TimedRoutine *prepare(TimingAnalysis *analysis, Arena *arena, const RoutineGraph *graph) {
    TimedRoutine *routine = ARENA_NEW(arena, TimedRoutine);
    routine->graph = graph;
    routine->forest = loops_find(arena, analysis->scratch, graph);
    arena_reset(analysis->scratch);
    routine->waiting = ARENA_ARRAY(arena, Arrival *, graph->nodes.count);
    return routine;
}

static void link_to(Arena *arena, RoutineLink **list, uint32_t number) {
    if (*list == NULL || (*list)->number != number) {
        *list = arena_copy(arena, &(RoutineLink){*list, number}, sizeof(RoutineLink));
    }
}

static void add_new_routines(TimingAnalysis *analysis) {
    const GraphBuilder *builder = analysis->builder;
    Arena *arena = analysis->arena;
    while (analysis->routines.count < builder->finished.count) {
        const RoutineGraph *graph = builder->finished.items[analysis->routines.count];
        TimedRoutine *routine = prepare(analysis, arena, graph);
        VEC_PUSH(arena, &analysis->routines, routine);
        VEC_PUSH(arena, &analysis->callers, NULL);
        for (uint32_t i = 0; i < graph->nodes.count; i++) {
            const RoutineNode *node = &graph->nodes.items[i];
            if (node->kind <= GRAPH_OBSTACLE) {
                link_to(arena,
                        &analysis->holders[code_view_index(builder->view, node->point.address)],
                        graph->number);
            }
        }
        for (uint32_t i = 0; i < graph->edges.count; i++) {
            if (graph->edges.items[i].callee != NULL) {
                link_to(arena, &analysis->callers.items[graph->edges.items[i].callee->number],
                        graph->number);
            }
        }
    }
}

// Values are of no use to a routine that has its bounds without them.
static void give_time(TimeSearch *search, TimedRoutine *routine, TimeMode mode,
                      const RoutineTime *times[TIME_MODE_COUNT]) {
    if (mode == WITH_VALUES && times[WITHOUT_VALUES]->is_bounded) {
        times[mode] = times[WITHOUT_VALUES];
        return;
    }
    search->steps_left = search->steps_left > FEWEST_STEPS ? search->steps_left : FEWEST_STEPS;
    times[mode] = pass_time_routine(search, routine, mode, routine->graph->input);
}

static void time_new_routines(TimingAnalysis *analysis, TimeMode mode) {
    analysis->lasting.routines = analysis->routines.items;
    analysis->lasting.steps_left = MOST_STEPS;
    while (analysis->timed[mode] < analysis->routines.count) {
        TimedRoutine *routine = analysis->routines.items[analysis->timed[mode]++];
        give_time(&analysis->lasting, routine, mode, routine->times);
    }
}

static void add_holders(TimingAnalysis *analysis, const RoutineLink *list, uint32_t limit,
                        Indexes *holders) {
    for (; list != NULL; list = list->next) {
        TimedRoutine *routine = analysis->routines.items[list->number];
        if (list->number < limit && routine->question != analysis->questions) {
            routine->question = analysis->questions;
            VEC_PUSH(analysis->of_question, holders, list->number);
        }
    }
}

// The routines within which the end lies, callees first. One whose number is above those of all the
// root's callees cannot be among what the root calls.
static Indexes find_holders(TimingAnalysis *analysis, const RoutineGraph *root, FarAddress end) {
    uint32_t limit = 0;
    for (uint32_t i = 0; i < root->edges.count; i++) {
        const RoutineGraph *callee = root->edges.items[i].callee;
        limit = callee != NULL && callee->number >= limit ? callee->number + 1 : limit;
    }
    Indexes holders = {0};
    analysis->questions++;
    if (end != TO_RETURN) {
        add_holders(analysis, analysis->holders[code_view_index(analysis->builder->view, end)],
                    limit, &holders);
    }
    for (uint32_t i = 0; i < holders.count; i++) {
        add_holders(analysis, analysis->callers.items[holders.items[i]], limit, &holders);
    }
    indexes_sort_once(analysis->of_question, &holders);
    return holders;
}

// ---- The questions

// A path that returns before it gets to an end address is left out.
static Arrival *paths_to_end(TimeSearch *search, const RoutineGraph *graph, RoutineTime *time) {
    Arrival *paths = arrival_merge(&search->pool, time->end, time->lost);
    for (uint32_t i = 0; i < graph->exits.count && search->end == TO_RETURN; i++) {
        if (time->exits[i] != NULL) {
            time->exits[i]->has_values = false; // their depths may differ
            paths = arrival_merge(&search->pool, paths, time->exits[i]);
        }
    }
    return paths;
}

// Returns NULL if there is no path. The result lasts until the next question.
static const Arrival *find_paths(TimingAnalysis *analysis, TimeQuestion question) {
    Arena *arena = analysis->of_question;
    arena_reset(arena);
    RootRequest request = {.start = {question.from, question.skips != 0, false},
                           .end = question.to,
                           .input = &analysis->builder->start};
    TimedRoutine *root = prepare(analysis, arena, graph_build(analysis->builder, arena, &request));
    add_new_routines(analysis);
    Indexes holders = find_holders(analysis, root->graph, question.to);
    TimeSearch search = {.view = analysis->builder->view,
                         .routines = analysis->routines.items,
                         .pool = {.arena = arena, .sets = analysis->builder->sets},
                         .known = {.arena = arena},
                         .end = question.to,
                         .question = analysis->questions,
                         .steps_left = MOST_STEPS};
    const Arrival *paths = NULL;
    for (TimeMode mode = 0; mode < TIME_MODE_COUNT; mode++) {
        time_new_routines(analysis, mode);
        for (uint32_t i = 0; i < holders.count; i++) {
            TimedRoutine *holder = analysis->routines.items[holders.items[i]];
            give_time(&search, holder, mode, holder->times_to_end);
        }
        search.steps_left = MOST_STEPS;
        paths = paths_to_end(&search, root->graph,
                             pass_time_routine(&search, root, mode, root->graph->input));
        if (paths == NULL || arrival_is_bounded(paths)) {
            break;
        }
    }
    return paths;
}

static StateBounds bounds_of(const Arrival *paths, TimeQuestion question) {
    if (paths == NULL) {
        ObstacleKind kind = question.to == TO_RETURN ? OBSTACLE_NO_RETURN : OBSTACLE_NO_PATH;
        return (StateBounds){.obstacle = {kind, .address = question.from, .end = question.to}};
    }
    if (arrival_is_bounded(paths) && paths->states.most == TOO_MANY_STATES) {
        return (StateBounds){
            .obstacle = {OBSTACLE_GENERAL, .what = "a path takes more than 2^60 states"}};
    }
    return (StateBounds){paths->obstacle, paths->states.least, paths->states.most};
}

StateBounds timing_answer(TimingAnalysis *analysis, TimeQuestion question) {
    void **known = key_table_enter(&analysis->answers, &question, sizeof question);
    if (*known == NULL) {
        StateBounds bounds = bounds_of(find_paths(analysis, question), question);
        *known = arena_copy(analysis->arena, &bounds, sizeof bounds);
    }
    return *(const StateBounds *)*known;
}

RoutineShares timing_longest_path(TimingAnalysis *analysis, Arena *arena, TimeQuestion question) {
    const Arrival *paths = find_paths(analysis, question);
    if (bounds_of(paths, question).obstacle.kind != OBSTACLE_NONE) {
        return (RoutineShares){0};
    }
    return trail_shares(arena, paths->trail, question.from, paths->states.most);
}

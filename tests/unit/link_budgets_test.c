// MINSTATES, MAXSTATES and STACK_NEEDED for seeded programs with loops, tables, handlers and tricks
// with the stack. The linker is a black box here, and every expected figure comes from a run.
#include <inttypes.h>
#include <stdio.h>

#include "tests/support/budget_run.h"
#include "tests/support/sandbox.h"

enum { TURNS = 7, QUIET_RUNS = 4, INTERRUPTED_RUNS = 4, MOST_SHOWN = 40 };

// The programs of which one thing is true.
typedef struct {
    uint32_t count;
    Buffer lines;
    Buffer first; // the source and messages of the first, which is among the smallest
} Findings;

typedef struct {
    BudgetProgramKind kind;
    uint32_t programs;
    uint32_t nested; // programs in which a run had one handler on top of another
    Findings wrong;
    Findings without_time;
    Findings without_stack;
} Survey;

typedef struct {
    uint32_t seed;
    BudgetProgram program;
    BudgetBuild build;
} Specimen;

// The extremes of all the runs of one program.
typedef struct {
    const char *fault;
    uint64_t least_states;
    uint64_t most_states;
    uint32_t depth;
    uint32_t nesting;
} Extremes;

// ---- Findings

static void note(Findings *findings, const Specimen *specimen, const char *what) {
    if (findings->count < MOST_SHOWN) {
        buffer_format(&findings->lines, "seed %" PRIu32 " (%s, %s): %s\n", specimen->seed,
                      specimen->program.part->name, specimen->program.subject, what);
    }
    if (findings->count++ == 0) {
        buffer_format(&findings->first, "The source for seed %" PRIu32 ":\n", specimen->seed);
        buffer_add(&findings->first, specimen->build.source);
        buffer_add(&findings->first, specimen->build.messages);
    }
}

// A source is too long for one of cmocka's messages.
static void allow_at_most(const Survey *survey, const Findings *findings, uint32_t percent,
                          const char *what) {
    if (100 * findings->count > percent * survey->programs) {
        fprintf(stderr, "%.*s%.*s", TEXT_ARG(buffer_text(&findings->first)),
                TEXT_ARG(buffer_text(&findings->lines)));
        FAIL("%" PRIu32 " of %" PRIu32 " programs %s, and at most %" PRIu32 "%% may",
             findings->count, survey->programs, what, percent);
    }
}

// ---- One program

static Extremes run_often(Arena *arena, const Specimen *specimen, uint32_t quiet_runs,
                          uint32_t interrupted_runs) {
    Random random = {specimen->seed};
    Extremes seen = {.least_states = UINT64_MAX};
    for (uint32_t i = 0; i < quiet_runs + interrupted_runs && seen.fault == NULL; i++) {
        Arena *own = arena_child(arena);
        BudgetRun run;
        if (i < quiet_runs) {
            run = budget_run_quietly(own, &specimen->program, &specimen->build, &random);
            seen.least_states = run.states < seen.least_states ? run.states : seen.least_states;
            seen.most_states = run.states > seen.most_states ? run.states : seen.most_states;
        } else {
            run = budget_run_interrupted(own, &specimen->program, &specimen->build, &random);
        }
        seen.fault = run.fault;
        seen.depth = run.depth > seen.depth ? run.depth : seen.depth;
        seen.nesting = run.nesting > seen.nesting ? run.nesting : seen.nesting;
        arena_free(own);
    }
    return seen;
}

// Returns NULL if the bounds that the linker has given agree with the runs.
static const char *judge(Arena *arena, const BudgetBuild *build, const Extremes *seen,
                         bool is_exact) {
    bool time_holds =
        seen->least_states >= build->least_states && seen->most_states <= build->most_states;
    bool time_is_exact = build->least_states == build->most_states;
    if (build->has_time && (!time_holds || (is_exact && !time_is_exact))) {
        return text_format(arena,
                           "the bounds are %" PRIu32 " to %" PRIu32
                           " states, but runs take %" PRIu64 " to %" PRIu64,
                           build->least_states, build->most_states, seen->least_states,
                           seen->most_states);
    }
    bool stack_holds =
        is_exact ? seen->depth == build->stack_needed : seen->depth <= build->stack_needed;
    if (build->has_stack && !stack_holds) {
        return text_format(arena, "STACK_NEEDED is %" PRIu32 ", but runs take %" PRIu32 " bytes",
                           build->stack_needed, seen->depth);
    }
    return NULL;
}

static void examine(Arena *arena, Survey *survey, uint32_t seed) {
    Specimen specimen = {.seed = seed, .program = budget_program(arena, survey->kind, seed)};
    specimen.build = budget_link(arena, &specimen.program);
    if (specimen.build.image == NULL) {
        note(&survey->wrong, &specimen, "it does not build even without budgets");
        return;
    }
    bool is_exact = survey->kind == PROGRAMS_COUNTED;
    Extremes seen = is_exact ? run_often(arena, &specimen, 1, 0)
                             : run_often(arena, &specimen, QUIET_RUNS, INTERRUPTED_RUNS);
    const char *fault =
        seen.fault != NULL ? seen.fault : judge(arena, &specimen.build, &seen, is_exact);
    if (fault != NULL) {
        note(&survey->wrong, &specimen, fault);
    }
    if (!specimen.build.has_time) {
        note(&survey->without_time, &specimen, "its time is refused");
    }
    if (!specimen.build.has_stack) {
        note(&survey->without_stack, &specimen, "its stack is refused");
    }
    survey->nested += seen.nesting > 1 ? 1 : 0;
}

// ---- Tests

// No program may get a wrong bound, and at least `percent` of them must get each kind of bound.
static Survey check_programs(Sandbox *box, BudgetProgramKind kind, uint32_t percent) {
    Findings none = {.lines = {.arena = box->arena}, .first = {.arena = box->arena}};
    Survey survey = {kind, TURNS * budget_seeds_in_turn(kind), 0, none, none, none};
    for (uint32_t seed = 0; seed < survey.programs; seed++) {
        Arena *arena = arena_child(box->arena);
        examine(arena, &survey, seed);
        arena_free(arena);
    }
    allow_at_most(&survey, &survey.wrong, 0, "go wrong");
    allow_at_most(&survey, &survey.without_time, 100 - percent, "get no bound on their time");
    allow_at_most(&survey, &survey.without_stack, 100 - percent, "get no bound on their stack");
    return survey;
}

static void counted_loops_are_exact(void **state) {
    check_programs(*state, PROGRAMS_COUNTED, 100);
}

static void useful_idioms_get_bounds_that_hold(void **state) {
    Survey survey = check_programs(*state, PROGRAMS_USEFUL, 98);
    assert_that(survey.nested > survey.programs / 5,
                "handlers have nested in only %" PRIu32 " programs, so the runs prove little",
                survey.nested);
}

static void tricks_get_bounds_that_hold_or_none(void **state) {
    check_programs(*state, PROGRAMS_TRICKY, 80);
}

int main(void) {
    const struct CMUnitTest tests[] = {SANDBOX_TEST(counted_loops_are_exact),
                                       SANDBOX_TEST(useful_idioms_get_bounds_that_hold),
                                       SANDBOX_TEST(tricks_get_bounds_that_hold_or_none)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}

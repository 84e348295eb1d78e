// The choice of CALT entries and of the CALF area's contents against the best possible one, which
// a plain dynamic programme finds: first as a problem of numbers, then through whole links.
#include "link/model/gaps.h"
#include "link/solver/call_problem.h"
#include "link/solver/subset_sum.h"
#include "tests/support/program.h"
#include "tests/support/random.h"
#include "tests/support/sandbox.h"

enum { AREA = 2048, MOST_ROUTINES = 400 };

// Each routine is a group of its own, or fixed outside the area.
typedef struct {
    uint32_t count;
    uint32_t sizes[MOST_ROUTINES];
    uint32_t calls[MOST_ROUTINES];
    bool is_fixed[MOST_ROUTINES];
    uint32_t entries;
} Problem;

static int32_t larger(int32_t a, int32_t b) {
    return a > b ? a : b;
}

static int32_t best_saving(Arena *arena, const Problem *problem) {
    int32_t(*best)[AREA + 1] = arena_array(arena, problem->entries + 1, sizeof *best);
    for (uint32_t i = 0; i < problem->count; i++) {
        int32_t calls = (int32_t)problem->calls[i];
        for (uint32_t entries = problem->entries + 1; entries-- > 0;) {
            for (uint32_t room = AREA + 1; room-- > 0;) {
                int32_t *cell = &best[entries][room];
                if (!problem->is_fixed[i] && room >= problem->sizes[i]) {
                    *cell = larger(*cell, best[entries][room - problem->sizes[i]] + calls);
                }
                *cell =
                    entries > 0 ? larger(*cell, best[entries - 1][room] + 2 * calls - 2) : *cell;
            }
        }
    }
    return best[problem->entries][AREA];
}

// The kinds include the hard one for a greedy choice, where calls go with size.
static Problem random_problem(Random *random, uint32_t most_count, uint32_t most_bytes) {
    Problem problem = {.count = 2 + random_below(random, most_count - 1),
                       .entries = RANDOM_PICK(random, ((uint32_t[]){0, 1, 3, 8, 32}))};
    uint32_t kind = random_below(random, 3);
    uint32_t largest = 2 * most_bytes / problem.count < 1500 ? most_bytes / problem.count : 1500;
    for (uint32_t i = 0; i < problem.count; i++) {
        problem.sizes[i] = 1 + random_below(random, largest);
        if (kind == 0) {
            problem.calls[i] = 1 + random_below(random, 12);
        } else if (kind == 1) {
            problem.calls[i] = 1 + 60 / (1 + random_below(random, 60));
        } else {
            problem.calls[i] = 2 + problem.sizes[i] * 12 / largest;
        }
        problem.is_fixed[i] = random_chance(random, 10);
    }
    return problem;
}

static CallProblem choice_of(Arena *arena, const Problem *problem) {
    CallProblem choice = {.routines = ARENA_ARRAY(arena, CalledRoutine, problem->count),
                          .routine_count = problem->count,
                          .groups = ARENA_ARRAY(arena, RoutineGroup, problem->count),
                          .entries = problem->entries,
                          .entry_cost = 2,
                          .room = AREA};
    for (uint32_t i = 0; i < problem->count; i++) {
        choice.routines[i].calls = problem->calls[i];
        if (!problem->is_fixed[i]) {
            choice.groups[choice.group_count++] =
                (RoutineGroup){problem->sizes[i], i, 1, CALF_NOT_MOVED};
        }
    }
    return choice;
}

// Checks that a choice keeps within its means, and returns what it saves.
static int64_t audit(const CallProblem *choice) {
    uint32_t room = 0;
    uint32_t entries = 0;
    int64_t saved = 0;
    for (const RoutineGroup *group = choice->groups; group < choice->groups + choice->group_count;
         group++) {
        room += group->calf_plan == CALF_INSIDE ? group->size : 0;
        for (uint32_t i = 0; i < group->count; i++) {
            assert_int_equal(choice->routines[group->first + i].is_near,
                             group->calf_plan == CALF_INSIDE);
        }
    }
    for (const CalledRoutine *r = choice->routines; r < choice->routines + choice->routine_count;
         r++) {
        entries += r->has_entry;
        if (r->has_entry) {
            saved += 2 * (int64_t)r->calls - 2;
        } else if (r->is_near) {
            saved += r->calls;
        }
    }
    assert_true(room <= choice->room && entries <= choice->entries);
    return saved;
}

static void saves_98_percent_of_the_optimum(void **state) {
    Sandbox *box = *state;
    for (uint64_t seed = 0; seed < 60; seed++) {
        Random random = {seed};
        Problem problem = random_problem(&random, seed % 6 == 0 ? MOST_ROUTINES : 70, 30000);
        CallProblem choice = choice_of(box->arena, &problem);
        int64_t saved = call_problem_solve(box->arena, &choice);
        int64_t best = best_saving(box->arena, &problem);
        assert_int_equal(audit(&choice), saved);
        assert_that(saved <= best && saved * 100 >= best * 98, "seed %u saves %d of %d",
                    (unsigned)seed, (int)saved, (int)best);
    }
}

// Routines of one size with a few calls each are as good as each other at any whole price.
static void ties_between_like_routines_cost_nothing(void **state) {
    Sandbox *box = *state;
    for (uint64_t seed = 0; seed < 6; seed++) {
        Random random = {seed};
        Problem problem = {.count = 250, .entries = seed % 2 == 0 ? 32 : 64};
        for (uint32_t i = 0; i < problem.count; i++) {
            problem.sizes[i] = 16 * (1 + (uint32_t)seed / 2);
            problem.calls[i] = 1 + random_below(&random, 1 + random_below(&random, 4));
        }
        CallProblem choice = choice_of(box->arena, &problem);
        call_problem_solve(box->arena, &choice);
        int64_t best = best_saving(box->arena, &problem);
        assert_that(audit(&choice) * 100 >= best * 99, "seed %u saves %d of %d", (unsigned)seed,
                    (int)audit(&choice), (int)best);
    }
}

// With the groups settled, the entries go to the largest gains.
static int64_t saving_of_subset(const CallProblem *choice, uint32_t subset) {
    int64_t gains[64] = {0};
    int64_t saved = 0;
    uint32_t room = 0;
    for (uint32_t i = 0; i < choice->group_count; i++) {
        const RoutineGroup *group = &choice->groups[i];
        bool is_near = subset >> i & 1;
        room += is_near ? group->size : 0;
        for (uint32_t k = group->first; k < group->first + group->count; k++) {
            saved += is_near ? choice->routines[k].calls : 0;
            gains[k] = (is_near ? 1 : 2) * (int64_t)choice->routines[k].calls - 2;
        }
    }
    for (uint32_t entry = 0; entry < choice->entries; entry++) {
        int64_t *best = &(int64_t){0};
        for (uint32_t k = 0; k < choice->routine_count; k++) {
            best = gains[k] > *best ? &gains[k] : best;
        }
        saved += *best;
        *best = 0;
    }
    return room <= choice->room ? saved : 0;
}

static void groups_of_several_routines_match_exhaustive_search(void **state) {
    Sandbox *box = *state;
    for (uint64_t seed = 0; seed < 200; seed++) {
        Random random = {seed};
        CalledRoutine routines[64] = {0};
        RoutineGroup groups[9];
        CallProblem choice = {routines, 0,    groups, COUNT_OF(groups), random_below(&random, 9),
                              2,        AREA, 0};
        for (uint32_t i = 0; i < choice.group_count; i++) {
            groups[i] = (RoutineGroup){100 + random_below(&random, 900), choice.routine_count,
                                       1 + random_below(&random, 4), CALF_NOT_MOVED};
            for (uint32_t k = 0; k < groups[i].count; k++) {
                routines[choice.routine_count++] =
                    (CalledRoutine){.calls = 1 + random_below(&random, 15), .offset = 20 * k};
            }
        }
        int64_t best = 0;
        for (uint32_t subset = 0; subset < 1U << choice.group_count; subset++) {
            int64_t saved = saving_of_subset(&choice, subset);
            best = saved > best ? saved : best;
        }
        call_problem_solve(box->arena, &choice);
        assert_that(audit(&choice) >= best - best / 400, "seed %u", (unsigned)seed);
    }
}

// The entries that the problem does not offer are filled by absolute code.
static Text source_of(Arena *arena, const Problem *problem, uint32_t *plain_size) {
    Buffer out = {.arena = arena};
    uint32_t fixed_at = 0x5000;
    *plain_size = 2 * (32 - problem->entries) + 1;
    buffer_format(&out, " ORG 80H\n REPT %u\n DW 0\n ENDM\nmain CSEG\n", 32 - problem->entries);
    for (uint32_t i = 0; i < problem->count; i++) {
        buffer_format(&out, " REPT %u\n GCALL r%u\n ENDM\n", problem->calls[i], i);
        *plain_size += 3 * problem->calls[i] + problem->sizes[i];
    }
    buffer_string(&out, " RET\n");
    for (uint32_t i = 0; i < problem->count; i++) {
        const char *at = problem->is_fixed[i] ? text_format(arena, "AT %u", fixed_at) : "";
        buffer_format(&out, "s%u CSEG %s\nr%u: DS %u,0\n", i, at, i, problem->sizes[i]);
        fixed_at += problem->is_fixed[i] ? problem->sizes[i] : 0;
    }
    return buffer_text(&out);
}

static void images_save_98_percent_of_the_optimum(void **state) {
    Sandbox *box = *state;
    for (uint64_t seed = 100; seed < 140; seed++) {
        Random random = {seed};
        Problem problem = random_problem(&random, 120, 14000);
        uint32_t plain_size = 0;
        Text source = source_of(box->arena, &problem, &plain_size);
        Command *command = command_new(box->arena, "test");
        LinkResult result = program_build(command, &(LinkSettings){.cpu = "78C18"}, &source, 1);
        assert_text_equal(diag_text(command->diag), "");
        int64_t saved = plain_size;
        for (uint32_t address = 0; address < ADDRESS_SPACE; address++) {
            saved -= result.image->written[address];
        }
        int64_t best = best_saving(box->arena, &problem);
        assert_that(saved * 100 >= best * 98, "seed %u saves %d of %d", (unsigned)seed, (int)saved,
                    (int)best);
    }
}

static void a_gap_is_filled_as_fully_as_any_subset_would(void **state) {
    Sandbox *box = *state;
    for (uint64_t seed = 0; seed < 300; seed++) {
        Random random = {seed};
        Indexes sizes = {0};
        uint32_t room = random_below(&random, 900);
        while (sizes.count < 8) {
            VEC_PUSH(box->arena, &sizes,
                     random_chance(&random, 20) ? 64 : random_below(&random, 300));
        }
        uint32_t best = 0;
        for (uint32_t subset = 0; subset < 1U << sizes.count; subset++) {
            uint32_t sum = 0;
            for (uint32_t i = 0; i < sizes.count; i++) {
                sum += subset >> i & 1 ? sizes.items[i] : 0;
            }
            best = sum <= room && sum > best ? sum : best;
        }
        Indexes taken = subset_fill(box->arena, &sizes, room);
        for (uint32_t i = 0; i < taken.count; i++) {
            assert_true(i == 0 || taken.items[i] < taken.items[i - 1]);
            best -= sizes.items[taken.items[i]];
        }
        assert_int_equal(best, 0);
    }
}

static void gaps_agree_with_a_bit_map(void **state) {
    Sandbox *box = *state;
    for (uint64_t seed = 0; seed < 200; seed++) {
        Random random = {seed};
        Ranges gaps = {0};
        uint64_t free = UINT64_MAX;
        VEC_PUSH(box->arena, &gaps, (Range){0, 64});
        for (int step = 0; step < 12; step++) {
            uint32_t start = random_below(&random, 54);
            uint32_t size = random_below(&random, 11);
            gaps_take(box->arena, &gaps, (Range){start, start + size});
            free &= ~(((UINT64_C(1) << size) - 1) << start);
        }
        for (uint32_t address = 0; address < 64; address++) {
            FreeSpace room = {0};
            gaps_measure(&gaps, (Range){address, address + 1}, &room);
            assert_int_equal(room.total, free >> address & 1);
        }
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        SANDBOX_TEST(saves_98_percent_of_the_optimum),
        SANDBOX_TEST(ties_between_like_routines_cost_nothing),
        SANDBOX_TEST(groups_of_several_routines_match_exhaustive_search),
        SANDBOX_TEST(images_save_98_percent_of_the_optimum),
        SANDBOX_TEST(a_gap_is_filled_as_fully_as_any_subset_would),
        SANDBOX_TEST(gaps_agree_with_a_bit_map)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}

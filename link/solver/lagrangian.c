// The method is Lagrangian relaxation of a knapsack problem. In place of the two limits there are
// two prices, one for an entry and one for a byte of the CALF area. At given prices each group
// decides alone whether moving is worth its room, and each routine whether an entry is worth its
// price. What they then save, with the unsold entries and bytes counted at their prices, is a bound
// that no real choice can beat. Bisection finds the prices that give the lowest bound.
//
// Take one entry that costs 2 bytes, 100 bytes of room, and three routines that each move alone:
//
//              calls  size   saves if near   saves with an entry
//     print    10     90     10              18
//     delay     8     60      8              14
//     beep      6     40      6              10
//
// Put the price of a byte at 0.1. If that of an entry is 7, all three would buy the one entry, so
// it is too low. At 13, `print` gains 5 from the entry and only 1 from moving, so it buys. `delay`
// and `beep` do best by moving, with a gain of 2 each, and just fill the room. That choice saves
// 18 + 8 + 6 = 32 bytes. The bound is the gains, 5 + 2 + 2, plus 13 for the entry and 10 for the
// room. That is 32 too, so no choice is better.
//
// Mostly the prices leave some room, which is then filled greedily, by gain for each byte. While
// the result is well short of the bound, two more steps follow: finer prices break the ties between
// like routines, and dynamic.c decides exactly among the groups that are close calls.
//
// One group may straddle the end of the area. It then takes room only up to its last near routine.
#include "link/solver/call_problem.h"

#include "link/solver/dynamic.h"

enum {
    PRECISION = 512,         // the price of a byte is found to one part in this many
    TIE_SPREAD = SCALE / 16, // between what the first and the last routine pay, to break ties
    // A choice within one part in this many of the bound is good enough. The further steps take
    // time for each group, so a large program settles for less.
    TOLERANCE = 400,
    TOLERANCE_OF_MANY = 80,
    MANY_GROUPS = 256
};

// What a routine saves if it may buy an entry at a price.
static int64_t worth(const CallProblem *problem, const CalledRoutine *routine, bool is_near,
                     int64_t price) {
    return (is_near ? (int64_t)routine->calls * SCALE : 0) +
           larger(entry_gain(problem, routine, is_near) * SCALE - price, 0);
}

static int64_t near_gain(const CallProblem *problem, const CalledRoutine *routine, int64_t price) {
    return worth(problem, routine, true, price) - worth(problem, routine, false, price);
}

// Gives the entries to those that gain most as things stand. Returns all that is saved.
static int64_t give_entries(CallProblem *problem) {
    Ranking ranking = {0};
    int64_t saved = 0;
    for (uint32_t i = 0; i < problem->routine_count; i++) {
        CalledRoutine *routine = &problem->routines[i];
        routine->has_entry = false;
        saved += routine->is_near ? routine->calls : 0;
        ranking_offer(&ranking, problem->entries, routine,
                      entry_gain(problem, routine, routine->is_near));
    }
    for (uint32_t i = 0; i < ranking.count; i++) {
        ranking.routines[i]->has_entry = true;
        saved += ranking.gains[i];
    }
    return saved;
}

// ---- Prices

// The price of an entry for one routine, which differs only while ties are being broken.
static int64_t price_for(const Solver *solver, uint32_t routine, int64_t price) {
    return price + solver->tie_step * routine;
}

static bool is_overfull(const Solver *solver, int64_t byte_price) {
    uint64_t weight = 0;
    for (uint32_t i = 0; i < solver->items.count; i++) {
        const KnapsackItem *item = &solver->items.items[i];
        weight += surplus(item, byte_price) > 0 ? item->weight : 0;
    }
    return weight > solver->problem->room;
}

// Nothing is worth its room at the price `high`.
static int64_t lowest_byte_price(const Solver *solver, int64_t high) {
    for (int64_t low = 0; high - low > high / PRECISION;) {
        int64_t middle = (low + high) / 2;
        if (is_overfull(solver, middle)) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return high;
}

// Finds the lowest price of a byte at which the groups that are worth it fit, and chooses those.
static Prices price_bytes(Solver *solver, int64_t entry_price) {
    const CallProblem *problem = solver->problem;
    Prices prices = {.entry = entry_price};
    for (KnapsackItem *item = solver->items.items; item < solver->items.items + solver->items.count;
         item++) {
        item->gain = 0;
        for (uint32_t i = item->group->first; i < item->group->first + item->count; i++) {
            item->gain +=
                near_gain(problem, &problem->routines[i], price_for(solver, i, entry_price));
        }
        assert(item->weight > 0);
        prices.byte = larger(prices.byte, item->gain / item->weight + 1);
    }
    prices.byte = lowest_byte_price(solver, prices.byte);
    prices.bound = entry_price * problem->entries + prices.byte * problem->room;
    for (KnapsackItem *item = solver->items.items; item < solver->items.items + solver->items.count;
         item++) {
        set_chosen(solver, item, surplus(item, prices.byte) > 0);
        prices.bound -= item->is_chosen ? prices.byte * item->weight : 0;
    }
    for (uint32_t i = 0; i < problem->routine_count; i++) {
        const CalledRoutine *routine = &problem->routines[i];
        prices.bound += worth(problem, routine, routine->is_near, entry_price);
    }
    return prices;
}

// Whether more routines would buy an entry at this price than there are entries.
static bool is_too_cheap(const Solver *solver, int64_t price) {
    const CallProblem *problem = solver->problem;
    uint32_t buyers = 0;
    for (uint32_t i = 0; i < problem->routine_count; i++) {
        const CalledRoutine *routine = &problem->routines[i];
        if (entry_gain(problem, routine, routine->is_near) * SCALE > price_for(solver, i, price)) {
            buyers++;
        }
    }
    return buyers > problem->entries;
}

// An entry is dearest if no routine is near: then the last to get one sets its price.
static int64_t price_limit(const CallProblem *problem) {
    Ranking ranking = {0};
    uint32_t places = problem->entries > 0 ? problem->entries : 1;
    for (uint32_t i = 0; i < problem->routine_count; i++) {
        ranking_offer(&ranking, places, NULL, entry_gain(problem, &problem->routines[i], false));
    }
    return ranking.count < places ? 0 : ranking.gains[places - 1];
}

// Bisects on the price of an entry, in whole bytes, and leaves the groups chosen by the best
// prices.
static Prices find_prices(Solver *solver) {
    int64_t low = 0;
    int64_t high = price_limit(solver->problem);
    Prices best = {.bound = INT64_MAX};
    while (low <= high) {
        int64_t middle = (low + high) / 2;
        Prices prices = price_bytes(solver, middle * SCALE);
        if (prices.bound < best.bound) {
            best = prices;
        }
        if (is_too_cheap(solver, prices.entry)) {
            low = middle + 1;
        } else {
            high = middle - 1;
        }
    }
    return price_bytes(solver, best.entry);
}

// ---- The group that straddles the end

// Makes an item of each group that could fit. That of `straddler` stands for its group, if it has
// one.
static void list_items(Solver *solver, const KnapsackItem *straddler) {
    CallProblem *problem = solver->problem;
    solver->items.count = 0;
    for (RoutineGroup *group = problem->groups; group < problem->groups + problem->group_count;
         group++) {
        KnapsackItem item = {.group = group, .weight = group->size, .count = group->count};
        group->calf_plan = CALF_NOT_MOVED;
        set_chosen(solver, &item, false);
        if (group == straddler->group) {
            item = *straddler;
        }
        if (item.count > 0 && item.weight <= problem->room) {
            VEC_PUSH(solver->arena, &solver->items, item);
        }
    }
}

// Finds the group, and the part of it, that gains most from leaving the rest outside.
static KnapsackItem find_straddler(const CallProblem *problem, Prices prices) {
    KnapsackItem best = {0};
    int64_t most = 0;
    for (RoutineGroup *group = problem->groups; group < problem->groups + problem->group_count;
         group++) {
        const CalledRoutine *routines = &problem->routines[group->first];
        KnapsackItem whole = {.weight = group->size};
        for (uint32_t i = 0; i < group->count && group->size <= problem->room; i++) {
            whole.gain += near_gain(problem, &routines[i], prices.entry);
        }
        KnapsackItem part = {.group = group};
        while (part.count < group->count && routines[part.count].offset < problem->room) {
            part.gain += near_gain(problem, &routines[part.count], prices.entry);
            // Only the routine's first byte must lie in the area.
            part.weight = routines[part.count++].offset + 1;
            int64_t benefit = surplus(&part, prices.byte) - larger(surplus(&whole, prices.byte), 0);
            if (benefit > most && group->size - part.weight <= problem->overhang) {
                best = part;
                most = benefit;
            }
        }
    }
    return best;
}

// ---- The greedy choice

static int compare_density(const void *left, const void *right) {
    const KnapsackItem *a = *(KnapsackItem *const *)left;
    const KnapsackItem *b = *(KnapsackItem *const *)right;
    return COMPARE(b->gain * a->weight, a->gain * b->weight);
}

// Makes the present choice the best, if it is.
static void offer_choice(Solver *solver) {
    int64_t saved = give_entries(solver->problem);
    for (uint32_t i = 0; saved > solver->most_saved && i < solver->items.count; i++) {
        solver->items.items[i].is_best = solver->items.items[i].is_chosen;
    }
    solver->most_saved = larger(solver->most_saved, saved);
}

static void restore_best(Solver *solver) {
    for (uint32_t i = 0; i < solver->items.count; i++) {
        set_chosen(solver, &solver->items.items[i], solver->items.items[i].is_best);
    }
}

// Fills the room that the prices left, with the items that gain most for each byte.
static void choose_greedily(Solver *solver) {
    uint32_t left = solver->problem->room;
    for (uint32_t i = 0; i < solver->items.count; i++) {
        const KnapsackItem *item = &solver->items.items[i];
        if (item->is_chosen) {
            assert(item->weight <= left); // the price of a byte is high enough for all to fit
            left -= item->weight;
        }
    }
    uint32_t count = 0;
    for (KnapsackItem *item = solver->items.items; item < solver->items.items + solver->items.count;
         item++) {
        if (!item->is_chosen && item->weight <= left) {
            solver->candidates[count++] = item;
        }
    }
    vec_sort(solver->arena, solver->candidates, count, sizeof(KnapsackItem *), compare_density);
    for (uint32_t i = 0; i < count; i++) {
        if (solver->candidates[i]->weight <= left) {
            set_chosen(solver, solver->candidates[i], true);
            left -= solver->candidates[i]->weight;
        }
    }
    offer_choice(solver);
}

// At one price, routines with as many calls all want an entry or none does. If each pays a little
// more than the one before, some price sells just the entries that there are.
static void break_ties(Solver *solver, int64_t whole_price) {
    solver->tie_step = 1 + TIE_SPREAD / solver->problem->routine_count;
    int64_t low = whole_price - SCALE - TIE_SPREAD;
    int64_t high = whole_price + SCALE;
    while (high - low > solver->tie_step) {
        int64_t middle = (low + high) / 2;
        price_bytes(solver, middle);
        choose_greedily(solver);
        if (is_too_cheap(solver, middle)) {
            low = middle;
        } else {
            high = middle;
        }
    }
    solver->tie_step = 0;
}

// ---- The whole

// A group whose routines all have entries gains nothing from being moved.
static void record_plan(Solver *solver, RoutineGroup *straddler) {
    for (KnapsackItem *item = solver->items.items; item < solver->items.items + solver->items.count;
         item++) {
        bool gains = false;
        for (uint32_t i = 0; i < item->count; i++) {
            gains |= !solver->problem->routines[item->group->first + i].has_entry;
        }
        set_chosen(solver, item, item->is_chosen && gains);
        if (item->is_chosen) {
            item->group->calf_plan = CALF_INSIDE;
        }
    }
    if (straddler != NULL && straddler->calf_plan == CALF_INSIDE) {
        straddler->calf_plan = CALF_STRADDLING;
    }
}

static bool is_good_enough(const Solver *solver, Prices prices) {
    int64_t tolerance = solver->items.count > MANY_GROUPS ? TOLERANCE_OF_MANY : TOLERANCE;
    return prices.bound / SCALE - solver->most_saved <= solver->most_saved / tolerance;
}

int64_t call_problem_solve(Arena *scratch, CallProblem *problem) {
    assert(problem->entries <= MOST_ENTRIES);
    if (problem->group_count == 0) {
        return give_entries(problem);
    }
    Solver solver = {.arena = scratch,
                     .problem = problem,
                     .candidates = ARENA_ARRAY(scratch, KnapsackItem *, problem->group_count),
                     .most_saved = -1};
    VEC_RESERVE(scratch, &solver.items, problem->group_count);
    KnapsackItem straddler = {0};
    list_items(&solver, &straddler);
    Prices prices = find_prices(&solver);
    straddler = find_straddler(problem, prices);
    if (straddler.group != NULL) {
        list_items(&solver, &straddler);
        prices = find_prices(&solver);
    }
    choose_greedily(&solver);
    if (!is_good_enough(&solver, prices)) {
        break_ties(&solver, prices.entry);
    }
    if (!is_good_enough(&solver, prices)) {
        price_bytes(&solver, prices.entry);
        restore_best(&solver);
        dynamic_improve(&solver, prices);
        offer_choice(&solver);
    }
    restore_best(&solver);
    int64_t saved = give_entries(problem);
    record_plan(&solver, straddler.group);
    return saved;
}

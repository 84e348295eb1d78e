// The two resources are priced together. At a price for an entry, each group has a gain from being
// near, and at a price for a byte of the area, it is worth its room or not; any two prices give a
// bound on what can be saved. The prices with the lowest bound guide a greedy choice. While that
// falls short of the bound by more than a trifle, two more steps follow: finer prices break the
// ties between like routines, and exact.c decides the groups that are still in doubt.
//
// One group may hang over the end of the area, and then takes room only up to its last routine.
#include "link/solver/call_problem.h"

#include "link/solver/dynamic.h"

enum {
    PRECISION = 512,     // the price of a byte is found to one part in this many
    SPREAD = SCALE / 16, // between what the first and the last routine pay, to break ties
    MANY_GROUPS = 256,
    // A choice within one part in this many of the bound is good enough.
    TOLERANCE = 400,
    TOLERANCE_OF_MANY = 80
};

// What a routine saves if it may buy an entry at a price.
static int64_t worth(const Choice *choice, const Routine *routine, bool is_near, int64_t price) {
    return (is_near ? (int64_t)routine->calls * SCALE : 0) +
           larger(entry_gain(choice, routine, is_near) * SCALE - price, 0);
}

static int64_t near_gain(const Choice *choice, const Routine *routine, int64_t price) {
    return worth(choice, routine, true, price) - worth(choice, routine, false, price);
}

// Gives the entries to those that gain most as things stand. Returns all that is saved.
static int64_t give_entries(Choice *choice) {
    Ranking ranking = {0};
    int64_t saved = 0;
    for (uint32_t i = 0; i < choice->routine_count; i++) {
        Routine *routine = &choice->routines[i];
        routine->has_entry = false;
        saved += routine->is_near ? routine->calls : 0;
        rank(&ranking, choice->entries, routine, entry_gain(choice, routine, routine->is_near));
    }
    for (uint32_t i = 0; i < ranking.count; i++) {
        ranking.routines[i]->has_entry = true;
        saved += ranking.gains[i];
    }
    return saved;
}

// ---- Prices

static int64_t price_for(const Solver *solver, uint32_t routine, int64_t price) {
    return price + solver->step * routine;
}

static bool is_overfull(const Solver *solver, int64_t byte_price) {
    uint64_t weight = 0;
    for (uint32_t i = 0; i < solver->items.count; i++) {
        const Item *item = &solver->items.items[i];
        weight += surplus(item, byte_price) > 0 ? item->weight : 0;
    }
    return weight > solver->choice->room;
}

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
    const Choice *choice = solver->choice;
    Prices prices = {.entry = entry_price};
    for (Item *item = solver->items.items; item < solver->items.items + solver->items.count;
         item++) {
        item->gain = 0;
        for (uint32_t i = item->group->first; i < item->group->first + item->count; i++) {
            item->gain +=
                near_gain(choice, &choice->routines[i], price_for(solver, i, entry_price));
        }
        prices.byte = larger(prices.byte, item->gain / item->weight + 1);
    }
    prices.byte = lowest_byte_price(solver, prices.byte);
    prices.bound = entry_price * choice->entries + prices.byte * choice->room;
    for (Item *item = solver->items.items; item < solver->items.items + solver->items.count;
         item++) {
        set_chosen(solver, item, surplus(item, prices.byte) > 0);
        prices.bound -= item->is_chosen ? prices.byte * item->weight : 0;
    }
    for (uint32_t i = 0; i < choice->routine_count; i++) {
        const Routine *routine = &choice->routines[i];
        prices.bound += worth(choice, routine, routine->is_near, entry_price);
    }
    return prices;
}

// Whether more routines would buy an entry at this price than there are entries.
static bool is_too_cheap(const Solver *solver, int64_t price) {
    const Choice *choice = solver->choice;
    uint32_t buyers = 0;
    for (uint32_t i = 0; i < choice->routine_count; i++) {
        const Routine *routine = &choice->routines[i];
        buyers +=
            entry_gain(choice, routine, routine->is_near) * SCALE > price_for(solver, i, price);
    }
    return buyers > choice->entries;
}

// An entry is dearest if no routine is near: then the last to get one sets its price.
static int64_t price_limit(const Choice *choice) {
    Ranking ranking = {0};
    uint32_t places = choice->entries > 0 ? choice->entries : 1;
    for (uint32_t i = 0; i < choice->routine_count; i++) {
        rank(&ranking, places, NULL, entry_gain(choice, &choice->routines[i], false));
    }
    return ranking.count < places ? 0 : ranking.gains[places - 1];
}

static Prices find_prices(Solver *solver) {
    int64_t low = 0;
    int64_t high = price_limit(solver->choice);
    Prices best = {.bound = INT64_MAX};
    while (low <= high) {
        int64_t middle = (low + high) / 2;
        Prices prices = price_bytes(solver, middle * SCALE);
        best = prices.bound < best.bound ? prices : best;
        if (is_too_cheap(solver, prices.entry)) {
            low = middle + 1;
        } else {
            high = middle - 1;
        }
    }
    return price_bytes(solver, best.entry);
}

// ---- The group that hangs over

static void list_items(Solver *solver, const Item *last) {
    Choice *choice = solver->choice;
    solver->items.count = 0;
    for (Group *group = choice->groups; group < choice->groups + choice->group_count; group++) {
        Item item = {.group = group, .weight = group->size, .count = group->count};
        group->favour = FAVOUR_NONE;
        set_chosen(solver, &item, false);
        item = group == last->group ? *last : item;
        if (item.count > 0 && item.weight <= choice->room) {
            VEC_PUSH(solver->arena, &solver->items, item);
        }
    }
}

// Finds the group, and the part of it, that gains most from leaving the rest outside.
static Item find_last(const Choice *choice, Prices prices) {
    Item best = {0};
    int64_t most = 0;
    for (Group *group = choice->groups; group < choice->groups + choice->group_count; group++) {
        const Routine *routines = &choice->routines[group->first];
        Item whole = {.weight = group->size};
        for (uint32_t i = 0; i < group->count && group->size <= choice->room; i++) {
            whole.gain += near_gain(choice, &routines[i], prices.entry);
        }
        Item part = {.group = group};
        while (part.count < group->count && routines[part.count].offset < choice->room) {
            part.gain += near_gain(choice, &routines[part.count], prices.entry);
            part.weight = routines[part.count++].offset + 1;
            int64_t benefit = surplus(&part, prices.byte) - larger(surplus(&whole, prices.byte), 0);
            if (benefit > most && group->size - part.weight <= choice->overhang) {
                best = part;
                most = benefit;
            }
        }
    }
    return best;
}

// ---- The greedy choice

static int compare_density(const void *left, const void *right) {
    const Item *a = *(Item *const *)left;
    const Item *b = *(Item *const *)right;
    return COMPARE(b->gain * a->weight, a->gain * b->weight);
}

// Makes the present choice the best, if it is.
static void offer_choice(Solver *solver) {
    int64_t saved = give_entries(solver->choice);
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

// Adds to what the prices chose.
static void choose_greedily(Solver *solver) {
    uint32_t left = solver->choice->room;
    for (uint32_t i = 0; i < solver->items.count; i++) {
        left -= solver->items.items[i].is_chosen ? solver->items.items[i].weight : 0;
    }
    uint32_t count = 0;
    for (Item *item = solver->items.items; item < solver->items.items + solver->items.count;
         item++) {
        solver->candidates[count] = item;
        count += !item->is_chosen && item->weight <= left;
    }
    vec_sort(solver->arena, solver->candidates, count, sizeof(Item *), compare_density);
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
    solver->step = 1 + SPREAD / solver->choice->routine_count;
    int64_t low = whole_price - SCALE - SPREAD;
    int64_t high = whole_price + SCALE;
    while (high - low > solver->step) {
        int64_t middle = (low + high) / 2;
        price_bytes(solver, middle);
        choose_greedily(solver);
        if (is_too_cheap(solver, middle)) {
            low = middle;
        } else {
            high = middle;
        }
    }
    solver->step = 0;
}

// ---- The whole

// A group whose routines all have entries gains nothing from being moved.
static void favour_chosen(Solver *solver, Group *last) {
    for (Item *item = solver->items.items; item < solver->items.items + solver->items.count;
         item++) {
        bool gains = false;
        for (uint32_t i = 0; i < item->count; i++) {
            gains |= !solver->choice->routines[item->group->first + i].has_entry;
        }
        set_chosen(solver, item, item->is_chosen && gains);
        if (item->is_chosen) {
            item->group->favour = FAVOUR_INSIDE;
        }
    }
    if (last != NULL && last->favour == FAVOUR_INSIDE) {
        last->favour = FAVOUR_LAST;
    }
}

static bool is_good_enough(const Solver *solver, Prices prices) {
    int64_t tolerance = solver->items.count > MANY_GROUPS ? TOLERANCE_OF_MANY : TOLERANCE;
    return prices.bound / SCALE - solver->most_saved <= solver->most_saved / tolerance;
}

int64_t choose_calls(Arena *scratch, Choice *choice) {
    if (choice->group_count == 0) {
        return give_entries(choice);
    }
    Solver solver = {.arena = scratch,
                     .choice = choice,
                     .candidates = ARENA_ARRAY(scratch, Item *, choice->group_count),
                     .most_saved = -1};
    VEC_RESERVE(scratch, &solver.items, choice->group_count);
    Item last = {0};
    list_items(&solver, &last);
    Prices prices = find_prices(&solver);
    last = find_last(choice, prices);
    if (last.group != NULL) {
        list_items(&solver, &last);
        prices = find_prices(&solver);
    }
    choose_greedily(&solver);
    if (!is_good_enough(&solver, prices)) {
        break_ties(&solver, prices.entry);
    }
    if (!is_good_enough(&solver, prices)) {
        price_bytes(&solver, prices.entry);
        restore_best(&solver);
        exact_choose(&solver, prices);
        offer_choice(&solver);
    }
    restore_best(&solver);
    int64_t saved = give_entries(choice);
    favour_chosen(&solver, last.group);
    return saved;
}

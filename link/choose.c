// The two resources are priced together. At a price for an entry, each group has a gain from being
// near, and at a price for a byte of the area, it is worth its room or not; any two prices give a
// bound on what can be saved. The prices with the lowest bound guide a greedy choice. While that
// falls short of the bound by more than a trifle, two more steps follow: finer prices break the
// ties between like routines, and dynamic programming over entries and bytes decides the groups
// that are still in doubt.
//
// One group may hang over the end of the area, and then takes room only up to its last routine.
#include "link/choose.h"

#include "common/base/vec.h"

enum {
    SCALE = 65536,       // prices, gains and bounds count in this many parts of a byte
    PRECISION = 512,     // the price of a byte is found to one part in this many
    SPREAD = SCALE / 16, // between what the first and the last routine pay, to break ties
    // In the dynamic programme: one for each group, and one for each entry that it may get.
    MOST_OPTIONS = 80,
    MANY_GROUPS = 256,
    // A choice within one part in this many of the bound is good enough.
    TOLERANCE = 400,
    TOLERANCE_OF_MANY = 80
};

typedef struct {
    Group *group;
    uint32_t weight; // the room that it takes
    uint32_t count;  // of the routines that are then near
    int64_t gain;    // at the current price of an entry
    int64_t doubt;   // how far that is from the price of its room
    bool is_chosen;
    bool is_best; // chosen in the best choice so far
} Item;

typedef struct {
    int64_t entry;
    int64_t byte;
    int64_t bound;
} Prices;

typedef struct {
    Arena *arena;
    Choice *choice;
    VEC(Item) items;
    int64_t step;       // each routine pays this much more for an entry than the one before it
    int64_t most_saved; // by the best choice so far, in bytes
} Solver;

// The largest gains from an entry, falling, and whose they are.
typedef struct {
    int64_t gains[MOST_ENTRIES];
    Routine *routines[MOST_ENTRIES];
    uint32_t count;
} Ranking;

static int64_t larger(int64_t a, int64_t b) {
    return a > b ? a : b;
}

static int64_t entry_gain(const Choice *choice, const Routine *routine, bool is_near) {
    return (is_near ? 1 : 2) * (int64_t)routine->calls - choice->entry_cost;
}

// What a routine saves if it may buy an entry at a price.
static int64_t worth(const Choice *choice, const Routine *routine, bool is_near, int64_t price) {
    return (is_near ? (int64_t)routine->calls * SCALE : 0) +
           larger(entry_gain(choice, routine, is_near) * SCALE - price, 0);
}

static int64_t near_gain(const Choice *choice, const Routine *routine, int64_t price) {
    return worth(choice, routine, true, price) - worth(choice, routine, false, price);
}

static void set_chosen(const Solver *solver, Item *item, bool is_chosen) {
    item->is_chosen = is_chosen;
    for (uint32_t i = 0; i < item->count; i++) {
        solver->choice->routines[item->group->first + i].is_near = is_chosen;
    }
}

static void rank(Ranking *ranking, uint32_t places, Routine *routine, int64_t gain) {
    if (gain <= 0 ||
        (ranking->count == places && (places == 0 || gain <= ranking->gains[places - 1]))) {
        return;
    }
    ranking->count += ranking->count < places;
    uint32_t at = ranking->count - 1;
    for (; at > 0 && ranking->gains[at - 1] < gain; at--) {
        ranking->gains[at] = ranking->gains[at - 1];
        ranking->routines[at] = ranking->routines[at - 1];
    }
    ranking->gains[at] = gain;
    ranking->routines[at] = routine;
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

static int64_t surplus(const Item *item, int64_t byte_price) {
    return item->gain - byte_price * item->weight;
}

static int64_t price_for(const Solver *solver, uint32_t routine, int64_t price) {
    return price + solver->step * routine;
}

static bool is_overfull(const Solver *solver, int64_t byte_price) {
    uint64_t weight = 0;
    for (uint32_t i = 0; i < solver->items.count; i++) {
        weight +=
            surplus(&solver->items.items[i], byte_price) > 0 ? solver->items.items[i].weight : 0;
    }
    return weight > solver->choice->room;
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
    for (int64_t low = 0; prices.byte - low > prices.byte / PRECISION;) {
        int64_t middle = (low + prices.byte) / 2;
        if (is_overfull(solver, middle)) {
            low = middle + 1;
        } else {
            prices.byte = middle;
        }
    }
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
    const Item *a = left;
    const Item *b = right;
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
    for (;;) {
        Item *best = NULL;
        for (Item *item = solver->items.items; item < solver->items.items + solver->items.count;
             item++) {
            if (!item->is_chosen && item->weight <= left &&
                (best == NULL || compare_density(item, best) < 0)) {
                best = item;
            }
        }
        if (best == NULL) {
            offer_choice(solver);
            return;
        }
        set_chosen(solver, best, true);
        left -= best->weight;
    }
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
        *(is_too_cheap(solver, middle) ? &low : &high) = middle;
    }
    solver->step = 0;
}

// ---- Dynamic programming

// What an item saves with 0, 1, 2 ... entries, if it is far and if it is near.
typedef struct {
    int64_t saved[2][MOST_ENTRIES + 1];
    uint32_t entries;
    uint32_t certain; // further entries, which it gets in any case
} Options;

typedef struct {
    uint32_t entries; // that are not certain
    uint32_t rows;    // entries used, from 0
    uint32_t columns; // bytes used, from 0
    int64_t *best;
    uint8_t *picks; // for each item, row and column: twice its entries, plus 1 if it is near
} Table;

static Options options_of(const Choice *choice, const Item *item, int64_t price, int64_t gap) {
    Options options = {0};
    Ranking ranking = {0};
    for (uint32_t i = 0; i < item->count; i++) {
        Routine *routine = &choice->routines[item->group->first + i];
        int64_t gain = entry_gain(choice, routine, false);
        if (entry_gain(choice, routine, true) > price + gap) {
            options.certain++;
        } else {
            options.saved[true][0] += routine->calls;
            rank(&ranking, choice->entries, routine, gain >= price - gap ? gain : 0);
        }
    }
    for (; options.entries < ranking.count; options.entries++) {
        for (int is_near = 0; is_near < 2; is_near++) {
            options.saved[is_near][options.entries + 1] =
                options.saved[is_near][options.entries] +
                entry_gain(choice, ranking.routines[options.entries], is_near);
        }
    }
    return options;
}

static void improve_row(const Table *table, uint8_t *picks, uint32_t row, uint32_t entries,
                        uint32_t weight, int64_t saved) {
    int64_t *to = table->best + (size_t)row * table->columns;
    const int64_t *from = to - (size_t)entries * table->columns;
    for (uint32_t column = table->columns; column-- > weight;) {
        if (from[column - weight] + saved > to[column]) {
            to[column] = from[column - weight] + saved;
            picks[(size_t)row * table->columns + column] = (uint8_t)(2 * entries + (weight > 0));
        }
    }
}

static uint8_t *picks_of(const Table *table, uint32_t item) {
    return table->picks + (size_t)item * table->rows * table->columns;
}

// Rows are improved from the last down, so those that are read do not hold this item yet.
static void add_item(const Table *table, uint32_t index, const Item *item, const Options *options) {
    uint8_t *picks = picks_of(table, index);
    for (uint32_t row = table->rows; row-- > 0;) {
        improve_row(table, picks, row, 0, item->weight, options->saved[true][0]);
        for (uint32_t entries = 1; entries <= options->entries && entries <= row; entries++) {
            improve_row(table, picks, row, entries, 0, options->saved[false][entries]);
            improve_row(table, picks, row, entries, item->weight, options->saved[true][entries]);
        }
    }
}

// The other entries go to routines outside the first `doubtful` items.
static uint32_t best_row(Solver *solver, const Table *table, uint32_t doubtful) {
    Choice *choice = solver->choice;
    bool *is_inside = ARENA_ARRAY(solver->arena, bool, choice->routine_count);
    for (const Item *item = solver->items.items; item < solver->items.items + doubtful; item++) {
        for (uint32_t i = 0; i < item->count; i++) {
            is_inside[item->group->first + i] = true;
        }
    }
    Ranking others = {0};
    for (uint32_t i = 0; i < choice->routine_count; i++) {
        Routine *routine = &choice->routines[i];
        rank(&others, choice->entries, routine,
             is_inside[i] ? 0 : entry_gain(choice, routine, routine->is_near));
    }
    uint32_t best = 0;
    int64_t most = -1;
    for (uint32_t row = 0; row < table->rows; row++) {
        int64_t saved = table->best[(size_t)(row + 1) * table->columns - 1];
        for (uint32_t i = 0; i < others.count && i < table->entries - row; i++) {
            saved += others.gains[i];
        }
        best = saved > most ? row : best;
        most = larger(most, saved);
    }
    return best;
}

static void decide(Solver *solver, Table *table, const Options *options, uint32_t doubtful) {
    size_t cells = (size_t)table->rows * table->columns;
    table->best = ARENA_ARRAY(solver->arena, int64_t, cells);
    table->picks = ARENA_ARRAY(solver->arena, uint8_t, cells * doubtful);
    for (uint32_t i = 0; i < doubtful; i++) {
        add_item(table, i, &solver->items.items[i], &options[i]);
    }
    uint32_t row = best_row(solver, table, doubtful);
    uint32_t column = table->columns - 1;
    for (uint32_t i = doubtful; i-- > 0;) {
        Item *item = &solver->items.items[i];
        uint8_t pick = picks_of(table, i)[(size_t)row * table->columns + column];
        set_chosen(solver, item, pick % 2 != 0);
        row -= pick / 2U;
        column -= item->is_chosen ? item->weight : 0;
    }
}

static int compare_doubt(const void *a, const void *b) {
    return COMPARE(((const Item *)a)->doubt, ((const Item *)b)->doubt);
}

// A better choice cannot go against the prices by more than `gap` in all.
static void choose_exactly(Solver *solver, Prices prices) {
    const Choice *choice = solver->choice;
    int64_t gap = prices.bound - solver->most_saved * SCALE;
    price_bytes(solver, prices.entry);
    restore_best(solver);
    Item *items = solver->items.items;
    for (Item *item = items; item < items + solver->items.count; item++) {
        int64_t balance = surplus(item, prices.byte);
        item->doubt = balance < 0 ? -balance : balance;
    }
    VEC_SORT(solver->arena, &solver->items, compare_doubt);
    VEC(Options) options = {0};
    Table table = {.entries = choice->entries, .columns = choice->room + 1};
    uint32_t entries = 0;
    while (options.count < solver->items.count && items[options.count].doubt <= gap &&
           options.count + entries < MOST_OPTIONS) {
        Options next = options_of(choice, &items[options.count], prices.entry / SCALE, gap / SCALE);
        VEC_PUSH(solver->arena, &options, next);
        entries += next.entries;
        table.entries -= next.certain;
    }
    table.rows = (entries < table.entries ? entries : table.entries) + 1;
    for (uint32_t i = options.count; i < solver->items.count; i++) {
        table.columns -= items[i].is_chosen ? items[i].weight : 0;
    }
    decide(solver, &table, options.items, options.count);
    offer_choice(solver);
}

// ---- The whole

// A group whose routines all have entries gains nothing from being moved.
static void favour_chosen(Solver *solver, const Group *last) {
    for (Item *item = solver->items.items; item < solver->items.items + solver->items.count;
         item++) {
        bool gains = false;
        for (uint32_t i = 0; i < item->count; i++) {
            gains |= !solver->choice->routines[item->group->first + i].has_entry;
        }
        set_chosen(solver, item, item->is_chosen && gains);
        if (item->is_chosen) {
            item->group->favour = item->group == last ? FAVOUR_LAST : FAVOUR_INSIDE;
        }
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
    Solver solver = {.arena = scratch, .choice = choice, .most_saved = -1};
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
        choose_exactly(&solver, prices);
    }
    restore_best(&solver);
    int64_t saved = give_entries(choice);
    favour_chosen(&solver, last.group);
    return saved;
}

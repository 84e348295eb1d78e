// Dynamic programming over the entries and the bytes of the area that are used. The table is large,
// so only a few items go into it: those whose gain lies nearest to the price of their room.
#include "link/solver/dynamic.h"

// One for each item, and one for each entry that it may get.
enum { MOST_OPTIONS = 80 };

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
void exact_choose(Solver *solver, Prices prices) {
    const Choice *choice = solver->choice;
    int64_t gap = prices.bound - solver->most_saved * SCALE;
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
}

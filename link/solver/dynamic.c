// The method is dynamic programming on the "core" of the knapsack: the items whose gain lies
// nearest to the price of their room. The others stay as the prices decided, since the table would
// be too large for all.
//
// The table has a row for each number of entries and a column for each number of bytes. A cell
// holds the most that the items so far can save with at most that many. Each item in turn offers
// its options: to move or not, with 0, 1, 2 ... entries. With 100 bytes and no entries, say:
//
//     after this item          40   50   60   90  100 bytes
//     60 bytes, saving 7        0    0    7    7    7
//     50 bytes, saving 5        0    5    7    7    7
//     50 bytes, saving 5        0    5    7    7   10      where the greedy choice saves 7
#include "link/solver/dynamic.h"

// Limits the time. Each item counts as one, and so does each entry that it may get.
enum { MOST_OPTIONS = 80 };

// What an item saves with 0, 1, 2 ... entries, if it is far and if it is near.
typedef struct {
    int64_t saved[2][MOST_ENTRIES + 1];
    uint32_t entries;
    uint32_t certain; // further entries, which it gets in any case
} ItemOptions;

// The option that an item took for a cell.
typedef struct {
    uint8_t entries;
    bool is_near;
} ItemPick;

typedef struct {
    uint32_t entries; // that are not certain
    uint32_t rows;    // entries used, from 0
    uint32_t columns; // bytes used, from 0
    int64_t *best;    // for each row and column
    ItemPick *picks;  // for each item, row and column
} DynamicTable;

// `gap` is how far the best choice so far falls short of the bound. A routine that gains more than
// that beyond the price has an entry in any better choice, and one that loses more has none.
static ItemOptions options_of(const CallProblem *problem, const KnapsackItem *item, int64_t price,
                              int64_t gap) {
    ItemOptions options = {0};
    Ranking ranking = {0};
    for (uint32_t i = 0; i < item->count; i++) {
        CalledRoutine *routine = &problem->routines[item->group->first + i];
        int64_t gain = entry_gain(problem, routine, false);
        if (entry_gain(problem, routine, true) > price + gap) {
            options.certain++;
        } else {
            options.saved[true][0] += routine->calls;
            ranking_offer(&ranking, problem->entries, routine, gain >= price - gap ? gain : 0);
        }
    }
    for (; options.entries < ranking.count; options.entries++) {
        for (int is_near = 0; is_near < 2; is_near++) {
            options.saved[is_near][options.entries + 1] =
                options.saved[is_near][options.entries] +
                entry_gain(problem, ranking.routines[options.entries], is_near);
        }
    }
    return options;
}

// Offers one option to each cell of a row. An item that stays where it is has a `weight` of 0.
static void improve_row(const DynamicTable *table, ItemPick *picks, uint32_t row, uint32_t entries,
                        uint32_t weight, int64_t saved) {
    int64_t *to = table->best + (size_t)row * table->columns;
    const int64_t *from = to - (size_t)entries * table->columns;
    for (uint32_t column = table->columns; column-- > weight;) {
        if (from[column - weight] + saved > to[column]) {
            to[column] = from[column - weight] + saved;
            picks[(size_t)row * table->columns + column] = (ItemPick){(uint8_t)entries, weight > 0};
        }
    }
}

static ItemPick *picks_of(const DynamicTable *table, uint32_t item) {
    return table->picks + (size_t)item * table->rows * table->columns;
}

// Rows are improved from the last down, so those that are read do not hold this item yet.
static void add_item(const DynamicTable *table, uint32_t index, const KnapsackItem *item,
                     const ItemOptions *options) {
    ItemPick *picks = picks_of(table, index);
    for (uint32_t row = table->rows; row-- > 0;) {
        improve_row(table, picks, row, 0, item->weight, options->saved[true][0]);
        for (uint32_t entries = 1; entries <= options->entries && entries <= row; entries++) {
            improve_row(table, picks, row, entries, 0, options->saved[false][entries]);
            improve_row(table, picks, row, entries, item->weight, options->saved[true][entries]);
        }
    }
}

// How many entries the core should take, given that the rest go to routines outside it.
static uint32_t best_row(Solver *solver, const DynamicTable *table, uint32_t core_count) {
    CallProblem *problem = solver->problem;
    bool *is_inside = ARENA_ARRAY(solver->arena, bool, problem->routine_count);
    for (const KnapsackItem *item = solver->items.items; item < solver->items.items + core_count;
         item++) {
        for (uint32_t i = 0; i < item->count; i++) {
            is_inside[item->group->first + i] = true;
        }
    }
    Ranking others = {0};
    for (uint32_t i = 0; i < problem->routine_count; i++) {
        CalledRoutine *routine = &problem->routines[i];
        ranking_offer(&others, problem->entries, routine,
                      is_inside[i] ? 0 : entry_gain(problem, routine, routine->is_near));
    }
    uint32_t best = 0;
    int64_t most = -1;
    for (uint32_t row = 0; row < table->rows; row++) {
        int64_t saved = table->best[(size_t)(row + 1) * table->columns - 1];
        for (uint32_t i = 0; i < others.count && i < table->entries - row; i++) {
            saved += others.gains[i];
        }
        if (saved > most) {
            best = row;
            most = saved;
        }
    }
    return best;
}

// Fills the table, and then reads the choice off it, from the last item back.
static void decide(Solver *solver, DynamicTable *table, const ItemOptions *options,
                   uint32_t core_count) {
    size_t cells = (size_t)table->rows * table->columns;
    table->best = ARENA_ARRAY(solver->arena, int64_t, cells);
    table->picks = ARENA_ARRAY(solver->arena, ItemPick, cells * core_count);
    for (uint32_t i = 0; i < core_count; i++) {
        add_item(table, i, &solver->items.items[i], &options[i]);
    }
    uint32_t row = best_row(solver, table, core_count);
    uint32_t column = table->columns - 1;
    for (uint32_t i = core_count; i-- > 0;) {
        KnapsackItem *item = &solver->items.items[i];
        ItemPick pick = picks_of(table, i)[(size_t)row * table->columns + column];
        set_chosen(solver, item, pick.is_near);
        assert(pick.entries <= row && (!pick.is_near || item->weight <= column));
        row -= pick.entries;
        column -= item->is_chosen ? item->weight : 0;
    }
}

static int compare_margins(const void *a, const void *b) {
    return COMPARE(((const KnapsackItem *)a)->margin, ((const KnapsackItem *)b)->margin);
}

// A better choice cannot go against the prices by more than `gap` in all.
void dynamic_improve(Solver *solver, Prices prices) {
    const CallProblem *problem = solver->problem;
    int64_t gap = prices.bound - solver->most_saved * SCALE;
    KnapsackItem *items = solver->items.items;
    for (KnapsackItem *item = items; item < items + solver->items.count; item++) {
        int64_t balance = surplus(item, prices.byte);
        item->margin = balance < 0 ? -balance : balance;
    }
    VEC_SORT(solver->arena, &solver->items, compare_margins);
    VEC(ItemOptions) options = {0};
    DynamicTable table = {.entries = problem->entries, .columns = problem->room + 1};
    uint32_t entries = 0;
    while (options.count < solver->items.count && items[options.count].margin <= gap &&
           options.count + entries < MOST_OPTIONS) {
        ItemOptions next =
            options_of(problem, &items[options.count], prices.entry / SCALE, gap / SCALE);
        VEC_PUSH(solver->arena, &options, next);
        entries += next.entries;
        assert(next.certain <= table.entries);
        table.entries -= next.certain;
    }
    table.rows = (entries < table.entries ? entries : table.entries) + 1;
    for (uint32_t i = options.count; i < solver->items.count; i++) {
        table.columns -= items[i].is_chosen ? items[i].weight : 0;
    }
    decide(solver, &table, options.items, options.count);
}

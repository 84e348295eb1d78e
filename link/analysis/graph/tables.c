// The method is a split into cases. The state at a jump through a table says nothing of its target,
// but a little earlier one register holds the index. So the code from there is run again for each
// value that the register can have:
//
//             ANI     A,2         A is 0 or 2
//             TABLE               for each of these, BC is known here...
//             JB                  ...so this goes to `one` or `two`
//             DW      one,two
//
// The search goes back from the jump through its dominators, which are the nodes that every path to
// it passes, and tries each register there. No pattern of instructions is needed.
//
// If the code does not limit the index, most values lead out of the table. The index is then taken
// to stay within it, and the simulator is told to check that.
#include "link/analysis/graph/tables.h"

#include "link/analysis/graph/replay.h"
#include "link/analysis/graph/table_extent.h"

// An index with fewer values has been limited on purpose. A byte times 4 has this many.
enum { FEWEST_UNLIMITED = 64 };

enum { FIRST_FEW = 4 };

typedef struct {
    GraphBuilder *builder;
    uint32_t *first_source; // by node of the top draft: where its sources start in `sources`
    uint32_t *sources;
    ReplayRegion region;
    Machine at_start;
    ReplayResults results;
    FarAddress targets[REPLAY_MOST_RESULTS];
    uint32_t target_count;
} TableSearch;

static DraftNode *node_at(const TableSearch *search, uint32_t node) {
    return &search->builder->drafts.nodes.items[node];
}

static FarAddress site_of(const TableSearch *search) {
    return node_at(search, search->region.nodes[0])->node.point.address;
}

// ---- From the results to the targets

static void add_target(TableSearch *search, FarAddress target) {
    for (uint32_t i = 0; i < search->target_count; i++) {
        if (search->targets[i] == target) {
            return;
        }
    }
    search->targets[search->target_count++] = target;
}

// Where a result lies in its table.
static int64_t position_of(const ReplayResult *result, bool is_row) {
    if (is_row) {
        return result->has_target ? (int64_t)result->target : NO_READ;
    }
    return result->entry;
}

// The least position that is greater than `after`, or NO_READ.
static int64_t next_position(const ReplayResults *results, bool is_row, int64_t after) {
    int64_t least = NO_READ;
    for (uint32_t i = 0; i < results->count; i++) {
        int64_t position = position_of(&results->items[i], is_row);
        if (position > after && (least == NO_READ || position < least)) {
            least = position;
        }
    }
    return least;
}

static bool is_unlimited(const ReplayResults *results, bool is_row) {
    int64_t position = NO_READ;
    for (uint32_t i = 0; i < FEWEST_UNLIMITED; i++) {
        position = next_position(results, is_row, position);
        if (position == NO_READ) {
            return false;
        }
    }
    return true;
}

// A dump has no marks to say where its instructions start.
static bool take_all(TableSearch *search, bool is_limited) {
    CodeMarks enough = CODE_INSTRUCTION | (is_limited ? CODE_GIVEN : 0);
    for (uint32_t i = 0; i < search->results.count; i++) {
        const ReplayResult *result = &search->results.items[i];
        if (!result->has_target ||
            !(code_view_marks(search->builder->view, result->target) & enough)) {
            return false;
        }
        add_target(search, result->target);
    }
    return true;
}

// The lowest address that is read need not be the table's: an index that is added without a carry
// wraps around within the page. So TABLE must give that address, or a pair must have held it.
static bool is_named_start(const TableSearch *search, FarAddress start) {
    for (uint32_t i = 0; i < search->region.count; i++) {
        const DraftNode *draft = node_at(search, search->region.nodes[i]);
        IsaInstruction instruction;
        code_view_fetch(search->builder->view, draft->node.point.address, &instruction);
        if (instruction.mnemonic == MN_TABLE) {
            return (uint16_t)(draft->node.point.address + instruction.size + 1) == (uint16_t)start;
        }
        for (MachineLocation pair = AT_B; pair < AT_ALTERNATES; pair += 2) {
            KnownWord word = machine_pair(&draft->machine, pair);
            if (word_is_constant(word) && word_constant(word) == (uint16_t)start) {
                return true;
            }
        }
    }
    return false;
}

// A jump that other code leads to, or whose table the caller gives, may have further tables that no
// analysis has seen. The simulator would take those for a fault.
static bool has_one_table(const TableSearch *search) {
    FarAddress site = site_of(search);
    for (uint32_t i = 0; i < search->region.count; i++) {
        const DraftNode *draft = node_at(search, search->region.nodes[i]);
        IsaInstruction instruction;
        code_view_fetch(search->builder->view, draft->node.point.address, &instruction);
        if (instruction.mnemonic == MN_TABLE || instruction.mnemonic == MN_LXI) {
            return true;
        }
        CodeMarks marks = code_view_marks(search->builder->view, draft->node.point.address);
        if (draft->node.point.address > site || (i > 0 && (marks & CODE_LABEL))) {
            return false;
        }
    }
    return false;
}

static void note_assumption(TableSearch *search, const FarAddress *targets, uint32_t count) {
    GraphBuilder *builder = search->builder;
    FlowFact fact = {.kind = FACT_TARGETS, .address = site_of(search), .is_assumed = true};
    if (has_one_table(search) &&
        flow_fact_at(&builder->assumed, FACT_TARGETS, fact.address) == NULL) {
        fact.targets = (FarAddresses){arena_copy(builder->arena, targets, count * sizeof *targets),
                                      count, count};
        flow_facts_assume(builder->arena, &builder->assumed, &fact);
    }
}

static bool take_table(TableSearch *search, bool is_row) {
    const CodeView *view = search->builder->view;
    const ReplayResults *results = &search->results;
    int64_t first = next_position(results, is_row, NO_READ);
    FarAddress start = (FarAddress)first;
    if (!is_named_start(search, start)) {
        return false;
    }
    FarAddress entries[TABLE_MOST_ENTRIES];
    uint32_t spacing = (uint32_t)(next_position(results, is_row, first) - first);
    uint32_t count = 0;
    if (is_row) {
        count = table_of_jumps(view, start, spacing, entries);
    } else if (spacing <= 2) {
        count = table_of_words(view, site_of(search), start, entries);
    }
    // The words must be the very addresses that the jump goes to, and not offsets, say.
    for (uint32_t i = 0; i < results->count && !is_row; i++) {
        const ReplayResult *result = &results->items[i];
        int64_t offset = result->entry - first;
        if (result->entry == NO_READ ||
            (offset % 2 == 0 && offset / 2 < count &&
             !(result->has_target && result->target == entries[offset / 2]))) {
            return false;
        }
    }
    for (uint32_t i = 0; i < count; i++) {
        add_target(search, entries[i]);
    }
    if (count > 0) {
        note_assumption(search, entries, count);
    }
    return count > 0;
}

static bool judge_results(TableSearch *search) {
    bool has_words = is_unlimited(&search->results, false);
    bool is_row = !has_words && is_unlimited(&search->results, true);
    search->target_count = 0;
    if (take_all(search, !has_words && !is_row) && !is_row) {
        return true;
    }
    search->target_count = 0;
    return (has_words || is_row) && take_table(search, is_row);
}

// ---- The cases

// A result without a target may be that of an index beyond the program's last byte. But if none of
// the first few has one, then this register is not the index.
static bool is_promising(const ReplayResults *results) {
    for (uint32_t i = 0; i < results->count && i < FIRST_FEW; i++) {
        if (results->items[i].has_target) {
            return true;
        }
    }
    return results->count < FIRST_FEW;
}

static bool try_register(TableSearch *search, MachineLocation index) {
    const Machine *whole = &search->at_start;
    Known old = whole->at[index];
    uint8_t values[BYTE_VALUES];
    uint32_t count = set_members(search->builder->sets, old.set, values);
    search->results.count = 0;
    for (uint32_t i = 0; i < count; i++) {
        Machine machine = *whole;
        machine.at[index].set = set_of(values[i]);
        if (!replay_run(search->builder, &search->region, &machine, &search->results) ||
            !is_promising(&search->results)) {
            return false;
        }
    }
    return judge_results(search);
}

static bool try_start(TableSearch *search) {
    const Machine *whole = &search->at_start;
    Machine named = *whole;
    machine_name_inputs(&named);
    search->results.count = 0;
    if (!replay_run(search->builder, &search->region, &named, &search->results)) {
        return false;
    }
    if (judge_results(search)) {
        return true;
    }
    uint32_t copied = 0;
    for (uint32_t i = 0; i < search->results.count; i++) {
        copied |= search->results.items[i].copied;
    }
    for (MachineLocation index = AT_A; index < AT_ALTERNATES; index++) {
        bool can_tell = (copied & ~(1U << index)) == 0;
        if (can_tell && !set_is_constant(whole->at[index].set) && try_register(search, index)) {
            return true;
        }
    }
    return false;
}

// ---- The dominators

// Returns false if the region is full, or if the jump itself leads back into it: a replay would
// see only the first of several rounds.
static bool add_sources(TableSearch *search, uint32_t node, bool *is_done) {
    ReplayRegion *region = &search->region;
    uint32_t own = node - search->builder->drafts.top.first_node;
    for (uint32_t i = search->first_source[own]; i < search->first_source[own + 1]; i++) {
        uint32_t k = 0;
        while (k < region->count && region->nodes[k] != search->sources[i]) {
            k++;
        }
        if (k == REPLAY_MOST_NODES || k == 0) {
            return false;
        }
        if (k == region->count) {
            is_done[region->count] = false;
            region->nodes[region->count++] = search->sources[i];
        }
    }
    return true;
}

// Two nodes of one instruction that differ only in the return addresses that they hold.
static bool are_copies(const DraftNode *a, const DraftNode *b) {
    return a->node.point.address == b->node.point.address &&
           a->node.point.is_skipped == b->node.point.is_skipped &&
           a->node.point.is_overlaid == b->node.point.is_overlaid &&
           a->machine.depth == b->machine.depth && a->machine.is_fresh == b->machine.is_fresh;
}

// Makes the youngest open node the start, and returns whether all others are copies of it.
static bool choose_start(TableSearch *search, const bool *is_done) {
    ReplayRegion *region = &search->region;
    region->start = NO_INDEX;
    for (uint32_t i = 0; i < region->count; i++) {
        if (!is_done[i] && (region->start == NO_INDEX || region->nodes[i] > region->start)) {
            region->start = region->nodes[i];
        }
    }
    bool is_alone = region->start != NO_INDEX;
    if (is_alone) {
        search->at_start = node_at(search, region->start)->machine;
    }
    for (uint32_t i = 0; i < region->count && is_alone; i++) {
        const DraftNode *node = node_at(search, region->nodes[i]);
        is_alone = is_done[i] || are_copies(node, node_at(search, region->start));
        if (is_alone && !is_done[i]) {
            machine_join(search->builder->sets, &search->at_start, &node->machine, false);
        }
    }
    return is_alone;
}

// The region grows backwards. A node is open while the region lacks its sources, and whenever the
// open nodes are all of one instruction, that is a dominator.
static bool find_targets(TableSearch *search, uint32_t jump) {
    ReplayRegion *region = &search->region;
    *region = (ReplayRegion){.nodes = {jump}, .count = 1};
    bool is_done[REPLAY_MOST_NODES] = {false};
    while (!choose_start(search, is_done) || !try_start(search)) {
        if (region->start == NO_INDEX) {
            return false;
        }
        for (uint32_t i = 0, count = region->count; i < count; i++) {
            uint32_t node = region->nodes[i];
            if (is_done[i] || !are_copies(node_at(search, node), node_at(search, region->start))) {
                continue;
            }
            is_done[i] = true;
            if (node == search->builder->drafts.top.first_node ||
                !add_sources(search, node, is_done)) {
                return false;
            }
        }
    }
    return true;
}

// Counts the sources of each node, and then files them, from the end of each node's share down.
static void list_sources(TableSearch *search, Arena *scratch) {
    const Drafts *drafts = &search->builder->drafts;
    uint32_t first = drafts->top.first_node;
    uint32_t count = drafts->nodes.count - first;
    search->first_source = ARENA_ARRAY(scratch, uint32_t, count + 1);
    search->sources =
        ARENA_ARRAY(scratch, uint32_t, drafts->edges.count - drafts->top.first_edge + 1);
    for (int pass = 0; pass < 2; pass++) {
        for (uint32_t from = first; from < drafts->nodes.count; from++) {
            const RoutineNode *node = &drafts->nodes.items[from].node;
            for (uint32_t i = 0; i < node->edge_count; i++) {
                uint32_t to = drafts->edges.items[node->first_edge + i].to;
                if (to != NO_INDEX && pass == 0) {
                    search->first_source[to - first]++;
                } else if (to != NO_INDEX) {
                    search->sources[--search->first_source[to - first]] = from;
                }
            }
        }
        for (uint32_t i = 1; i <= count && pass == 0; i++) {
            search->first_source[i] += search->first_source[i - 1];
        }
    }
}

// Targets are only ever added, and a failure is final, so the rounds come to an end.
static bool update(TableSearch *search, uint32_t node) {
    DraftNode *draft = node_at(search, node);
    TableState before = draft->table;
    uint32_t known = draft->targets.count;
    draft->table = find_targets(search, node) ? TABLE_FOUND : TABLE_NOT_FOUND;
    for (uint32_t i = 0; i < search->target_count && draft->table == TABLE_FOUND; i++) {
        uint32_t k = 0;
        while (k < known && draft->targets.items[k] != search->targets[i]) {
            k++;
        }
        if (k == known) {
            VEC_PUSH(search->builder->arena, &draft->targets, search->targets[i]);
        }
    }
    return draft->table != before || draft->targets.count > known;
}

bool tables_find(GraphBuilder *builder) {
    Drafts *drafts = &builder->drafts;
    TableSearch *search = NULL;
    bool has_changed = false;
    for (uint32_t i = drafts->top.first_node; i < drafts->nodes.count; i++) {
        TableState state = drafts->nodes.items[i].table;
        if (state != TABLE_WANTED && state != TABLE_FOUND) {
            continue;
        }
        if (search == NULL) {
            arena_reset(builder->scratch);
            search = ARENA_NEW(builder->scratch, TableSearch);
            search->builder = builder;
            list_sources(search, builder->scratch);
        }
        if (update(search, i)) {
            drafts_queue(drafts, i);
            has_changed = true;
        }
    }
    return has_changed;
}

// If every result is an instruction, those are the targets. But the code often leaves the index
// more values than the table has entries. The index is then taken to stay within the table, and for
// that the results must show one table, whose start the code names.
#include "link/analysis/graph/table_targets.h"

// An index with fewer values has been limited on purpose. A byte times 4 has this many.
enum { FEWEST_UNLIMITED = 64 };

typedef struct {
    const GraphBuilder *builder;
    const ReplayRegion *region;
    const ReplayResults *results;
    TableTargets *targets;
    bool is_row; // the table is jumped into, and holds no words
} TableJudge;

static void add_target(TableTargets *targets, FarAddress target) {
    for (uint32_t i = 0; i < targets->count; i++) {
        if (targets->items[i] == target) {
            return;
        }
    }
    targets->items[targets->count++] = target;
}

// ---- Where the results lie in the table

static int64_t position_of(const TableJudge *judge, uint32_t index) {
    const ReplayResult *result = &judge->results->items[index];
    if (judge->is_row) {
        return result->has_target ? (int64_t)result->target : NO_ACCESS;
    }
    return result->entry;
}

// The least position that is greater than `after`, or NO_ACCESS.
static int64_t next_position(const TableJudge *judge, int64_t after) {
    int64_t least = NO_ACCESS;
    for (uint32_t i = 0; i < judge->results->count; i++) {
        int64_t position = position_of(judge, i);
        if (position > after && (least == NO_ACCESS || position < least)) {
            least = position;
        }
    }
    return least;
}

static uint32_t count_positions(const TableJudge *judge) {
    uint32_t count = 0;
    for (int64_t at = next_position(judge, NO_ACCESS); at != NO_ACCESS && count < FEWEST_UNLIMITED;
         at = next_position(judge, at)) {
        count++;
    }
    return count;
}

static uint32_t count_results_at(const TableJudge *judge, int64_t position) {
    uint32_t count = 0;
    for (uint32_t i = 0; i < judge->results->count; i++) {
        count += position_of(judge, i) == position;
    }
    return count;
}

// A branch on the way may only add a carry, or it may choose between two tables. In the first case
// the results still lie evenly.
static bool lie_in_one_table(const TableJudge *judge, int64_t first, int64_t spacing) {
    bool has_branch = false;
    for (uint32_t i = 0; i < judge->results->count; i++) {
        has_branch |= judge->results->items[i].path != judge->results->items[0].path;
        if (position_of(judge, i) == NO_ACCESS) {
            return false;
        }
    }
    uint32_t each = count_results_at(judge, first);
    for (uint32_t i = 1; has_branch && i * each < judge->results->count; i++) {
        if (count_results_at(judge, first + i * spacing) != each) {
            return false;
        }
    }
    return true;
}

// The lowest address that is read need not be the table's: an index that is added without a carry
// wraps around within the page. So TABLE must give that address, or a pair must have held it.
static bool is_named_start(const TableJudge *judge, FarAddress start) {
    for (uint32_t i = 0; i < judge->region->count; i++) {
        const DraftNode *draft = &judge->builder->drafts.nodes.items[judge->region->nodes[i]];
        IsaInstruction instruction;
        code_view_fetch(judge->builder->view, draft->node.point.address, &instruction);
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

// ---- The targets

static bool leads_to(const TableJudge *judge, uint32_t index, CodeMarks marks) {
    const ReplayResult *result = &judge->results->items[index];
    return result->has_target && (code_view_marks(judge->builder->view, result->target) & marks);
}

// Returns whether all results have one of these marks.
static bool take_those_with(const TableJudge *judge, CodeMarks marks) {
    bool has_all = true;
    for (uint32_t i = 0; i < judge->results->count; i++) {
        if (leads_to(judge, i, marks)) {
            add_target(judge->targets, judge->results->items[i].target);
        } else {
            has_all = false;
        }
    }
    return has_all;
}

// The words must be the very addresses that the jump goes to, and not offsets, say.
static bool take_words(const TableJudge *judge, FarAddress start) {
    const CodeView *view = judge->builder->view;
    TableTargets *targets = judge->targets;
    FarAddress site =
        judge->builder->drafts.nodes.items[judge->region->nodes[0]].node.point.address;
    // An index that starts at 1 is added to the address before the table's.
    if (!(code_view_marks(view, start) & CODE_LABEL) &&
        (code_view_marks(view, start + 2) & CODE_LABEL) &&
        table_of_words(view, site, start, targets->entries) == 0) {
        start += 2;
    }
    targets->entry_count = table_of_words(view, site, start, targets->entries);
    for (uint32_t i = 0; i < judge->results->count; i++) {
        const ReplayResult *result = &judge->results->items[i];
        int64_t offset = result->entry - start;
        if (offset >= 0 && offset % 2 == 0 && offset / 2 < targets->entry_count) {
            if (!result->has_target || result->target != targets->entries[offset / 2]) {
                return false;
            }
            add_target(targets, result->target);
        }
    }
    return targets->entry_count > 0;
}

static bool take_row(const TableJudge *judge, FarAddress start, uint32_t spacing) {
    TableTargets *targets = judge->targets;
    targets->entry_count = table_of_jumps(judge->builder->view, start, spacing, targets->entries);
    for (uint32_t i = 0; i < targets->entry_count; i++) {
        if (count_results_at(judge, targets->entries[i]) > 0) {
            add_target(targets, targets->entries[i]);
        }
    }
    return targets->entry_count > 0;
}

static bool take_table(const TableJudge *judge) {
    int64_t first = next_position(judge, NO_ACCESS);
    int64_t second = next_position(judge, first);
    if (second == NO_ACCESS || !is_named_start(judge, (FarAddress)first) ||
        !lie_in_one_table(judge, first, second - first)) {
        return false;
    }
    return judge->is_row ? take_row(judge, (FarAddress)first, (uint32_t)(second - first))
                         : second - first <= 2 && take_words(judge, (FarAddress)first);
}

bool table_targets_find(const GraphBuilder *builder, const ReplayRegion *region,
                        const ReplayResults *results, TableTargets *targets) {
    TableJudge judge = {builder, region, results, targets, false};
    uint32_t positions = count_positions(&judge);
    if (positions <= 1) {
        judge.is_row = true;
        positions = count_positions(&judge);
    }
    targets->count = targets->entry_count = 0;
    // A dump has no marks to say where its instructions start.
    if (positions < FEWEST_UNLIMITED) {
        return take_those_with(&judge, CODE_INSTRUCTION | CODE_GIVEN) ||
               (!judge.is_row && take_table(&judge));
    }
    if (!judge.is_row && take_those_with(&judge, CODE_INSTRUCTION)) {
        return true;
    }
    targets->count = 0;
    return take_table(&judge);
}

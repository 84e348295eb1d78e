// A depth-first search of the code as it is in memory now. It steps over calls, and stops at
// returns. Where it cannot tell, as at a computed jump without TARGETS, the head may be reached: a
// loop that is only unfinished must not be reported as too short.
#include "link/sim/run/loop_search.h"

#include "common/flow/successors.h"

typedef struct {
    const LoopSearch *search;
    Arena *arena;
    bool *is_seen; // by node
    VEC(VisitedNode) waiting;
} LoopSearcher;

static void reach_node(LoopSearcher *searcher, VisitedNode node) {
    const FlowPaths *paths = searcher->search->paths;
    bool came_before =
        flow_paths_has(paths, node) && paths->latest[node] <= searcher->search->before;
    if (!searcher->is_seen[node] && !came_before) {
        searcher->is_seen[node] = true;
        VEC_PUSH(searcher->arena, &searcher->waiting, node);
    }
}

// From outside a window, the bank is taken to be the one that is selected now.
static FarAddress seen_from(const LoopSearch *search, FarAddress from, uint16_t address) {
    FarAddress far = banks_seen_from(&search->program->windows, from, address);
    return far_bank(far) != NO_BANK ? far : chip_far(search->chip, address);
}

static void reach(LoopSearcher *searcher, FarAddress address, bool is_skipped) {
    reach_node(searcher,
               visited_node(program_index(searcher->search->program, address), is_skipped));
}

static bool decode(const LoopSearch *search, FarAddress address, IsaInstruction *instruction) {
    uint8_t bytes[ISA_MAX_SIZE];
    bool is_gap = search->program->is_gap[program_index(search->program, address)] &&
                  chip_next_gap(search->chip, (uint16_t)address) == (uint16_t)address;
    if (address == search->end || is_gap) {
        return false;
    }
    for (unsigned i = 0; i < ISA_MAX_SIZE; i++) {
        bytes[i] = chip_peek(search->chip, seen_from(search, address, (uint16_t)(address + i)));
    }
    return isa_decode(program_decoder(search->program), bytes, (uint16_t)address, instruction);
}

static void step_over_call(LoopSearcher *searcher, FarAddress address, const IsaInstruction *call) {
    FarAddress next = seen_from(searcher->search, address, (uint16_t)(address + call->size));
    reach(searcher, next, false);
    if (part_core(searcher->search->program->part)->has_skips) {
        reach(searcher, next, true);
    }
}

// Returns false if it could lead anywhere.
static bool follow(LoopSearcher *searcher, FarAddress address, const IsaInstruction *instruction,
                   Successor successor) {
    const LoopSearch *search = searcher->search;
    SuccessorKind kind = successor.kind;
    uint32_t fact = fact_table_targets_at(search->table, program_index(search->program, address));
    if (kind == SUCCESSOR_CALL || kind == SUCCESSOR_CALL_TABLE || kind == SUCCESSOR_COMPUTED_CALL) {
        step_over_call(searcher, address, instruction);
    } else if (kind != SUCCESSOR_NEXT && fact != NO_INDEX) {
        const Indexes *targets = &search->table->facts.items[fact].targets;
        for (uint32_t i = 0; i < targets->count; i++) {
            reach(searcher, targets->items[i], kind == SUCCESSOR_RETURN_SKIP);
        }
    } else if (kind == SUCCESSOR_NEXT || kind == SUCCESSOR_WAKE || kind == SUCCESSOR_JUMP) {
        reach(searcher, seen_from(search, address, successor.address), successor.skip_pending);
    }
    return kind != SUCCESSOR_COMPUTED_JUMP || fact != NO_INDEX;
}

static bool follow_all(LoopSearcher *searcher, VisitedNode node) {
    FarAddress address = banks_address(&searcher->search->program->windows, node / 2);
    IsaInstruction instruction;
    if (!decode(searcher->search, address, &instruction)) {
        return true;
    }
    Successors successors = flow_successors(&instruction, (uint16_t)address, node % 2 != 0);
    for (uint8_t i = 0; i < successors.count; i++) {
        if (!follow(searcher, address, &instruction, successors.items[i])) {
            return false;
        }
    }
    return true;
}

static LoopSearcher start_searcher(const LoopSearch *search, Arena *scratch) {
    uint32_t nodes = visited_node(program_index_count(search->program), false);
    return (LoopSearcher){search, scratch, ARENA_ARRAY(scratch, bool, nodes), {0}};
}

static bool gets_to(LoopSearcher *searcher, VisitedNode head) {
    while (searcher->waiting.count > 0 && !searcher->is_seen[head]) {
        if (!follow_all(searcher, searcher->waiting.items[--searcher->waiting.count])) {
            return true;
        }
    }
    return searcher->is_seen[head];
}

bool loop_search_reaches(const LoopSearch *search, Arena *scratch, const VisitedNode *starts,
                         size_t count, VisitedNode head) {
    LoopSearcher searcher = start_searcher(search, scratch);
    for (size_t i = 0; i < count; i++) {
        reach_node(&searcher, starts[i]);
    }
    return gets_to(&searcher, head);
}

bool loop_search_goes_round(const LoopSearch *search, Arena *scratch, VisitedNode head) {
    LoopSearcher searcher = start_searcher(search, scratch);
    return !follow_all(&searcher, head) || gets_to(&searcher, head);
}

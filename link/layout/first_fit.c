// Each block of a class takes the first gap that suits it, so a program with room to spare lies in
// link order. If that leaves a block out although the bytes would suffice, the class is placed
// again gap by gap, the smallest first, each filled as fully as the sizes allow.
#include "link/layout/first_fit.h"

#include "link/layout/blocks.h"
#include "link/model/gaps.h"
#include "link/solver/subset_sum.h"

// ---- One block

static bool is_pending(const Request *request) {
    const Block *block = request->block;
    return request->rank == RANK_COPY ? block->is_placed && !block->is_loaded : !block->is_placed;
}

static void mark(Request *request, bool is_met) {
    request->is_met = is_met;
    *(request->rank == RANK_COPY ? &request->block->is_loaded : &request->block->is_placed) =
        is_met;
}

// Returns the addresses that the request would take from `start` on.
static Range lay(const Request *request, uint32_t start) {
    Block *block = request->block;
    if (request->rank != RANK_COPY) {
        uint32_t end = blocks_lay(block, start);
        return (Range){block->address, end};
    }
    for (uint32_t i = 0; i < block->pieces.count; i++) {
        Piece *piece = block->pieces.items[i];
        piece->load = start + piece->address - block->address;
    }
    return (Range){start, start + block->size};
}

uint32_t fit_least_size(const Request *request) {
    const Block *block = request->block;
    uint32_t size = block->pieces.items[0]->section->kind == SECTION_TEST;
    for (uint32_t i = 0; i < block->pieces.count && size <= ADDRESS_SPACE; i++) {
        size += block->pieces.items[i]->size;
    }
    return request->rank == RANK_COPY ? block->size : size;
}

bool fit_in_gap(Placer *placer, Request *request, Range gap, bool from_top) {
    Range taken = lay(request, gap.start);
    if (taken.end > gap.end) {
        return false;
    }
    for (uint32_t start = gap.end - fit_least_size(request); from_top; start--) {
        taken = lay(request, start);
        from_top = taken.end > gap.end;
    }
    gaps_take(placer->linker->arena, placer->gaps, taken);
    mark(request, true);
    return true;
}

static bool prefers_top(const Placer *placer, const Request *request) {
    return placer->linker->strategy.from_top && !request->block->is_data &&
           (request->rank <= RANK_FAVOURED || request->is_rigid);
}

static bool is_no_easier(const Request *request, const Request *other) {
    const Section *section = request->block->pieces.items[0]->section;
    const Section *others = other->block->pieces.items[0]->section;
    return request->block->pieces.count == 1 && other->block->pieces.count == 1 &&
           section->alignment == others->alignment && section->flags == others->flags &&
           fit_least_size(request) >= fit_least_size(other);
}

static uint32_t search_start(const Placer *placer, const Request *request, Range within) {
    const Bookmark *last = &placer->bookmark;
    return last->request != NULL && last->within.start == within.start &&
                   last->within.end == within.end && is_no_easier(request, last->request)
               ? last->found
               : within.start;
}

static bool put_within(Placer *placer, Request *request, Range within) {
    const Ranges *gaps = placer->gaps;
    bool from_top = prefers_top(placer, request);
    uint32_t size = fit_least_size(request);
    uint32_t first = gaps_first_after(gaps, search_start(placer, request, within));
    uint32_t end = gaps_first_after(gaps, within.end);
    end += end < gaps->count && gaps->items[end].start < within.end;
    for (uint32_t i = first; i < end; i++) {
        Range gap = range_common(gaps->items[from_top ? first + end - 1 - i : i], within);
        if (range_size(gap) >= size && fit_in_gap(placer, request, gap, from_top)) {
            placer->bookmark = (Bookmark){from_top ? NULL : request, within, gap.start};
            return true;
        }
    }
    return false;
}

bool fit_admits(const Request *request, const Area *area) {
    return blocks_may_lie_in(request->block, request->rank == RANK_COPY, area);
}

static bool is_address_used(const Block *block) {
    for (uint32_t i = 0; i < block->pieces.count; i++) {
        const Piece *piece = block->pieces.items[i];
        if (piece->is_named || (piece->segment != NULL && piece->segment->is_located)) {
            return true;
        }
    }
    return false;
}

// An empty block needs no room, but an address that suits it: within one of its areas, or at the
// end of one. If nothing uses the address, any will do.
static bool put_empty(const Placer *placer, Request *request, Range window) {
    const Script *script = &placer->linker->script;
    for (uint32_t i = script->areas.count; i-- > 0 && !request->is_met;) {
        Range within = range_common(script->areas.items[i].range, window);
        if (range_size(within) > 0 && fit_admits(request, &script->areas.items[i])) {
            mark(request, lay(request, within.start).end <= within.end);
        }
    }
    if (!request->is_met && !is_address_used(request->block)) {
        lay(request, window.start);
        mark(request, true);
    }
    return request->is_met;
}

static bool put_first(Placer *placer, Request *request, Range window) {
    const Script *script = &placer->linker->script;
    for (uint32_t i = 0; i < script->areas.count; i++) {
        Range within = range_common(script->areas.items[i].range, window);
        if (range_size(within) > 0 && fit_admits(request, &script->areas.items[i]) &&
            put_within(placer, request, within)) {
            return true;
        }
    }
    return fit_least_size(request) == 0 && put_empty(placer, request, window);
}

// ---- One class

static bool place_in_order(Placer *placer, Class peers, Range window) {
    bool all = true;
    placer->bookmark.request = NULL;
    for (Request *request = peers.first; request < peers.end; request++) {
        all &= !is_pending(request) || put_first(placer, request, window);
    }
    return all;
}

void fit_undo(Placer *placer, Class peers, const Ranges *before) {
    gaps_assign(placer->linker->arena, placer->gaps, before);
    placer->bookmark.request = NULL;
    for (Request *request = peers.first; request < peers.end; request++) {
        if (request->is_met) {
            mark(request, false);
        }
    }
}

typedef struct {
    const Area *area;
    Range range;
} Hole;

typedef VEC(Hole) Holes;
typedef VEC(Request *) Requests;

static int compare_holes(const void *a, const void *b) {
    return COMPARE(range_size(((const Hole *)a)->range), range_size(((const Hole *)b)->range));
}

static int compare_sizes(const void *a, const void *b) {
    return COMPARE(fit_least_size(*(Request *const *)b), fit_least_size(*(Request *const *)a));
}

static Holes find_holes(const Placer *placer, const Ranges *gaps, Range window) {
    const Script *script = &placer->linker->script;
    Holes holes = {0};
    for (const Area *area = script->areas.items; area < script->areas.items + script->areas.count;
         area++) {
        Range within = range_common(area->range, window);
        for (uint32_t i = gaps_first_after(gaps, within.start);
             i < gaps->count && gaps->items[i].start < within.end; i++) {
            VEC_PUSH(placer->round, &holes, (Hole){area, range_common(gaps->items[i], within)});
        }
    }
    VEC_SORT(placer->round, &holes, compare_holes);
    return holes;
}

static void fill_hole(Placer *placer, Hole hole, const Requests *by_size, Arena *arena) {
    Request **able = ARENA_ARRAY(arena, Request *, by_size->count);
    Indexes sizes = {0};
    for (uint32_t i = 0; i < by_size->count; i++) {
        Request *request = by_size->items[i];
        if (is_pending(request) && fit_admits(request, hole.area)) {
            able[sizes.count] = request;
            VEC_PUSH(arena, &sizes, fit_least_size(request));
        }
    }
    Indexes taken = subset_fill(arena, &sizes, range_size(hole.range));
    for (uint32_t i = 0; i < taken.count; i++) {
        put_within(placer, able[taken.items[i]], hole.range);
    }
    arena_reset(arena);
}

static bool place_tightly(Placer *placer, Class peers, Range window) {
    Holes holes = find_holes(placer, placer->gaps, window);
    Arena *arena = arena_child(placer->round);
    Requests by_size = {0};
    for (Request *request = peers.first; request < peers.end; request++) {
        VEC_PUSH(placer->round, &by_size, request);
    }
    VEC_SORT(placer->round, &by_size, compare_sizes);
    for (uint32_t i = 0; i < holes.count; i++) {
        fill_hole(placer, holes.items[i], &by_size, arena);
    }
    return place_in_order(placer, peers, window);
}

// Whether each block that was left out has as many free bytes as all of them would need there.
static bool bytes_suffice(const Placer *placer, Class peers, Range window) {
    const Script *script = &placer->linker->script;
    const Request *model = NULL;
    uint64_t missing = 0;
    for (const Request *request = peers.first; request < peers.end; request++) {
        model = model == NULL && is_pending(request) ? request : model;
        if (is_pending(request) && request->block->is_data == model->block->is_data &&
            request->block->area == model->block->area) {
            missing += fit_least_size(request);
        }
    }
    Room room = {0};
    for (uint32_t i = 0; model != NULL && i < script->areas.count; i++) {
        if (fit_admits(model, &script->areas.items[i])) {
            gaps_measure(placer->gaps, range_common(script->areas.items[i].range, window), &room);
        }
    }
    return missing <= room.total;
}

static bool place_class(Placer *placer, Class peers, Range window) {
    Ranges before = {0};
    gaps_assign(placer->round, &before, placer->gaps);
    if (place_in_order(placer, peers, window)) {
        return true;
    }
    if (peers.first->is_rigid || !bytes_suffice(placer, peers, window)) {
        return false;
    }
    fit_undo(placer, peers, &before);
    return place_tightly(placer, peers, window);
}

// Code and data do not compete, so they are classes of their own.
bool fit_rank(Placer *placer, Class rank, Range window) {
    bool all = true;
    for (Class peers = {rank.first, rank.first}; peers.end < rank.end; peers.first = peers.end) {
        while (peers.end < rank.end && peers.end->is_rigid == peers.first->is_rigid &&
               peers.end->block->is_data == peers.first->block->is_data) {
            peers.end++;
        }
        all &= place_class(placer, peers, window);
    }
    return all;
}

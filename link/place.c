// Blocks are placed in classes, the most constrained first, and in an order that is the same in
// every round. Within a class each takes the first gap that suits it, so a program with room to
// spare lies in link order. If that leaves a block out although the bytes would suffice, the class
// is placed again gap by gap, the smallest first, each filled as fully as the sizes allow.
#include "link/place.h"

#include "link/blocks.h"
#include "link/gaps.h"
#include "link/memory.h"
#include "link/sites.h"
#include "link/subset.h"
#include "link/table.h"
#include "link/value.h"

enum { MOST_ROUNDS = 64, DEFAULT_WORK_PAGE = 0xFF };

typedef enum {
    RANK_WORK,
    RANK_CALF,
    RANK_FAVOURED,
    RANK_LAST_FAVOURED,
    RANK_NAMED_AREA,
    RANK_COPY,
    RANK_ANYWHERE
} Rank;

typedef struct {
    Block *block;
    Rank rank;
    bool is_rigid;
    bool is_met; // by this request, in this round
} Request;

typedef struct {
    Request *first;
    Request *end;
} Class;

typedef struct {
    Linker *linker;
    Batch *batch;
    Arena *round; // reset after each round
    Ranges *gaps;
    VEC(Request) requests;
} Placer;

bool place_admits(const Block *block, bool is_copy, const Area *area) {
    const Area *named = is_copy ? block->load_area : block->area;
    if (named != NULL) {
        return area == named;
    }
    return block->is_data ? area->kind == AREA_RAM
                          : area->kind == AREA_ROM || (area->kind == AREA_SPARE &&
                                                       block->pieces.items[0]->role == ROLE_TEST);
}

// ---- What is fixed

static void take(Linker *linker, uint32_t start, uint32_t size) {
    gaps_take(linker->arena, &linker->gaps, (Range){start, start + size});
}

static void take_in_areas(Linker *linker, Range range, bool in_ram) {
    for (uint32_t i = 0; i < linker->script.areas.count; i++) {
        const Area *area = &linker->script.areas.items[i];
        if ((area->kind == AREA_RAM) == in_ram) {
            gaps_take(linker->arena, &linker->gaps, range_common(range, area->range));
        }
    }
}

// Code under PHASE will be copied to where it runs, if that is RAM.
static void take_pieces(Linker *linker, Batch *batch) {
    for (uint32_t i = 0; i < batch->pieces.count; i++) {
        Piece *piece = batch->pieces.items[i];
        if (piece->block == NULL) {
            piece->load = piece->section->load;
            take(linker, piece->load, piece->size);
        }
        if (piece->block == NULL && piece->load != piece->address) {
            take_in_areas(linker, (Range){piece->address, piece->address + piece->size}, true);
        }
    }
    for (uint32_t i = 0; i < batch->blocks.count; i++) {
        Block *block = &batch->blocks.items[i];
        block->is_placed = (block->flags & SECTION_AT) != 0;
        block->is_loaded = false;
        if (block->is_placed) {
            blocks_lay_fixed(block);
            take(linker, block->address, block->size);
        }
    }
}

// Even --pack leaves room for the jump that a reset needs.
static void take_low_area(Linker *linker) {
    if (!linker->settings->pack) {
        take_in_areas(linker, memory_low_area(linker->part), false);
    } else if (linker->gaps.count > 0 && linker->gaps.items[0].start == 0) {
        take_in_areas(linker, (Range){0, LONGEST_FORM}, false);
    }
    for (uint32_t i = 0; i < linker->handlers.count; i++) {
        take(linker, linker->handlers.items[i].vector->address, LONGEST_FORM);
    }
    for (uint32_t i = 0; i < MOST_ENTRIES; i++) {
        if (linker->table[i].kind != ENTRY_FREE) {
            take(linker, table_entry_range(i).start, ENTRY_BYTES);
        }
    }
}

void place_fixed(Linker *linker, Batch *batch) {
    bool is_test = batch->role == ROLE_TEST;
    Ranges all = {&EVERYWHERE, 1, 1};
    gaps_assign(linker->arena, &linker->gaps, is_test ? &linker->firmware_gaps : &all);
    take_pieces(linker, batch);
    if (is_test) {
        take_in_areas(linker, memory_low_area(linker->part), false);
    } else {
        take_low_area(linker);
    }
    // A test in the range of a checksum would spoil it for the firmware that is being tested.
    for (uint32_t i = 0; i < linker->script.checksums.count; i++) {
        const Checksum *checksum = &linker->script.checksums.items[i];
        gaps_take(linker->arena, &linker->gaps, is_test ? checksum->range : checksum->at);
    }
}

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

static uint32_t least_size(const Request *request) {
    const Block *block = request->block;
    uint32_t size = block->pieces.items[0]->section->kind == SECTION_TEST;
    for (uint32_t i = 0; i < block->pieces.count && size <= ADDRESS_SPACE; i++) {
        size += block->pieces.items[i]->size;
    }
    return request->rank == RANK_COPY ? block->size : size;
}

static bool put(Placer *placer, Request *request, Range gap, bool from_top) {
    Range taken = lay(request, gap.start);
    if (taken.end > gap.end) {
        return false;
    }
    for (uint32_t start = gap.end - least_size(request); from_top; start--) {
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

static bool put_within(Placer *placer, Request *request, Range within) {
    const Ranges *gaps = placer->gaps;
    bool from_top = prefers_top(placer, request);
    uint32_t size = least_size(request);
    uint32_t first = gaps_first_after(gaps, within.start);
    uint32_t end = gaps_first_after(gaps, within.end);
    end += end < gaps->count && gaps->items[end].start < within.end;
    for (uint32_t i = first; i < end; i++) {
        Range gap = range_common(gaps->items[from_top ? first + end - 1 - i : i], within);
        if (range_size(gap) >= size && put(placer, request, gap, from_top)) {
            return true;
        }
    }
    return false;
}

static bool admits(const Request *request, const Area *area) {
    return place_admits(request->block, request->rank == RANK_COPY, area);
}

static bool put_first(Placer *placer, Request *request, Range window) {
    const Script *script = &placer->linker->script;
    uint32_t nearest = window.start;
    for (uint32_t i = 0; i < script->areas.count; i++) {
        Range within = range_common(script->areas.items[i].range, window);
        if (range_size(within) > 0 && admits(request, &script->areas.items[i])) {
            if (put_within(placer, request, within)) {
                return true;
            }
            nearest = within.start;
        }
    }
    // An empty block needs an address, but no room.
    if (least_size(request) == 0) {
        lay(request, nearest);
        mark(request, true);
    }
    return request->is_met;
}

// ---- One class

static bool place_in_order(Placer *placer, Class class, Range window) {
    bool all = true;
    for (Request *request = class.first; request < class.end; request++) {
        all &= !is_pending(request) || put_first(placer, request, window);
    }
    return all;
}

static void undo(Placer *placer, Class class, const Ranges *before) {
    gaps_assign(placer->linker->arena, placer->gaps, before);
    for (Request *request = class.first; request < class.end; request++) {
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
    return COMPARE(least_size(*(Request *const *)b), least_size(*(Request *const *)a));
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
    Requests able = {0};
    Indexes sizes = {0};
    for (uint32_t i = 0; i < by_size->count; i++) {
        Request *request = by_size->items[i];
        if (is_pending(request) && admits(request, hole.area)) {
            VEC_PUSH(arena, &able, request);
            VEC_PUSH(arena, &sizes, least_size(request));
        }
    }
    Indexes taken = subset_fill(arena, &sizes, range_size(hole.range));
    for (uint32_t i = 0; i < taken.count; i++) {
        put_within(placer, able.items[taken.items[i]], hole.range);
    }
    arena_reset(arena);
}

static bool place_tightly(Placer *placer, Class class, Range window) {
    Holes holes = find_holes(placer, placer->gaps, window);
    Arena *arena = arena_child(placer->round);
    Requests by_size = {0};
    for (Request *request = class.first; request < class.end; request++) {
        VEC_PUSH(placer->round, &by_size, request);
    }
    VEC_SORT(placer->round, &by_size, compare_sizes);
    for (uint32_t i = 0; i < holes.count; i++) {
        fill_hole(placer, holes.items[i], &by_size, arena);
    }
    return place_in_order(placer, class, window);
}

// Whether each block that was left out has as many free bytes as all of them would need there.
static bool bytes_suffice(const Placer *placer, Class class, Range window) {
    const Script *script = &placer->linker->script;
    const Request *model = NULL;
    uint64_t missing = 0;
    for (const Request *request = class.first; request < class.end; request++) {
        model = model == NULL && is_pending(request) ? request : model;
        if (is_pending(request) && request->block->is_data == model->block->is_data &&
            request->block->area == model->block->area) {
            missing += least_size(request);
        }
    }
    Room room = {0};
    for (uint32_t i = 0; model != NULL && i < script->areas.count; i++) {
        if (admits(model, &script->areas.items[i])) {
            gaps_measure(placer->gaps, range_common(script->areas.items[i].range, window), &room);
        }
    }
    return missing <= room.total;
}

static bool place_class(Placer *placer, Class class, Range window) {
    Ranges before = {0};
    gaps_assign(placer->round, &before, placer->gaps);
    if (place_in_order(placer, class, window)) {
        return true;
    }
    if (class.first->is_rigid || !bytes_suffice(placer, class, window)) {
        return false;
    }
    undo(placer, class, &before);
    return place_tightly(placer, class, window);
}

// Places the rigid blocks of a rank, then the others; code and data do not compete.
static bool place_rank(Placer *placer, Class rank, Range window) {
    bool all = true;
    for (Class class = {rank.first, rank.first}; class.end < rank.end; class.first = class.end) {
        while (class.end < rank.end && class.end->is_rigid == class.first->is_rigid &&
               class.end->block->is_data == class.first->block->is_data) {
            class.end++;
        }
        all &= place_class(placer, class, window);
    }
    return all;
}

// ---- The ranks with a rule of their own

static Range page_range(uint32_t page) {
    return (Range){page * PAGE_BYTES, (page + 1) * PAGE_BYTES};
}

// The 78C05's V is always 0FFH. Tests must use the page that the firmware counts on.
static bool find_given_page(const Placer *placer) {
    Linker *linker = placer->linker;
    if (placer->batch->role == ROLE_TEST &&
        (linker->work_page_is_set || linker->names_own[LINKER_WORK_PAGE])) {
        return true;
    }
    linker->work_page = DEFAULT_WORK_PAGE;
    for (uint32_t i = 0; linker->part->core != CORE_78C05 && i < placer->batch->blocks.count; i++) {
        const Block *block = &placer->batch->blocks.items[i];
        if ((block->flags & SECTION_WORK) && (block->flags & SECTION_AT)) {
            linker->work_page = (uint8_t)(block->address / PAGE_BYTES);
            return true;
        }
    }
    return linker->part->core == CORE_78C05;
}

// If no page holds them all, the one with the most room stays, for the message.
static bool place_work(Placer *placer, Class rank) {
    Linker *linker = placer->linker;
    bool is_given = find_given_page(placer);
    Ranges before = {0};
    uint32_t most = 0;
    gaps_assign(placer->round, &before, placer->gaps);
    for (uint32_t i = 0; !is_given && rank.first < rank.end && i < linker->script.areas.count;
         i++) {
        const Area *area = &linker->script.areas.items[i];
        for (uint32_t page = area->range.start / PAGE_BYTES;
             admits(rank.first, area) && page_range(page).start < area->range.end; page++) {
            if (place_rank(placer, rank, page_range(page))) {
                linker->work_page = (uint8_t)page;
                return true;
            }
            undo(placer, rank, &before);
            Room room = {0};
            gaps_measure(&before, range_common(page_range(page), area->range), &room);
            linker->work_page = room.total > most ? (uint8_t)page : linker->work_page;
            most = room.total > most ? room.total : most;
        }
    }
    return place_rank(placer, rank, page_range(linker->work_page));
}

// Starts the block in the gap that runs on past the end of the CALF area.
static void place_last_favoured(Placer *placer, Request *request) {
    const Script *script = &placer->linker->script;
    uint32_t index = gaps_first_after(placer->gaps, CALF_END - 1);
    for (uint32_t i = 0; index < placer->gaps->count && i < script->areas.count; i++) {
        const Area *area = &script->areas.items[i];
        Range gap = range_common(range_common(placer->gaps->items[index], area->range),
                                 (Range){CALF_START, ADDRESS_SPACE});
        if (admits(request, area) && range_holds(gap, CALF_END - 1)) {
            put(placer, request, gap, false);
            return;
        }
    }
}

// ---- Rounds

static Class class_of(const Placer *placer, Rank rank, Request *from) {
    Class class = {from, from};
    while (class.end < placer->requests.items + placer->requests.count && class.end->rank == rank) {
        class.end++->is_met = false;
    }
    return class;
}

static bool place_round(Placer *placer) {
    place_fixed(placer->linker, placer->batch);
    Class class = class_of(placer, RANK_WORK, placer->requests.items);
    bool all = place_work(placer, class);
    for (Rank rank = RANK_CALF; rank <= RANK_ANYWHERE; rank++) {
        class = class_of(placer, rank, class.end);
        if (rank == RANK_LAST_FAVOURED && class.first < class.end) {
            place_last_favoured(placer, class.first);
        } else {
            all &= place_rank(placer, class, rank <= RANK_FAVOURED ? CALF_AREA : EVERYWHERE) ||
                   rank == RANK_FAVOURED;
        }
    }
    arena_reset(placer->round);
    return all;
}

static int compare_requests(const void *left, const void *right) {
    const Request *a = left;
    const Request *b = right;
    if (a->rank != b->rank || a->is_rigid != b->is_rigid) {
        return a->rank != b->rank ? COMPARE(a->rank, b->rank) : COMPARE(b->is_rigid, a->is_rigid);
    }
    if (a->block->is_data != b->block->is_data) {
        return COMPARE(a->block->is_data, b->block->is_data);
    }
    if (a->is_rigid) {
        int order =
            COMPARE(b->block->pieces.items[0]->alignment, a->block->pieces.items[0]->alignment);
        return order != 0 ? order : COMPARE(least_size(b), least_size(a));
    }
    return a->rank == RANK_FAVOURED ? COMPARE(b->block->merit, a->block->merit) : 0;
}

static void request(Placer *placer, Block *block, Rank rank) {
    VEC_PUSH(placer->linker->scratch, &placer->requests,
             (Request){block, rank, block->is_rigid && rank != RANK_COPY, false});
}

static void list_requests(Placer *placer) {
    VEC_RESERVE(placer->linker->scratch, &placer->requests, placer->batch->blocks.count + 1);
    for (uint32_t i = 0; i < placer->batch->blocks.count; i++) {
        Block *block = &placer->batch->blocks.items[i];
        if (block->favour != FAVOUR_NONE) {
            request(placer, block,
                    block->favour == FAVOUR_LAST ? RANK_LAST_FAVOURED : RANK_FAVOURED);
        }
        if (!(block->flags & SECTION_AT)) {
            request(placer, block,
                    block->flags & SECTION_WORK              ? RANK_WORK
                    : block->flags & SECTION_CALF            ? RANK_CALF
                    : block->area != NULL || block->has_copy ? RANK_NAMED_AREA
                                                             : RANK_ANYWHERE);
        }
        if (block->has_copy) {
            request(placer, block, RANK_COPY);
        }
    }
    VEC_SORT(placer->linker->scratch, &placer->requests, compare_requests);
}

bool place_batch(Linker *linker, Batch *batch) {
    Placer placer = {linker, batch, arena_child(linker->scratch), &linker->gaps, {0}};
    sites_restart(linker, batch, 1);
    list_requests(&placer);
    bool fits = true;
    for (uint32_t round = 0; (fits = place_round(&placer)); round++) {
        value_enter(linker, STAGE_PLACED, REPORT_NOTHING);
        table_update(linker);
        if (!sites_grow(linker, batch)) {
            break;
        }
        if (round == MOST_ROUNDS) {
            sites_grow_fully(linker, batch);
        }
    }
    arena_reset(linker->scratch);
    return fits;
}

// Blocks are placed by rank, the most constrained first, and in an order that is the same in every
// round. After each round the sites that do not reach grow, and all is placed again.
#include "link/layout/place.h"

#include "link/layout/calt_reserve.h"
#include "link/layout/first_fit.h"
#include "link/layout/fixed_addresses.h"
#include "link/layout/relax.h"
#include "link/model/gaps.h"
#include "link/resolve/eval.h"

enum { MOST_ROUNDS = 64, DEFAULT_WORK_PAGE = 0xFF };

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
    for (uint32_t i = 0; !part_core(linker->part)->has_fixed_v && i < placer->batch->blocks.count;
         i++) {
        const Block *block = &placer->batch->blocks.items[i];
        if ((block->flags & SECTION_WORK) && (block->flags & SECTION_AT)) {
            linker->work_page = (uint8_t)(block->address / PAGE_BYTES);
            return true;
        }
    }
    return part_core(linker->part)->has_fixed_v;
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
             fit_admits(rank.first, area) && page_range(page).start < area->range.end; page++) {
            if (fit_rank(placer, rank, page_range(page))) {
                linker->work_page = (uint8_t)page;
                return true;
            }
            fit_undo(placer, rank, &before);
            Room room = {0};
            gaps_measure(&before, range_common(page_range(page), area->range), &room);
            linker->work_page = room.total > most ? (uint8_t)page : linker->work_page;
            most = room.total > most ? room.total : most;
        }
    }
    return fit_rank(placer, rank, page_range(linker->work_page));
}

// Starts the block in the gap that runs on past the end of the CALF area.
static void place_last_favoured(Placer *placer, Request *request) {
    const Script *script = &placer->linker->script;
    uint32_t index = gaps_first_after(placer->gaps, CALF_END - 1);
    for (uint32_t i = 0; index < placer->gaps->count && i < script->areas.count; i++) {
        const Area *area = &script->areas.items[i];
        Range gap = range_common(range_common(placer->gaps->items[index], area->range),
                                 (Range){CALF_START, ADDRESS_SPACE});
        if (fit_admits(request, area) && range_holds(gap, CALF_END - 1)) {
            fit_in_gap(placer, request, gap, false);
            return;
        }
    }
}

// ---- Rounds

static Class class_of(const Placer *placer, Rank rank, Request *from) {
    Class peers = {from, from};
    while (peers.end < placer->requests.items + placer->requests.count && peers.end->rank == rank) {
        peers.end++->is_met = false;
    }
    return peers;
}

static bool place_round(Placer *placer) {
    fixed_place(placer->linker, placer->batch);
    Class peers = class_of(placer, RANK_WORK, placer->requests.items);
    bool all = place_work(placer, peers);
    for (Rank rank = RANK_CALF; rank <= RANK_ANYWHERE; rank++) {
        peers = class_of(placer, rank, peers.end);
        if (rank == RANK_LAST_FAVOURED && peers.first < peers.end) {
            place_last_favoured(placer, peers.first);
        } else {
            all &= fit_rank(placer, peers, rank <= RANK_FAVOURED ? CALF_AREA : EVERYWHERE) ||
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
        int order = COMPARE(b->block->pieces.items[0]->section->alignment,
                            a->block->pieces.items[0]->section->alignment);
        return order != 0 ? order : COMPARE(fit_least_size(b), fit_least_size(a));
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
        if (block->calf_plan != CALF_NOT_MOVED) {
            request(placer, block,
                    block->calf_plan == CALF_STRADDLING ? RANK_LAST_FAVOURED : RANK_FAVOURED);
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
    Placer placer = {.linker = linker,
                     .batch = batch,
                     .round = arena_child(linker->scratch),
                     .gaps = &linker->gaps};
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

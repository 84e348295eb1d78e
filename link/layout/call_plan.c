// A plan gives each callee a size for its calls, and each block its calf_plan. The sizes of the
// blocks depend on the plan in turn, so the choice is repeated until the favoured fill the CALF
// area as they then are. After placing, the addresses show who is really near; the entries are
// given out again by that, and the layout with the fewest bytes stays.
#include "link/layout/call_plan.h"

#include "link/layout/blocks.h"
#include "link/layout/calt_reserve.h"
#include "link/layout/fixed_addresses.h"
#include "link/layout/place.h"
#include "link/layout/relax.h"
#include "link/model/gaps.h"
#include "link/resolve/eval.h"

enum {
    MOST_CHOICES = 5,
    MOST_MARGINS = 8,
    MOST_REFINEMENTS = 4,
    NEGLIGIBLE_ROOM = 16,
    MERIT_SCALE = 4096
};

// A callee that the plan decides on.
typedef struct {
    Callee *callee;
    Block *block; // if the plan may move it
} Member;

typedef struct {
    Linker *linker;
    Batch *batch;
    VEC(Member) members; // those of one block together, by rising address
    VEC(Block *) blocks; // that have members
    CallProblem problem; // a routine for each member, a group for each of those blocks
    // The best layout so far.
    uint64_t fewest_bytes;
    uint8_t *call_sizes;
    CalfPlan *calf_plans;
    bool is_current;
} Planner;

static Block *movable_block(const Linker *linker, Anchor anchor) {
    const Piece *piece = anchor.base == NO_INDEX ? NULL : linker->sites.items[anchor.base].piece;
    Block *block = piece == NULL ? NULL : piece->block;
    if (block == NULL || block->is_data || block->has_copy ||
        (block->flags & (SECTION_AT | SECTION_CALF)) ||
        (block->area != NULL && !range_overlaps(block->area->range, CALF_AREA))) {
        return NULL;
    }
    return anchor.addend >= 0 && (uint32_t)anchor.addend < piece->section->size ? block : NULL;
}

static int compare_members(const void *left, const void *right) {
    const Member *a = left;
    const Member *b = right;
    if (a->block != b->block) {
        return a->block == NULL ? 1 : b->block == NULL ? -1 : COMPARE(a->block, b->block);
    }
    int order = COMPARE(a->callee->anchor.base, b->callee->anchor.base);
    return order != 0 ? order : COMPARE(a->callee->anchor.addend, b->callee->anchor.addend);
}

static void list_members(Planner *planner) {
    Linker *linker = planner->linker;
    VEC_RESERVE(linker->arena, &planner->members, linker->callees.count);
    for (uint32_t i = 0; i < linker->callees.count; i++) {
        Callee *callee = &linker->callees.items[i];
        if (callee->owns_entry) {
            callee->call_size = 1;
        } else {
            VEC_PUSH(linker->arena, &planner->members,
                     (Member){callee, movable_block(linker, callee->anchor)});
        }
    }
    VEC_SORT(linker->scratch, &planner->members, compare_members);
}

static void state_problem(Planner *planner) {
    Linker *linker = planner->linker;
    uint32_t count = planner->members.count;
    CallProblem *problem = &planner->problem;
    *problem =
        (CallProblem){.routines = ARENA_ARRAY(linker->arena, CalledRoutine, count),
                      .routine_count = count,
                      .groups = ARENA_ARRAY(linker->arena, RoutineGroup, count),
                      .entries = table_spare_entries(linker),
                      .entry_cost = linker->strategy.calls == CALLS_SQUEEZED ? 0 : ENTRY_BYTES};
    for (uint32_t i = 0; i < count; i++) {
        Block *block = planner->members.items[i].block;
        problem->routines[i].calls = planner->members.items[i].callee->calls;
        if (block != NULL && (i == 0 || block != planner->members.items[i - 1].block)) {
            problem->groups[planner->blocks.count].first = i;
            VEC_PUSH(linker->arena, &planner->blocks, block);
        }
        if (block != NULL) {
            problem->groups[planner->blocks.count - 1].count++;
        }
    }
}

// Chooses, with the blocks free to move or not, and makes it the plan. Returns whether that
// changed.
static bool choose(Planner *planner, bool moves) {
    CallProblem *problem = &planner->problem;
    problem->group_count = moves ? planner->blocks.count : 0;
    call_problem_solve(planner->linker->scratch, problem);
    arena_reset(planner->linker->scratch);
    bool changed = false;
    for (uint32_t i = 0; i < problem->routine_count; i++) {
        const CalledRoutine *routine = &problem->routines[i];
        uint8_t size = routine->has_entry ? 1 : routine->is_near ? 2 : LONGEST_FORM;
        changed |= planner->members.items[i].callee->call_size != size;
        planner->members.items[i].callee->call_size = size;
    }
    return changed;
}

static void assume_all(Planner *planner, bool is_near) {
    for (uint32_t i = 0; i < planner->members.count; i++) {
        planner->problem.routines[i].is_near = is_near;
    }
    for (uint32_t i = 0; i < planner->blocks.count; i++) {
        planner->blocks.items[i]->calf_plan = CALF_NOT_MOVED;
    }
    choose(planner, false);
}

// ---- Choosing what to move

static void measure_area(Planner *planner) {
    const Linker *linker = planner->linker;
    Room room = {0};
    planner->problem.overhang = 0;
    for (uint32_t i = 0; i < linker->script.areas.count; i++) {
        const Area *area = &linker->script.areas.items[i];
        uint32_t index = gaps_first_after(&linker->gaps, CALF_END - 1);
        Range gap = index < linker->gaps.count ? linker->gaps.items[index] : (Range){0, 0};
        gap = range_common(gap, area->range);
        if (area->kind == AREA_ROM) {
            gaps_measure(&linker->gaps, range_common(area->range, CALF_AREA), &room);
        }
        if (area->kind == AREA_ROM && range_holds(gap, CALF_END - 1) &&
            !linker->strategy.from_top) {
            planner->problem.overhang = gap.end - CALF_END;
        }
    }
    for (uint32_t i = 0; i < planner->batch->blocks.count; i++) {
        Block *block = &planner->batch->blocks.items[i];
        if ((block->flags & SECTION_CALF) && !(block->flags & SECTION_AT)) {
            blocks_lay(block, 0);
            room.total -= block->size < room.total ? block->size : room.total;
        }
    }
    planner->problem.room = room.total;
}

static bool is_near_already(const Linker *linker, Anchor anchor) {
    if (anchor.base == NO_INDEX) {
        return false;
    }
    const Block *block = linker->sites.items[anchor.base].piece->block;
    return block != NULL && !(block->flags & SECTION_AT)
               ? (block->flags & SECTION_CALF) != 0
               : field_fits(linker->part, FIELD_CALF, anchor_address(linker, anchor), 0);
}

// Works out the sizes that the plan gives, taking a jump to another piece at its longest.
static void estimate(Planner *planner) {
    Linker *linker = planner->linker;
    sites_restart(linker, planner->batch, LONGEST_FORM);
    fixed_place(linker, planner->batch);
    measure_area(planner);
    for (uint32_t i = 0; i < planner->blocks.count; i++) {
        planner->problem.groups[i].size =
            blocks_lay(planner->blocks.items[i], 0) + (planner->blocks.items[i]->size == 0);
    }
    for (uint32_t i = 0; i < planner->members.count; i++) {
        const Member *member = &planner->members.items[i];
        CalledRoutine *routine = &planner->problem.routines[i];
        if (member->block != NULL) {
            routine->offset = (uint32_t)anchor_address(linker, member->callee->anchor);
        } else {
            routine->is_near = is_near_already(linker, member->callee->anchor);
        }
    }
}

// The room that the favoured take, by the last estimate.
static int64_t room_taken(const CallProblem *problem) {
    int64_t taken = 0;
    for (const RoutineGroup *group = problem->groups;
         group < problem->groups + problem->group_count; group++) {
        uint32_t reach = 0;
        for (uint32_t i = 0; group->calf_plan == CALF_STRADDLING && i < group->count; i++) {
            const CalledRoutine *routine = &problem->routines[group->first + i];
            reach = routine->is_near ? routine->offset + 1 : reach;
        }
        taken += group->calf_plan == CALF_INSIDE ? group->size : reach;
    }
    return taken;
}

static void favour_blocks(Planner *planner) {
    for (uint32_t i = 0; i < planner->blocks.count; i++) {
        const RoutineGroup *group = &planner->problem.groups[i];
        uint64_t calls = 0;
        for (uint32_t k = 0; k < group->count; k++) {
            const CalledRoutine *routine = &planner->problem.routines[group->first + k];
            calls += routine->has_entry ? 0 : routine->calls;
        }
        planner->blocks.items[i]->calf_plan = group->calf_plan;
        planner->blocks.items[i]->merit = (uint32_t)(calls * MERIT_SCALE / group->size);
    }
}

// `margin` bytes of the area are to stay out of the choice.
static void choose_moves(Planner *planner, uint32_t margin) {
    CallProblem *problem = &planner->problem;
    assume_all(planner, false);
    estimate(planner);
    for (uint32_t round = 1; round <= MOST_CHOICES; round++) {
        problem->room -= margin < problem->room ? margin : problem->room;
        bool changed = choose(planner, true);
        int64_t expected = problem->room - room_taken(problem);
        estimate(planner);
        int64_t left = problem->room - room_taken(problem);
        if (left >= 0 && (!changed || left - expected <= NEGLIGIBLE_ROOM || round > 2)) {
            break;
        }
        margin += round > 1 && left < 0 ? (uint32_t)-left : 0;
    }
    favour_blocks(planner);
}

// ---- Trying plans

static uint64_t bytes_used(const Planner *planner) {
    uint64_t bytes = 0;
    for (uint32_t i = 0; i < planner->batch->pieces.count; i++) {
        bytes += planner->batch->pieces.items[i]->size;
    }
    for (uint32_t i = 0; i < MOST_ENTRIES; i++) {
        bytes += planner->linker->table[i].kind == ENTRY_CALL ? planner->problem.entry_cost : 0;
    }
    return bytes;
}

static bool place(Linker *linker) {
    table_follow_plan(linker);
    return place_batch(linker, &linker->firmware);
}

static bool try_plan(Planner *planner) {
    bool fits = place(planner->linker);
    uint64_t bytes = bytes_used(planner);
    planner->is_current = fits && bytes <= planner->fewest_bytes;
    if (planner->is_current) {
        planner->fewest_bytes = bytes;
        for (uint32_t i = 0; i < planner->members.count; i++) {
            planner->call_sizes[i] = planner->members.items[i].callee->call_size;
        }
        for (uint32_t i = 0; i < planner->blocks.count; i++) {
            planner->calf_plans[i] = planner->blocks.items[i]->calf_plan;
        }
    }
    return fits;
}

static bool replan_by_addresses(Planner *planner) {
    Linker *linker = planner->linker;
    for (uint32_t i = 0; i < planner->members.count; i++) {
        const Callee *callee = planner->members.items[i].callee;
        int64_t address = value_address(linker, callee->anchor, callee->first);
        planner->problem.routines[i].is_near = field_fits(linker->part, FIELD_CALF, address, 0);
    }
    return choose(planner, false);
}

// Returns whether the plan, as first given, fits.
static bool try_and_refine(Planner *planner) {
    bool fits = try_plan(planner);
    for (uint32_t round = 0; fits && round < MOST_REFINEMENTS; round++) {
        if (!replan_by_addresses(planner) || !try_plan(planner)) {
            break;
        }
    }
    return fits;
}

static bool has_lost_favoured(const Planner *planner) {
    for (uint32_t i = 0; i < planner->blocks.count; i++) {
        const Block *block = planner->blocks.items[i];
        if (block->calf_plan == CALF_INSIDE && block->is_placed &&
            (block->address < CALF_START || block->address + block->size > CALF_END)) {
            return true;
        }
    }
    return false;
}

// Fixed code or padding may leave the area's bytes in gaps that the favoured do not suit. Then
// lighter and lighter choices are tried.
static void try_moves(Planner *planner) {
    uint32_t margin = 0;
    for (uint32_t round = 0; round < MOST_MARGINS; round++) {
        choose_moves(planner, margin);
        int64_t left = planner->problem.room - room_taken(&planner->problem);
        try_and_refine(planner);
        if (!has_lost_favoured(planner)) {
            return;
        }
        margin = (left > margin ? (uint32_t)left : margin) + (1U << round);
    }
}

// A block may be too large for the ROM on either side of the area. Bisection finds how much of the
// area must be left to it.
static void try_sharing(Planner *planner) {
    uint32_t too_little = 0;
    uint32_t enough = range_size(CALF_AREA);
    while (enough - too_little > NEGLIGIBLE_ROOM) {
        uint32_t margin = (too_little + enough) / 2;
        choose_moves(planner, margin);
        if (try_and_refine(planner)) {
            enough = margin;
        } else {
            too_little = margin;
        }
    }
}

static bool restore_best(Planner *planner) {
    if (planner->is_current || planner->fewest_bytes == UINT64_MAX) {
        return planner->is_current;
    }
    for (uint32_t i = 0; i < planner->members.count; i++) {
        planner->members.items[i].callee->call_size = planner->call_sizes[i];
    }
    for (uint32_t i = 0; i < planner->blocks.count; i++) {
        planner->blocks.items[i]->calf_plan = planner->calf_plans[i];
    }
    return place(planner->linker);
}

// A block larger than the area may cover it better where it would lie anyway.
static bool has_large_block(const Planner *planner) {
    for (uint32_t i = 0; i < planner->blocks.count; i++) {
        if (planner->problem.groups[i].size > planner->problem.room) {
            return true;
        }
    }
    return false;
}

static bool is_favoured(const Piece *piece) {
    return piece->block != NULL && piece->block->calf_plan != CALF_NOT_MOVED;
}

// A move that saves a byte on each call can cost two on each J to or from the block.
static bool moves_may_cost_more(const Linker *linker) {
    int64_t balance = 0;
    for (const Site *site = linker->sites.items; site < linker->sites.items + linker->sites.count;
         site++) {
        if (site->field == FIELD_NONE || site->field == FIELD_ALIGN ||
            site->target.base == NO_INDEX) {
            continue;
        }
        const Piece *target = linker->sites.items[site->target.base].piece;
        if (site->field == FIELD_CALL) {
            balance += site->size == 2 && is_favoured(target);
        } else if (target != site->piece && (is_favoured(target) || is_favoured(site->piece))) {
            balance -= site->size - 1;
        }
    }
    return balance < 0;
}

static bool lay_out_plainly(Linker *linker) {
    for (uint32_t i = 0; i < linker->callees.count; i++) {
        linker->callees.items[i].call_size = LONGEST_FORM;
    }
    for (uint32_t i = 0; i < linker->firmware.blocks.count; i++) {
        linker->firmware.blocks.items[i].calf_plan = CALF_NOT_MOVED;
    }
    return place(linker);
}

bool calls_lay_out(Linker *linker) {
    if (linker->strategy.calls == CALLS_PLAIN) {
        return lay_out_plainly(linker);
    }
    Planner planner = {.linker = linker, .batch = &linker->firmware, .fewest_bytes = UINT64_MAX};
    list_members(&planner);
    state_problem(&planner);
    planner.call_sizes = ARENA_ARRAY(linker->arena, uint8_t, planner.members.count);
    planner.calf_plans = ARENA_ARRAY(linker->arena, CalfPlan, planner.blocks.count);
    bool moves = linker->strategy.calls != CALLS_UNMOVED;
    if (linker->strategy.calls == CALLS_SHARING) {
        try_sharing(&planner);
    } else if (moves) {
        try_moves(&planner);
    }
    if (!moves || has_large_block(&planner) || moves_may_cost_more(linker)) {
        assume_all(&planner, true);
        try_and_refine(&planner);
    }
    return restore_best(&planner);
}

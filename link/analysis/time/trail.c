// How often each part of a trail is passed is handed down from the top, in the order of falling
// height, so that every part is looked at once.
#include "link/analysis/time/trail.h"

#include "link/analysis/key_table.h"

typedef struct {
    const CallTrail *trail;
    int64_t passes;
} TrailCount;

typedef struct {
    Arena *arena;
    KeyTable counts; // by the trail's address
    VEC(TrailCount *) found;
    KeyTable routines; // the RoutineShare of each entry
    VEC(RoutineShare *) shares;
} TrailTally;

static uint32_t height_of(const CallTrail *trail) {
    return trail != NULL ? trail->height : 0;
}

const CallTrail *trail_add(Arena *arena, CallTrail trail) {
    if (!trail.is_call && (trail.inner == NULL || trail.times == 0)) {
        return trail.before;
    }
    uint32_t before = height_of(trail.before);
    trail.height = 1 + (before > height_of(trail.inner) ? before : height_of(trail.inner));
    return arena_copy(arena, &trail, sizeof trail);
}

static void add_passes(TrailTally *tally, const CallTrail *trail, int64_t passes) {
    if (trail == NULL) {
        return;
    }
    uintptr_t key = (uintptr_t)trail;
    void **known = key_table_enter(&tally->counts, &key, sizeof key);
    if (*known == NULL) {
        *known = arena_copy(tally->arena, &(TrailCount){trail, 0}, sizeof(TrailCount));
        VEC_PUSH(tally->arena, &tally->found, *known);
    }
    ((TrailCount *)*known)->passes += passes;
}

static RoutineShare *share_of(TrailTally *tally, FarAddress entry) {
    void **known = key_table_enter(&tally->routines, &entry, sizeof entry);
    if (*known == NULL) {
        *known = arena_copy(tally->arena, &(RoutineShare){.entry = entry}, sizeof(RoutineShare));
        VEC_PUSH(tally->arena, &tally->shares, *known);
    }
    return *known;
}

static int compare_heights(const void *left, const void *right) {
    const TrailCount *const *a = left;
    const TrailCount *const *b = right;
    return COMPARE((*b)->trail->height, (*a)->trail->height);
}

static int compare_shares(const void *left, const void *right) {
    const RoutineShare *a = left;
    const RoutineShare *b = right;
    return a->states != b->states ? COMPARE(b->states, a->states) : COMPARE(a->entry, b->entry);
}

// No sum can overflow: each call takes some states, and the whole path has fewer than 2^60.
RoutineShares trail_shares(Arena *arena, const CallTrail *trail, FarAddress start, int64_t states) {
    TrailTally tally = {.arena = arena, .counts = {.arena = arena}, .routines = {.arena = arena}};
    share_of(&tally, start)->states = states;
    add_passes(&tally, trail, 1);
    for (uint32_t i = 0; i < tally.found.count; i++) {
        add_passes(&tally, tally.found.items[i]->trail->before, 0);
        add_passes(&tally, tally.found.items[i]->trail->inner, 0);
    }
    VEC_SORT(arena, &tally.found, compare_heights);
    for (uint32_t i = 0; i < tally.found.count; i++) {
        const CallTrail *part = tally.found.items[i]->trail;
        int64_t passes = tally.found.items[i]->passes;
        add_passes(&tally, part->before, passes);
        add_passes(&tally, part->inner, passes * part->times);
        if (part->is_call) {
            share_of(&tally, part->routine)->calls += passes;
            share_of(&tally, part->routine)->states += passes * part->states;
            share_of(&tally, part->caller)->states -= passes * part->states;
        }
    }
    RoutineShares shares = {0};
    for (uint32_t i = 0; i < tally.shares.count; i++) {
        VEC_PUSH(arena, &shares, *tally.shares.items[i]);
    }
    VEC_SORT(arena, &shares, compare_shares);
    return shares;
}

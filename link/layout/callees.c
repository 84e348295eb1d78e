// Callees are told apart by value, as far as it is known before placing, so two names for one
// address are one callee. The index is a hash table with linear probing, at most half full. Each of
// its slots holds a callee's number, from 1.
#include "link/layout/callees.h"

enum { FIRST_SLOT_COUNT = 256, GROWTH = 4 }; // powers of two, so that a mask gives the slot

// Large odd numbers, which spread anchors that lie close together.
#define BASE_MULTIPLIER 0x9E3779B1U
#define SUM_MULTIPLIER 0x85EBCA6BU

static bool is_same(Anchor a, Anchor b) {
    return a.base == b.base && a.addend == b.addend;
}

static uint32_t *find_slot(const Linker *linker, Anchor anchor) {
    uint32_t hash = (anchor.base * BASE_MULTIPLIER + (uint32_t)anchor.addend) * SUM_MULTIPLIER;
    for (uint32_t i = hash ^ hash >> 16;; i++) {
        uint32_t *slot = &linker->callee_index.items[i & (linker->callee_index.count - 1)];
        if (*slot == 0 || is_same(linker->callees.items[*slot - 1].anchor, anchor)) {
            return slot;
        }
    }
}

static void enlarge_index(Linker *linker) {
    uint32_t count =
        linker->callee_index.count == 0 ? FIRST_SLOT_COUNT : GROWTH * linker->callee_index.count;
    linker->callee_index = (Indexes){ARENA_ARRAY(linker->arena, uint32_t, count), count, count};
    for (uint32_t i = 0; i < linker->callees.count; i++) {
        if (linker->callees.items[i].anchor.base != ANCHOR_NONE) {
            *find_slot(linker, linker->callees.items[i].anchor) = i + 1;
        }
    }
}

uint32_t callees_enter(Linker *linker, Anchor anchor, Reference reference) {
    if (2 * linker->callees.count >= linker->callee_index.count) {
        enlarge_index(linker);
    }
    uint32_t unshared = 0; // a target without an anchor cannot be compared with another
    uint32_t *slot = anchor.base == ANCHOR_NONE ? &unshared : find_slot(linker, anchor);
    if (*slot == 0) {
        VEC_PUSH(linker->arena, &linker->callees,
                 (Callee){.anchor = anchor, .first = reference, .call_size = LONGEST_FORM});
        *slot = linker->callees.count;
    }
    return *slot - 1;
}

// The method is a depth-first search for the longest path, over the states in which a handler can
// be entered: which sources may be unmasked, and which handlers with a NESTS are under way. On a
// 7810:
//
//     tick:   ORI     MKL,06H     the timers are masked,
//             EI                  so from here on any other handler can come, but not this one
//             ...
//             DI
//             ANI     MKL,0F9H
//             EI                  this takes effect only after the RETI
//             RETI
//
// If the search comes back to a state that it is still in, handlers can nest without end.
#include "link/analysis/interrupts/nesting.h"

enum { MOST_STATES = 1 << 17, MOST_LEVELS = 1024 };

typedef struct {
    VectorSet unmasked;
    uint16_t handler;
    uint16_t is_in_nmi;
    uint8_t under_way[MOST_HANDLERS]; // only those with a NESTS are counted
} PileState;

typedef struct {
    Handlers *handlers;
    const InterruptHandler *nmi; // or NULL
    bool nmi_enables;
    KeyTable piles;
    uint32_t level;
    Obstacle obstacle;
} NestingSearch;

static const HandlerPile *pile_of(NestingSearch *search, PileState state);

static bool is_maskable(const InterruptHandler *handler) {
    return handler->vector->kind != VECTOR_NON_MASKABLE;
}

// Lets another handler come at a point of this one.
static void offer(NestingSearch *search, HandlerPile *pile, PileState state, uint32_t handler,
                  const DepthPoint *point) {
    const CoreFacts *core = part_core(search->handlers->table->builder->view->part);
    state.handler = (uint16_t)handler;
    const HandlerPile *above = pile_of(search, state);
    if (above == NULL) {
        return;
    }
    pile->leaks |= above->leaks;
    int32_t bytes = core->interrupt_frame_bytes + point->depth + above->bytes;
    if (bytes > pile->bytes) {
        pile->bytes = bytes;
        pile->point = point;
        pile->above = above;
    }
}

static void offer_maskable(NestingSearch *search, HandlerPile *pile, PileState state,
                           VectorSet unmasked, const DepthPoint *point) {
    state.unmasked = unmasked | pile->leaks;
    for (uint32_t i = 0; i < search->handlers->count; i++) {
        const InterruptHandler *handler = &search->handlers->items[i];
        if (is_maskable(handler) && (handler->sources & state.unmasked)) {
            offer(search, pile, state, i, point);
        }
    }
}

static void offer_all(NestingSearch *search, HandlerPile *pile, PileState state,
                      const RoutineDepths *depths) {
    for (uint32_t i = 0; i < depths->openings.count; i++) {
        const Opening *opening = &depths->openings.items[i];
        offer_maskable(search, pile, state, opening->unmasked, &opening->point);
    }
    if (search->nmi == NULL || state.is_in_nmi) {
        return;
    }
    // An NMI can come anywhere, and if it ends in EI, then so can any other after it.
    if (search->nmi_enables) {
        offer_maskable(search, pile, state, depths->unmasked, &depths->deepest);
    }
    // What it unmasks shows only if it comes while all is masked.
    uint32_t nmi = (uint32_t)(search->nmi - search->handlers->items);
    state.unmasked = 0;
    offer(search, pile, state, nmi, &depths->deepest);
    state.unmasked = depths->unmasked | pile->leaks;
    offer(search, pile, state, nmi, &depths->deepest);
}

// A handler above may unmask what this one has masked, and then more can come.
static void build_pile(NestingSearch *search, HandlerPile *pile, PileState state) {
    const CoreFacts *core = part_core(search->handlers->table->builder->view->part);
    const HandlerRun *run = handlers_run(search->handlers, pile->handler, state.unmasked);
    search->obstacle = run->obstacle;
    pile->point = &run->depths->deepest;
    pile->bytes = core->interrupt_frame_bytes + pile->point->depth;
    if (pile->handler->nests != NULL) {
        state.under_way[state.handler]++;
    }
    state.is_in_nmi |= !is_maskable(pile->handler);
    VectorSet leaks = 0;
    do {
        leaks = pile->leaks;
        offer_all(search, pile, state, run->depths);
    } while (pile->leaks != leaks);
    pile->leaks = (pile->leaks | run->left_unmasked) & ~state.unmasked;
}

static void refuse_nesting(NestingSearch *search, const InterruptHandler *handler) {
    const char *what = search->nmi_enables
                           ? "a handler that can interrupt itself, since the non-maskable one "
                             "enables interrupts,"
                           : "a handler that can interrupt itself";
    search->obstacle = obstacle_with(obstacle_at(what, handler->entry), REMEDY_NESTS);
}

// Returns NULL if the handler cannot come, and after an obstacle.
static const HandlerPile *pile_of(NestingSearch *search, PileState state) {
    const InterruptHandler *handler = &search->handlers->items[state.handler];
    if (search->obstacle.kind != OBSTACLE_NONE ||
        (handler->nests != NULL && state.under_way[state.handler] >= handler->nests->most)) {
        return NULL;
    }
    void **known = key_table_enter(&search->piles, &state, sizeof state);
    HandlerPile *pile = *known;
    if (pile != NULL && pile->is_open) {
        refuse_nesting(search, handler);
    } else if (pile == NULL &&
               (search->piles.count > MOST_STATES || search->level == MOST_LEVELS)) {
        search->obstacle =
            (Obstacle){OBSTACLE_GENERAL, .what = "the handlers can nest in too many ways"};
    } else if (pile == NULL) {
        *known = pile = ARENA_NEW(search->piles.arena, HandlerPile);
        *pile = (HandlerPile){.handler = handler, .is_open = true};
        search->level++;
        build_pile(search, pile, state);
        search->level--;
        pile->is_open = false;
    }
    return search->obstacle.kind == OBSTACLE_NONE ? pile : NULL;
}

// Any handler may be the first, even one whose source the program is never seen to unmask.
const HandlerPile *nesting_deepest(Handlers *handlers, VectorSet unmasked, Obstacle *obstacle) {
    NestingSearch search = {.handlers = handlers,
                            .piles = {.arena = handlers->table->builder->arena}};
    for (uint32_t i = 0; i < handlers->count; i++) {
        if (!is_maskable(&handlers->items[i])) {
            search.nmi = &handlers->items[i];
            search.nmi_enables = handlers_enables_anew(handlers, search.nmi);
        }
    }
    const HandlerPile *deepest = NULL;
    for (uint32_t i = 0; i < handlers->count; i++) {
        const HandlerPile *pile =
            pile_of(&search, (PileState){.unmasked = unmasked, .handler = (uint16_t)i});
        if (pile != NULL && (deepest == NULL || pile->bytes > deepest->bytes)) {
            deepest = pile;
        }
    }
    *obstacle = search.obstacle;
    return search.obstacle.kind == OBSTACLE_NONE ? deepest : NULL;
}

// Fitting blocks into the free gaps, for place.c, which says in what order and within what window.
#ifndef LINK_LAYOUT_FIRST_FIT_H
#define LINK_LAYOUT_FIRST_FIT_H

#include "link/model/linker.h"

// The most constrained come first.
typedef enum {
    RANK_WORK,
    RANK_CALF,
    RANK_FAVOURED,
    RANK_LAST_FAVOURED,
    RANK_NAMED_AREA,
    RANK_COPY,
    RANK_ANYWHERE
} Rank;

// A wish to place a block, or its copy. A favoured block makes a second one, in case the first
// fails.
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

// Where the last search ended. Gaps only shrink, so one for a like block can go on from there.
typedef struct {
    const Request *request; // NULL if gaps have been given back since
    Range within;
    uint32_t found;
} Bookmark;

typedef struct {
    Linker *linker;
    Batch *batch;
    Arena *round; // reset after each round
    Ranges *gaps;
    VEC(Request) requests;
    Bookmark bookmark;
} Placer;

// The bytes that a request needs, padding aside.
uint32_t fit_least_size(const Request *request);

bool fit_admits(const Request *request, const Area *area);

// Puts a block at the bottom or the top of a free range, if it fits there.
bool fit_in_gap(Placer *placer, Request *request, Range gap, bool from_top);

// Places the rigid blocks of a rank, then the others. Returns whether all have a place.
bool fit_rank(Placer *placer, Class rank, Range window);

// Takes back the requests' places, given the gaps as they were before.
void fit_undo(Placer *placer, Class peers, const Ranges *before);

#endif

// Filling a gap as fully as some blocks allow.
#ifndef LINK_SOLVER_SUBSET_SUM_H
#define LINK_SOLVER_SUBSET_SUM_H

#include "common/base/text.h"
#include "common/base/vec.h"

// Returns the indexes of sizes whose sum is the largest that does not exceed `room`. Of equal
// sums it finds one that needs no size from further on than another does.
Indexes subset_fill(Arena *arena, const Indexes *sizes, uint32_t room);

#endif

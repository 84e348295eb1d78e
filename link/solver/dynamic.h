// The last step of a choice of calls: the best choice among the items that prices leave in doubt.
#ifndef LINK_SOLVER_DYNAMIC_H
#define LINK_SOLVER_DYNAMIC_H

#include "link/solver/knapsack.h"

// The items must have their gains at these prices, and be chosen as in the best choice so far.
// Chooses the most doubtful anew, and reorders the items.
void exact_choose(Solver *solver, Prices prices);

#endif

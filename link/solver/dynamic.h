// The last step of solving a call problem: the best choice among the items that are close calls.
#ifndef LINK_SOLVER_DYNAMIC_H
#define LINK_SOLVER_DYNAMIC_H

#include "link/solver/knapsack.h"

// The items must have their gains at these prices, and be chosen as in the best choice so far.
// Chooses anew those with the smallest margins, and reorders the items.
void dynamic_improve(Solver *solver, Prices prices);

#endif

// The test that every guessed address must pass before it is followed for good.
#ifndef ASM_DIS_TRIAL_H
#define ASM_DIS_TRIAL_H

#include "asm/dis/traverse.h"

// Whether an address is shown as code already, or could be: it is in the image, is neither filler
// nor text, and a trial traversal from it finds sound code. The map is left as it was.
bool trial_could_be_code(Traversal *traversal, uint16_t address);

// Likewise, and gives the trial's score, which is zeroed if it did not come to a trial.
bool trial_score_code(Traversal *traversal, uint16_t address, TrialScore *score);

#endif

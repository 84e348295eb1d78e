// The skip and the overlay rule.
#include "common/interp/step.h"

// Spends SK, L0 and L1. SOFTI, which nothing cancels, finds SK still there, to push it.
void step_unless_cancelled(Chip *chip, const Op *op, uint64_t states, uint64_t instructions) {
    unsigned reasons = chip->psw & op->cancelled_by;
    bool is_skipped = reasons & PSW_SK;
    chip->psw = (uint8_t)(is_skipped ? chip->psw & ~(unsigned)PSW_FOR_NEXT
                                     : (chip->psw & ~(unsigned)(PSW_L0 | PSW_L1)) | reasons);
    if (reasons == 0) {
        op->run(chip, op, states, instructions);
        return;
    }
    step_past(chip, op, states + (is_skipped ? op->other_states : op->states), instructions);
    step_on(chip, op);
}

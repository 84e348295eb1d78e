// Skips and overlays: the two ways in which an instruction of the 7800 family cancels the next.
// Each is a bit of PSW that lasts for one instruction. So it survives an interrupt, which saves
// PSW.
//
// A skip: an instruction whose skip condition holds sets SK. The next is fetched but not executed.
// An overlay: MVI A sets L1, and MVI L and LXI H set L0. An instruction that finds its own bit set
// is not executed, and leaves the bit set, so of a whole run only the first takes effect.
//
//     source       finds   does       states on a 7810   leaves
//     MVI  A,1             A <- 1     7                  L1
//     MVI  A,2     L1      nothing    7                  L1
//     EQI  A,1     L1      compares   7                  SK
//     LDAW 0FF00H  SK      nothing    7, and not 10
#include "common/interp/step.h"

#include <assert.h>

void step_unless_cancelled(Chip *chip, const Op *op, uint64_t states, uint64_t instructions) {
    unsigned reasons = chip->psw & op->cancelled_by;
    assert(chip->psw & PSW_FOR_NEXT);
    if (reasons == 0) {
        // SK can be set here only for SOFTI, which nothing cancels. It stays, for SOFTI to push.
        chip->psw &= (uint8_t) ~(PSW_L0 | PSW_L1);
        op->run(chip, op, states, instructions);
        return;
    }
    if (reasons & PSW_SK) {
        chip->psw &= (uint8_t)~PSW_FOR_NEXT;
        step_past(chip, op, states + op->states_skipped, instructions);
    } else {
        chip->psw = (uint8_t)((chip->psw & ~(unsigned)(PSW_L0 | PSW_L1)) | reasons);
        step_past(chip, op, states + op->states, instructions);
    }
    step_on(chip, op);
}

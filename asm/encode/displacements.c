// A displacement that is not known where it stands is guessed not to be 0, as that is the likelier.
// If it turns out to be 0, the next pass takes the short form.
//
//             LDAX    H+field     ; 2 bytes in the first pass, and 1 in the second
//     field   EQU     0
//
// Its value may depend on the size of the code, and be 0 only while the form is long. It then stays
// long for good, so that the passes come to an end.
#include "asm/encode/displacements.h"

#include <assert.h>

#include "asm/state/assembler.h"
#include "asm/values/values.h"

static bool is_zero(Value value) {
    return value.kind == VALUE_NUMBER && !value.derived && value.number == 0;
}

bool displacements_want_short_form(Assembler *as, OperandValue *displacement) {
    values_to_number(as, displacement);
    if (displacement->value.kind != VALUE_UNKNOWN) {
        return is_zero(displacement->value);
    }
    Hints *hints = as->hints;
    uint32_t index = as->instructions.displacements.count;
    OpenDisplacement open = {values_keep(as, displacement->expr), displacement->span};
    VEC_PUSH(as->arena, &as->instructions.displacements, open);
    assert(index <= hints->displacement_forms.count);
    if (index == hints->displacement_forms.count) {
        VEC_PUSH(hints->arena, &hints->displacement_forms, DISPLACEMENT_LONG);
    }
    return hints->displacement_forms.items[index] == DISPLACEMENT_SHORT;
}

void displacements_check(Assembler *as) {
    for (uint32_t i = 0; i < as->instructions.displacements.count; i++) {
        OpenDisplacement open = as->instructions.displacements.items[i];
        DisplacementForm *form = &as->hints->displacement_forms.items[i];
        bool zero = is_zero(values_evaluate_quietly(as, open.value));
        if (zero && *form == DISPLACEMENT_LONG) {
            *form = DISPLACEMENT_SHORT;
            assembler_repeat_pass(as, open.span);
        } else if (!zero && *form == DISPLACEMENT_SHORT) {
            *form = DISPLACEMENT_LONG_FOR_GOOD;
            assembler_repeat_pass(as, open.span);
        }
    }
}

// Displacements that may be 0.
#include "asm/encode/displacements.h"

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
    if (index == hints->displacement_forms.count) {
        VEC_PUSH(hints->arena, &hints->displacement_forms, DISPLACEMENT_LONG);
    }
    return hints->displacement_forms.items[index] == DISPLACEMENT_SHORT;
}

// The long form is tried first, as the likelier. One that is 0 only while it is long stays long.
void displacements_check(Assembler *as) {
    for (uint32_t i = 0; i < as->instructions.displacements.count; i++) {
        OpenDisplacement open = as->instructions.displacements.items[i];
        DisplacementForm *form = &as->hints->displacement_forms.items[i];
        bool zero = is_zero(values_evaluate_quietly(as, open.value));
        if (zero ? *form == DISPLACEMENT_LONG : *form == DISPLACEMENT_SHORT) {
            *form = zero ? DISPLACEMENT_SHORT : DISPLACEMENT_LONG_FOR_GOOD;
            assembler_repeat_pass(as, open.span);
        }
    }
}

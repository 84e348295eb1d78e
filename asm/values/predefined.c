// A use of such a name guesses that the source will not define it further down. If it does, the
// hints say so, and in the next pass the use is an ordinary forward reference.
//
//             DB      TRUE    ; 1 in the first pass, 0FFH in the second
//     TRUE    EQU     0FFH
#include "asm/values/predefined.h"

#include <assert.h>

#include "asm/state/assembler.h"
#include "asm/state/report.h"

typedef enum { PREDEFINED_FALSE, PREDEFINED_TRUE, PREDEFINED_MOMCPU, PREDEFINED_NONE } Predefined;

static Predefined find(const Name *name) {
    static const Text names[] = {{"FALSE", 5}, {"TRUE", 4}, {"MOMCPU", 6}};
    for (Predefined which = 0; which < PREDEFINED_NONE; which++) {
        // Every forward reference comes here, and the length rules out most without a call.
        if (name->text.length == names[which].length &&
            text_equal_nocase(name->text, names[which])) {
            return which;
        }
    }
    return PREDEFINED_NONE;
}

static unsigned bit_of(Predefined which) {
    return 1U << which;
}

bool predefined_exists(const Name *name) {
    return find(name) != PREDEFINED_NONE;
}

bool predefined_applies(const Assembler *as, const Name *name) {
    Predefined which = find(name);
    return which != PREDEFINED_NONE && (as->hints->redefined & bit_of(which)) == 0;
}

Value predefined_use(Assembler *as, const Name *name, Span span) {
    Predefined which = find(name);
    assert(which != PREDEFINED_NONE);
    as->values.predefined_used |= bit_of(which);
    if (which != PREDEFINED_MOMCPU) {
        return value_number(which == PREDEFINED_TRUE ? 1 : 0);
    }
    if (!report_require_part(as, span)) {
        return (Value){.kind = VALUE_FAULT};
    }
    return value_number(as->module->part->momcpu);
}

void predefined_note_definition(Assembler *as, const Name *name, Span span) {
    unsigned used = as->values.predefined_used;
    if (used != 0 && (used & bit_of(find(name))) != 0) {
        as->hints->redefined |= bit_of(find(name));
        assembler_repeat_pass(as, span);
    }
}

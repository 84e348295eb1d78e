// Ambiguous labels.
#include "asm/source/ambiguous_labels.h"

#include "asm/state/assembler.h"
#include "asm/state/directive.h"
#include "asm/state/quota.h"
#include "asm/state/report.h"
#include "asm/syntax/names.h"
#include "asm/values/symbols.h"

void ambiguous_labels_note(Assembler *as, const ParsedLine *line, uint32_t label) {
    AmbiguousLabel ambiguity = {line->ambiguity, span_of_text(as, line->label.text), label,
                                names_intern(&as->names, line->label.text), line->name};
    if (quota_spend(as, QUOTA_DEFERRED, 1)) {
        VEC_PUSH(as->arena, &as->ambiguous_labels, ambiguity);
    }
}

static bool is_used(const Assembler *as, const AmbiguousLabel *ambiguity) {
    return symbols_get(as, ambiguity->label != 0 ? ambiguity->label : ambiguity->name->symbol)
        ->referenced;
}

static bool is_confirmed(const Assembler *as, const AmbiguousLabel *ambiguity) {
    bool is_local = ambiguity->name->text.chars[0] == '.';
    if (ambiguity->kind == AMBIGUITY_ALONE) {
        return is_used(as, ambiguity) || (is_local && ambiguity->label == 0);
    }
    return ambiguity->other->symbol == 0 &&
           (is_local || ambiguity->label == 0 || is_used(as, ambiguity));
}

bool ambiguous_labels_explain_open_block(const Assembler *as) {
    for (uint32_t i = as->ambiguous_labels.count; i-- > 0 && !diag_full(as->diag);) {
        const AmbiguousLabel *ambiguity = &as->ambiguous_labels.items[i];
        if (ambiguity->kind == AMBIGUITY_ALONE &&
            directive_shapes_blocks(ambiguity->name->directive) && !is_confirmed(as, ambiguity)) {
            return true;
        }
    }
    return false;
}

void ambiguous_labels_finish(Assembler *as) {
    for (uint32_t i = 0; i < as->ambiguous_labels.count; i++) {
        const AmbiguousLabel *ambiguity = &as->ambiguous_labels.items[i];
        Text word = report_text(as, ambiguity->span);
        if (is_confirmed(as, ambiguity)) {
            continue;
        }
        if (ambiguity->kind == AMBIGUITY_ALONE) {
            report_error(as, ambiguity->span,
                         "'%.*s' alone in column 1 is a label, but nothing refers to it",
                         TEXT_ARG(word));
        } else {
            report_error(
                as, ambiguity->span,
                "'%.*s' could be an operation with the operand '%.*s', or a label before it",
                TEXT_ARG(word), TEXT_ARG(ambiguity->other->text));
        }
        diag_note(as->diag,
                  "indent it to make it an operation%s, or add a colon to make it a label",
                  ambiguity->kind == AMBIGUITY_ALONE ? " (or use --syntax intel)" : "");
    }
}

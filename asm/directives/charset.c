// CHARSET, which gives characters other codes. values/expression.c applies them to text.
#include <assert.h>
#include <inttypes.h>

#include "asm/directives/handlers.h"
#include "asm/state/assembler.h"
#include "asm/state/line.h"
#include "asm/state/report.h"
#include "asm/values/values.h"

static void map_character(Assembler *as, int64_t character, int64_t code) {
    if (as->charset == NULL) {
        as->charset = as->codes;
        for (unsigned i = 0; i <= UINT8_MAX; i++) {
            as->codes[i] = (uint8_t)i;
        }
    }
    assert(character >= 0 && character <= UINT8_MAX);
    as->codes[character] = (uint8_t)code;
}

// CHARSET first,"text" gives the characters from `first` on the codes of the text.
static void map_to_text(Assembler *as, int64_t first, const Node *node) {
    Text codes = node->text;
    if (first + (int64_t)codes.length > UINT8_MAX + 1) {
        report_error(as, span_of(as, node->at),
                     "%u codes from character %" PRId64 " on go past the last, 255",
                     (unsigned)codes.length, first);
        return;
    }
    for (size_t i = 0; i < codes.length; i++) {
        map_character(as, first + (int64_t)i, (uint8_t)codes.chars[i]);
    }
}

// CHARSET char,code and CHARSET first,last,code.
static void map_range(Assembler *as, int64_t first, const NodeList *operands) {
    int64_t last = first;
    int64_t code = 0;
    if (operands->count == 3 && !values_need(as, operands->first->next, "CHARSET's last character",
                                             first, UINT8_MAX, &last)) {
        return;
    }
    if (values_need(as, operands->last, "CHARSET's first code", 0, UINT8_MAX - (last - first),
                    &code)) {
        for (int64_t i = 0; i <= last - first; i++) {
            map_character(as, first + i, code + i);
        }
    }
}

// CHARSET alone gives every character its own code again.
void directive_charset(Assembler *as, const Directive *directive, ParsedLine *line) {
    const NodeList *operands = &line->operands;
    int64_t first = 0;
    if (operands->count == 0) {
        as->charset = NULL;
    } else if (operands->count == 1) {
        report_error(as, line_operation_span(as, line),
                     "CHARSET with a file is not supported; write CHARSET char,code or CHARSET "
                     "first,last,code");
    } else if (values_need(as, operands->first, directive->name, 0, UINT8_MAX, &first)) {
        const Node *codes = operands->last;
        if (operands->count == 2 && codes->kind == NODE_STRING && codes->text.length > 1) {
            map_to_text(as, first, codes);
        } else {
            map_range(as, first, operands);
        }
    }
}

// The symbol may be defined below its use, so the uses are collected first.
#include "asm/values/register_names.h"

#include "asm/state/assembler.h"

void hidden_note(Assembler *as, Name *name, Span span, HiddenIn where) {
    HiddenName hidden = {symbols_find(as, name), span, where};
    if (assembler_spend(as, BUDGET_DEFERRED, 1)) {
        VEC_PUSH(as->arena, &as->hidden_names, hidden);
    }
}

static void warn(Assembler *as, const HiddenName *hidden, const Definition *symbol) {
    Text name = symbols_defined_name(as, symbol);
    Register meant = symbol->name->register_name;
    const char *meaning =
        meant != REG_NONE ? text_format(as->scratch, "the register %s", isa_register_name(meant))
                          : "the test's own value of that name, like a register's";
    diag_warning(as->diag, WARNING_REGISTER_NAME, report_place(as, hidden->span),
                 "%s '%.*s' means %s, not the symbol",
                 hidden->where == HIDDEN_IN_CHECK ? "in a CHECK," : "here", TEXT_ARG(name),
                 meaning);
    diag_note_at(as->diag, report_place(as, symbol->span),
                 "the symbol is defined here; rename it, or use a second name: %.*s_at EQU %.*s",
                 TEXT_ARG(name), TEXT_ARG(name));
}

void hidden_finish(Assembler *as) {
    for (uint32_t i = 0; i < as->hidden_names.count; i++) {
        const HiddenName *hidden = &as->hidden_names.items[i];
        const HiddenName *last = i > 0 ? hidden - 1 : NULL;
        const Definition *symbol = symbols_get(as, symbols_meaning(as, hidden->symbol));
        bool is_repeat =
            last != NULL && last->symbol == hidden->symbol && last->span.line == hidden->span.line;
        if (symbol->state != STATE_UNDEFINED && symbol->span.length > 0 && !is_repeat) {
            warn(as, hidden, symbol);
        }
    }
}

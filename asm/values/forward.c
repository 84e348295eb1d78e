// Symbols that refer forward. One is worked out when a directive needs it, or at the end of the
// source, depth first with a stack of its own, because a chain of EQUs may be of any length.
#include "asm/values/forward.h"

#include "asm/state/assembler.h"
#include "asm/state/quota.h"
#include "asm/state/report.h"
#include "asm/syntax/names.h"
#include "asm/values/symbols.h"
#include "asm/values/values.h"

enum { CYCLE_SHOWN = 8 };

// The symbols being settled, from `first` up, lead back to it.
static void report_cycle(Assembler *as, uint32_t first) {
    const Indexes *stack = &as->values.resolving;
    Buffer path = {.arena = as->scratch};
    uint32_t start = stack->count;
    while (stack->items[--start] != first) {
    }
    const SymbolDefinition *named = NULL;
    const SymbolDefinition *previous = NULL;
    for (uint32_t i = start, shown = 0; i < stack->count && shown <= CYCLE_SHOWN; i++) {
        const SymbolDefinition *link = symbols_get(as, stack->items[i]);
        if (link->state == STATE_RESOLVING && !link->is_alias && link != previous) {
            Text name = ++shown > CYCLE_SHOWN ? TEXT("...") : link->name->text;
            buffer_format(&path, "%.*s -> ", TEXT_ARG(name));
            named = named != NULL ? named : link;
            previous = link;
        }
    }
    named = named != NULL ? named : symbols_get(as, first);
    report_error(as, named->span, "'%.*s' is defined by a cycle: %s%.*s",
                 TEXT_ARG(named->name->text), buffer_terminate(&path), TEXT_ARG(named->name->text));
    symbols_fail(symbols_get(as, first));
}

// Pushes the pending symbols that an expression names. Returns false if one is undefined.
static bool push_operands(Assembler *as, const Expr *expr) {
    int arity = expr_arity(expr->kind);
    if (arity > 0) {
        return push_operands(as, expr->left) && (arity < 2 || push_operands(as, expr->right));
    }
    SymbolState state =
        expr->kind == EXPR_SYMBOL ? symbols_get(as, expr->symbol)->state : STATE_RESOLVED;
    if (state == STATE_PENDING) {
        VEC_PUSH(as->arena, &as->values.resolving, expr->symbol);
    } else if (state == STATE_RESOLVING) {
        report_cycle(as, expr->symbol);
    } else if (state == STATE_UNDEFINED && as->values.missing == 0) {
        as->values.missing = expr->symbol;
    }
    return state != STATE_UNDEFINED;
}

static void evaluate(Assembler *as, SymbolDefinition *definition) {
    Value value = values_evaluate(as, definition->expr, definition->span.line);
    if (value.kind == VALUE_TEXT && quota_spend(as, QUOTA_TEXT, value.text.length)) {
        value.text.chars = arena_copy(as->arena, value.text.chars, value.text.length);
    } else if (value.kind == VALUE_TEXT) {
        value.kind = VALUE_FAULT;
    }
    definition->value = value;
    definition->state = STATE_RESOLVED;
}

static void abandon(Assembler *as) {
    for (Indexes *stack = &as->values.resolving; stack->count > 0; stack->count--) {
        SymbolDefinition *definition = symbols_get(as, *VEC_LAST(stack));
        definition->state =
            definition->state == STATE_RESOLVING ? STATE_PENDING : definition->state;
    }
}

void forward_resolve(Assembler *as, uint32_t symbol) {
    ValueState *values = &as->values;
    // The caller may be in the middle of an expression, with a fault of its own to report.
    const Evaluator interrupted = values->evaluator;
    values->evaluator.fault = NULL;
    VEC_PUSH(as->arena, &values->resolving, symbol);
    while (values->resolving.count > 0) {
        SymbolDefinition *definition = symbols_get(as, *VEC_LAST(&values->resolving));
        if (definition->state != STATE_PENDING) {
            values->resolving.count--;
            if (definition->state == STATE_RESOLVING) {
                evaluate(as, definition);
            }
        } else {
            definition->state = STATE_RESOLVING;
            if (!push_operands(as, definition->expr)) {
                abandon(as);
            }
        }
    }
    values->evaluator = interrupted;
}

static bool is_same_text(const KnownText *a, const SymbolDefinition *b) {
    return b->value.kind == VALUE_TEXT && text_equal(a->characters, b->value.text) &&
           a->traits.single_quoted == b->text.single_quoted &&
           a->traits.translated == b->text.translated;
}

// The size of DB and the work of CHARSET depend on whether a symbol is text, so if one that was
// used early turns out to be, the next round is told so.
static void learn_text(Assembler *as, const SymbolDefinition *definition) {
    Hints *hints = as->hints;
    Map *texts = &hints->texts;
    if (definition->is_alias || definition->is_variable || definition->is_label ||
        definition->value.kind == VALUE_FAULT) {
        return;
    }
    const KnownText *told = map_get(texts, names_key(definition->name));
    bool is_text = definition->value.kind == VALUE_TEXT;
    if (told != NULL ? is_same_text(told, definition) : !is_text || !definition->has_kept_use) {
        return;
    }
    KnownText *known = is_text ? ARENA_NEW(hints->arena, KnownText) : NULL;
    if (known != NULL) {
        Text text = definition->value.text;
        *known = (KnownText){{text_string(hints->arena, text), text.length}, definition->text};
    }
    map_enter(texts, text_of(text_string(hints->arena, names_key(definition->name))))->value =
        known;
    assembler_repeat_pass(as, definition->span);
}

void forward_finish(Assembler *as) {
    for (uint32_t i = 1; i < as->symbols.table.count; i++) {
        if (symbols_get(as, i)->state == STATE_PENDING) {
            forward_resolve(as, i);
            arena_reset(as->scratch);
        }
        learn_text(as, symbols_get(as, i));
    }
}

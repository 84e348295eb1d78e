// In AS syntax a label in a macro is local to the expansion, and hides a global of its name even
// from the lines before it. So a use in a macro of a name that is not yet defined gets a local
// symbol; if the expansion never defines it, it becomes an alias of the name's meaning outside.
// A use of a name that is defined outside takes that meaning at once. Should the expansion define
// the name after all, it promises to do so in the next round, where the local is made first.
#include "asm/values/symbols.h"

#include "asm/state/assembler.h"

uint32_t symbols_meaning(const Assembler *as, uint32_t symbol) {
    while (symbols_get(as, symbol)->is_alias) {
        symbol = symbols_get(as, symbol)->expr->symbol;
    }
    return symbol;
}

void symbols_shorten_aliases(Assembler *as) {
    for (uint32_t i = 1; i < as->symbols.table.count; i++) {
        uint32_t meaning = symbols_meaning(as, i);
        for (uint32_t link = i; link != meaning;) {
            Expr *expr = (Expr *)symbols_get(as, link)->expr;
            link = expr->symbol;
            expr->symbol = meaning;
        }
    }
}

Text symbols_spelling(const Assembler *as, const Name *name, Span span) {
    Text written = span.line != NO_INDEX ? report_text(as, span) : name->text;
    return text_equal(written, name->text) || !text_equal_nocase(written, name->text) ? name->text
                                                                                      : written;
}

void symbols_set_span(const Assembler *as, Definition *definition, Span span) {
    const Name *name = definition->name;
    definition->span = span;
    definition->is_respelled = symbols_spelling(as, name, span).chars != name->text.chars;
}

Text symbols_defined_name(const Assembler *as, const Definition *definition) {
    return definition->is_respelled ? report_text(as, definition->span) : definition->name->text;
}

// A new, undefined symbol that no name leads to.
static uint32_t new_symbol(Assembler *as, Name *name) {
    assembler_spend(as, BUDGET_SYMBOLS, 1);
    VEC_PUSH(as->arena, &as->symbols.table,
             (Definition){.value = {.kind = VALUE_UNKNOWN}, .name = name});
    return as->symbols.table.count - 1;
}

static int compare_promises(const void *a, const void *b) {
    return COMPARE(((const Promise *)a)->serial, ((const Promise *)b)->serial);
}

void symbols_start(Assembler *as) {
    VEC_PUSH(
        as->arena, &as->symbols.table,
        (Definition){.value = {.kind = VALUE_FAULT}, .state = STATE_SETTLED, .is_hidden = true});
    VEC_SORT(as->scratch, &as->lessons->symbols.promises, compare_promises);
    as->symbols.known_promises = as->lessons->symbols.promises.count;
}

static bool is_dotted(const Name *name) {
    return name->text.chars[0] == '.';
}

static bool is_temporary(const Name *name) {
    return name->text.chars[0] == '$';
}

Name *symbols_qualify(Assembler *as, Name *name) {
    const Neighbourhood *near = &as->symbols.near;
    if (!is_dotted(name) && !is_temporary(name)) {
        return name;
    }
    Text prefix = is_dotted(name)
                      ? near->parent
                      : text_of(text_format(as->scratch, "%u#", (unsigned)near->temporaries));
    assembler_spend(as, BUDGET_TEXT, prefix.length);
    return names_compose(&as->names, as->scratch, prefix, name->text);
}

static bool is_undefined(const Assembler *as, uint32_t symbol) {
    return symbol == 0 || symbols_get(as, symbol)->state == STATE_UNDEFINED;
}

static uint32_t global_symbol(Assembler *as, Name *name) {
    if (name->symbol == 0) {
        name->symbol = new_symbol(as, name);
    }
    return name->symbol;
}

// The innermost local that is, or is sure to be, a label. Only the innermost scope can define one,
// so what was true of the outer locals when the newest was made still is.
static const Local *sure_local(const Assembler *as, const Name *name) {
    const Local *local = name->local;
    return local == NULL || local->promised || symbols_get(as, local->symbol)->is_label
               ? local
               : local->sure;
}

// The name's local in the innermost scope, made if need be.
static Local *own_local(Assembler *as, Name *name) {
    Symbols *symbols = &as->symbols;
    Scope *scope = VEC_LAST(&symbols->scopes);
    if (name->local != NULL && name->local->serial == scope->serial &&
        !symbols_get(as, name->local->symbol)->is_alias) {
        return name->local;
    }
    Local *local = symbols->spare_locals;
    if (local != NULL) {
        symbols->spare_locals = local->next;
    } else {
        local = ARENA_NEW(as->arena, Local);
    }
    *local = (Local){name->local,          sure_local(as, name), scope->locals, name,
                     new_symbol(as, name), scope->serial,        false};
    return scope->locals = name->local = local;
}

static uint32_t find_qualified(Assembler *as, Name *name) {
    const Symbols *symbols = &as->symbols;
    if (symbols->scopes.count == 0) {
        return global_symbol(as, name);
    }
    const Local *local = sure_local(as, name);
    if (local == NULL && is_undefined(as, name->symbol)) {
        return own_local(as, name)->symbol;
    }
    if (local == NULL || local->serial != VEC_LAST(&symbols->scopes)->serial) {
        name->outer_use = symbols->scopes_made;
    }
    return local != NULL ? local->symbol : name->symbol;
}

uint32_t symbols_find(Assembler *as, Name *name) {
    bool is_plain = name->symbol != 0 && as->symbols.scopes.count == 0 && !is_dotted(name) &&
                    !is_temporary(name);
    return is_plain ? name->symbol : find_qualified(as, symbols_qualify(as, name));
}

bool symbols_is_defined(Assembler *as, Name *name) {
    name = symbols_qualify(as, name);
    for (const Local *local = sure_local(as, name); local != NULL; local = local->sure) {
        if (symbols_get(as, local->symbol)->is_label) {
            return true;
        }
    }
    return !is_undefined(as, name->symbol) ||
           (as->syntax == SYNTAX_AS && values_is_predefined(name));
}

// Hands the uses of an undefined local on to the symbol that they turn out to mean.
static void make_alias(Assembler *as, uint32_t symbol, uint32_t meaning) {
    Definition *alias = symbols_get(as, symbol);
    Definition *target = symbols_get(as, meaning);
    Expr *expr = arena_take(as->arena, sizeof *expr);
    *expr = (Expr){.kind = EXPR_SYMBOL, .symbol = meaning};
    alias->expr = expr;
    alias->state = STATE_PENDING;
    alias->is_alias = alias->is_hidden = true;
    alias->span = alias->first_use;
    target->referenced = target->referenced || alias->referenced;
    if (alias->awaited && !target->awaited) {
        target->awaited = true;
        target->first_use = alias->first_use;
    }
}

// The global symbol, for a definition. Uses that wait in open expansions mean it too.
static uint32_t claim_global(Assembler *as, Name *name) {
    uint32_t symbol = global_symbol(as, name);
    for (const Local *local = name->local;
         local != NULL && !local->promised && is_undefined(as, local->symbol);
         local = local->outer) {
        make_alias(as, local->symbol, symbol);
        name->outer_use = as->symbols.scopes_made;
    }
    return symbol;
}

static uint32_t claim_local(Assembler *as, Name *name, Span span) {
    Local *local = own_local(as, name);
    if (!local->promised && name->outer_use >= local->serial && is_undefined(as, local->symbol)) {
        Lessons *lessons = as->lessons;
        Promise promise = {local->serial, text_of(text_string(lessons->arena, names_key(name)))};
        VEC_PUSH(lessons->arena, &lessons->symbols.promises, promise);
        as->unsettled = span;
    }
    return local->symbol;
}

static bool check_undefined(Assembler *as, uint32_t symbol, Span span) {
    const Definition *old = symbols_get(as, symbol);
    if (old->state == STATE_UNDEFINED) {
        return true;
    }
    Text name = symbols_spelling(as, old->name, span);
    bool external = old->state == STATE_EXTERNAL;
    report_error(as, span, "'%.*s' is already %s", TEXT_ARG(name),
                 external ? "declared EXTRN" : "defined");
    diag_note_at(as->diag, report_place(as, old->span), "%s",
                 external           ? "EXTRN is for a name that another module defines"
                 : old->is_variable ? "it was made by SET here, and only SET can change it"
                                    : "it was first defined here");
    if (!text_equal(name, symbols_defined_name(as, old))) {
        diag_note(as->diag, "letter case does not tell names apart");
    }
    if (as->syntax == SYNTAX_INTEL && old->is_label && reader_frame(as)->body != NULL) {
        diag_note(as->diag, "name it in LOCAL to give each expansion a label of its own");
    }
    return false;
}

static void start_stretch(Assembler *as) {
    as->symbols.near.temporaries = ++as->symbols.stretches_made;
}

// Notes the definition of a name as it was written.
static void note_defined(Assembler *as, const Name *written) {
    if (!is_dotted(written) && !is_temporary(written)) {
        as->symbols.near.parent = written->text;
    }
}

static void place_label(Assembler *as, uint32_t symbol, Span span, uint32_t offset) {
    Location location = emit_location(as);
    location.offset += offset;
    Definition *label = symbols_get(as, symbol);
    label->state = STATE_SETTLED;
    label->is_label = true;
    symbols_set_span(as, label, span);
    label->location = location;
    label->value = emit_value_at(as, location);
    if (as->emitter.section->kind == SECTION_TEST) {
        label->probe = as->module->probes.count;
    } else {
        label->mark = jumps_mark(as);
    }
    traps_note_label(as);
}

uint32_t symbols_define_label(Assembler *as, Name *name, Span span, uint32_t offset) {
    if (as->emitter.structure != NULL) {
        return emit_define_member(as, name->text, span, offset);
    }
    Name *full = symbols_qualify(as, name);
    bool is_local = as->symbols.scopes.count > 0 && !full->is_public;
    uint32_t symbol = is_local ? claim_local(as, full, span) : claim_global(as, full);
    note_defined(as, name);
    if (!is_temporary(name)) {
        start_stretch(as);
    }
    if (!check_undefined(as, symbol, span)) {
        return 0;
    }
    values_note_defined(as, full, span);
    place_label(as, symbol, span, offset);
    return symbol;
}

// The symbol for a SET name's next value. An expression keeps a plain value by copying it, so such
// a symbol is simply changed; any other may have been kept, and is left as it is.
static uint32_t claim_variable(Assembler *as, Name *name, Span span) {
    uint32_t symbol = claim_global(as, name);
    Definition *old = symbols_get(as, symbol);
    if (old->state == STATE_UNDEFINED && old->awaited) {
        report_error(as, old->first_use, "'%.*s' is used before SET gives it a value",
                     TEXT_ARG(name->text));
        diag_note_at(as->diag, report_place(as, span),
                     "it is first set here; EQU would make it valid everywhere");
        old->state = STATE_SETTLED;
        old->value.kind = VALUE_FAULT;
    } else if (!old->is_variable || (old->expr == NULL && !old->awaited)) {
        old->state = old->is_variable ? STATE_UNDEFINED : old->state;
        return symbol;
    }
    old->is_hidden = true;
    return name->symbol = new_symbol(as, name);
}

uint32_t symbols_define_value(Assembler *as, Name *name, Span span, Reading reading,
                              bool is_variable) {
    Name *full = symbols_qualify(as, name);
    const Expr *kept = values_is_plain(reading.value) || reading.value.kind == VALUE_FAULT
                           ? NULL
                           : values_keep(as, reading.expr);
    uint32_t symbol = is_variable ? claim_variable(as, full, span) : claim_global(as, full);
    note_defined(as, name);
    if (!check_undefined(as, symbol, span)) {
        return 0;
    }
    if (!is_variable) {
        values_note_defined(as, full, span);
    }
    Definition *definition = symbols_get(as, symbol);
    definition->state = reading.value.kind == VALUE_UNKNOWN ? STATE_PENDING : STATE_SETTLED;
    definition->is_variable = is_variable;
    symbols_set_span(as, definition, span);
    definition->expr = kept;
    definition->value = reading.value;
    definition->text = reading.text;
    if (reading.value.kind == VALUE_TEXT) {
        Text text = reading.value.text;
        definition->value.text.chars = arena_copy(as->arena, text.chars, text.length);
    }
    return symbol;
}

static uint32_t new_nameless(Assembler *as, Span span) {
    uint32_t symbol = new_symbol(as, names_intern(&as->names, report_text(as, span)));
    symbols_get(as, symbol)->is_hidden = true;
    return symbol;
}

uint32_t symbols_find_nameless(Assembler *as, int64_t count, Span span) {
    Neighbourhood *near = &as->symbols.near;
    if (count > 0) {
        Ahead ahead = {new_nameless(as, span), (uint32_t)count};
        VEC_PUSH(as->arena, &near->ahead, ahead);
        return ahead.symbol;
    }
    if (near->behind.count < -count) {
        report_error(as, span, "'%.*s' needs %d nameless label%s before it, but finds %u",
                     TEXT_ARG(report_text(as, span)), (int)-count, count == -1 ? "" : "s",
                     (unsigned)near->behind.count);
        diag_note(as->diag, "write '-' or '/' in column 1 of the line that is meant");
        return 0;
    }
    return near->behind.items[near->behind.count + count];
}

// A label in an expansion answers only the uses made there.
static void answer_ahead(Assembler *as, Span span) {
    Symbols *symbols = &as->symbols;
    Neighbourhood *near = &symbols->near;
    uint32_t first = symbols->scopes.count > 0 ? VEC_LAST(&symbols->scopes)->ahead : 0;
    uint32_t kept = first < near->ahead.count ? first : near->ahead.count;
    for (uint32_t i = kept; i < near->ahead.count; i++) {
        Ahead ahead = near->ahead.items[i];
        if (--ahead.to_go == 0) {
            place_label(as, ahead.symbol, span, 0);
        } else {
            near->ahead.items[kept++] = ahead;
        }
    }
    near->ahead.count = kept;
}

void symbols_define_nameless(Assembler *as, char sign, Span span) {
    if (as->emitter.structure != NULL) {
        report_error(as, span, "a member of a STRUCT needs a name");
        return;
    }
    start_stretch(as);
    traps_note_label(as);
    if (sign != '-') {
        answer_ahead(as, span);
    }
    if (sign != '+') {
        uint32_t symbol = new_nameless(as, span);
        place_label(as, symbol, span, 0);
        VEC_PUSH(as->arena, &as->symbols.near.behind, symbol);
    }
}

void symbols_declare_public(Assembler *as, Name *name, Span span) {
    name = symbols_qualify(as, name);
    if (!name->is_public) {
        name->is_public = true;
        symbols_get(as, global_symbol(as, name))->referenced = true;
        VEC_PUSH(as->arena, &as->symbols.publics, (Export){name, span});
    }
}

void symbols_declare_external(Assembler *as, Name *name, Span span) {
    uint32_t symbol = claim_global(as, symbols_qualify(as, name));
    if (symbols_get(as, symbol)->state != STATE_EXTERNAL && check_undefined(as, symbol, span)) {
        symbols_get(as, symbol)->state = STATE_EXTERNAL;
        symbols_set_span(as, symbols_get(as, symbol), span);
        values_note_defined(as, name, span);
    }
}

void symbols_open_scope(Assembler *as) {
    Symbols *symbols = &as->symbols;
    Scope scope = {++symbols->scopes_made, NULL, symbols->near.behind.count,
                   symbols->near.ahead.count};
    VEC_PUSH(as->arena, &symbols->scopes, scope);
    for (; symbols->next_promise < symbols->known_promises; symbols->next_promise++) {
        const Promise *promise = &as->lessons->symbols.promises.items[symbols->next_promise];
        if (promise->serial != scope.serial) {
            break;
        }
        own_local(as, names_compose(&as->names, as->scratch, promise->name, TEXT("")))->promised =
            true;
    }
}

void symbols_close_scope(Assembler *as) {
    Symbols *symbols = &as->symbols;
    Scope scope = symbols->scopes.items[--symbols->scopes.count];
    if (scope.behind < symbols->near.behind.count) {
        symbols->near.behind.count = scope.behind;
    }
    for (Local *local = scope.locals, *next; local != NULL; local = next) {
        Local closed = *local;
        next = local->next;
        closed.name->local = closed.outer;
        local->next = symbols->spare_locals;
        symbols->spare_locals = local;
        if (is_undefined(as, closed.symbol)) {
            make_alias(as, closed.symbol, find_qualified(as, closed.name));
        }
    }
}

void symbols_enter_test(Assembler *as) {
    Symbols *symbols = &as->symbols;
    symbols->outside_test = symbols->near;
    symbols->first_in_test = symbols->table.count;
    symbols->near =
        (Neighbourhood){.parent = text_of(text_format(as->arena, "test%u#", (unsigned)as->line))};
    start_stretch(as);
}

// A .name that the test uses and does not define is the one of the code round it.
void symbols_leave_test(Assembler *as) {
    Symbols *symbols = &as->symbols;
    symbols->near = symbols->outside_test;
    for (uint32_t i = symbols->first_in_test, end = symbols->table.count; i < end; i++) {
        const Name *name = symbols_get(as, i)->name;
        if (name->unshown > 0 && is_dotted(name) && is_undefined(as, i)) {
            make_alias(as, i, symbols_find(as, names_intern(&as->names, name->text)));
        }
    }
}

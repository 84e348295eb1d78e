// In AS syntax a label in a macro is local to the expansion, and hides a global of its name even
// from the lines before it. So a use in a macro of a name that is not yet defined gets a local
// symbol; if the expansion never defines it, it becomes an alias of the name's meaning outside.
// A use of a name that is defined outside takes that meaning at once. Should the expansion define
// the name after all, it promises to do so in the next round, where the local is made first.
#include "asm/values/symbols.h"

#include "asm/state/assembler.h"

uint32_t scopes_meaning(const Assembler *as, uint32_t symbol) {
    while (symbols_get(as, symbol)->is_alias) {
        symbol = symbols_get(as, symbol)->expr->symbol;
    }
    return symbol;
}

void scopes_shorten_aliases(Assembler *as) {
    for (uint32_t i = 1; i < as->symbols.table.count; i++) {
        uint32_t meaning = scopes_meaning(as, i);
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

void symbols_set_span(const Assembler *as, SymbolDefinition *definition, Span span) {
    const Name *name = definition->name;
    definition->span = span;
    definition->is_respelled = symbols_spelling(as, name, span).chars != name->text.chars;
}

Text symbols_defined_name(const Assembler *as, const SymbolDefinition *definition) {
    return definition->is_respelled ? report_text(as, definition->span) : definition->name->text;
}

// A new, undefined symbol that no name leads to.
static uint32_t new_symbol(Assembler *as, Name *name) {
    quota_spend(as, QUOTA_SYMBOLS, 1);
    VEC_PUSH(as->arena, &as->symbols.table,
             (SymbolDefinition){.value = {.kind = VALUE_UNKNOWN}, .name = name});
    return as->symbols.table.count - 1;
}

static int compare_late_labels(const void *a, const void *b) {
    return COMPARE(((const LateLabel *)a)->serial, ((const LateLabel *)b)->serial);
}

void symbols_start(Assembler *as) {
    VEC_PUSH(as->arena, &as->symbols.table,
             (SymbolDefinition){
                 .value = {.kind = VALUE_FAULT}, .state = STATE_RESOLVED, .is_internal = true});
    VEC_SORT(as->scratch, &as->hints->symbols.late_labels, compare_late_labels);
    as->symbols.known_late_labels = as->hints->symbols.late_labels.count;
}

static bool is_dotted(const Name *name) {
    return name->text.chars[0] == '.';
}

static bool is_temporary(const Name *name) {
    return name->text.chars[0] == '$';
}

Name *local_labels_qualify(Assembler *as, Name *name) {
    const LocalLabels *local_labels = &as->symbols.local_labels;
    if (!is_dotted(name) && !is_temporary(name)) {
        return name;
    }
    Text prefix = is_dotted(name)
                      ? local_labels->parent
                      : text_of(text_format(as->scratch, "%u#", (unsigned)local_labels->region));
    quota_spend(as, QUOTA_TEXT, prefix.length);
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
static const MacroLocal *innermost_label(const Assembler *as, const Name *name) {
    const MacroLocal *local = name->local;
    return local == NULL || local->is_late_label || symbols_get(as, local->symbol)->is_label
               ? local
               : local->outer_label;
}

// The name's local in the innermost scope, made if need be.
static MacroLocal *own_local(Assembler *as, Name *name) {
    SymbolTable *symbols = &as->symbols;
    MacroScope *scope = VEC_LAST(&symbols->scopes);
    if (name->local != NULL && name->local->serial == scope->serial &&
        !symbols_get(as, name->local->symbol)->is_alias) {
        return name->local;
    }
    MacroLocal *local = symbols->spare_locals;
    if (local != NULL) {
        symbols->spare_locals = local->next;
    } else {
        local = ARENA_NEW(as->arena, MacroLocal);
    }
    *local = (MacroLocal){name->local, innermost_label(as, name), scope->locals,
                          name,        new_symbol(as, name),      scope->serial,
                          false};
    return scope->locals = name->local = local;
}

static uint32_t find_qualified(Assembler *as, Name *name) {
    const SymbolTable *symbols = &as->symbols;
    if (symbols->scopes.count == 0) {
        return global_symbol(as, name);
    }
    const MacroLocal *local = innermost_label(as, name);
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
    return is_plain ? name->symbol : find_qualified(as, local_labels_qualify(as, name));
}

bool symbols_is_defined(Assembler *as, Name *name) {
    name = local_labels_qualify(as, name);
    for (const MacroLocal *local = innermost_label(as, name); local != NULL;
         local = local->outer_label) {
        if (symbols_get(as, local->symbol)->is_label) {
            return true;
        }
    }
    return !is_undefined(as, name->symbol) ||
           (as->dialect->ifdef_sees_predefined && predefined_exists(name));
}

// Hands the uses of an undefined local on to the symbol that they turn out to mean.
static void make_alias(Assembler *as, uint32_t symbol, uint32_t meaning) {
    SymbolDefinition *alias = symbols_get(as, symbol);
    SymbolDefinition *target = symbols_get(as, meaning);
    Expr *expr = arena_take(as->arena, sizeof *expr);
    *expr = (Expr){.kind = EXPR_SYMBOL, .symbol = meaning};
    alias->expr = expr;
    alias->state = STATE_PENDING;
    alias->is_alias = alias->is_internal = true;
    alias->span = alias->first_use;
    target->referenced = target->referenced || alias->referenced;
    if (alias->has_kept_use && !target->has_kept_use) {
        target->has_kept_use = true;
        target->first_use = alias->first_use;
    }
}

// The global symbol, for a definition. Uses that wait in open expansions mean it too.
static uint32_t claim_global(Assembler *as, Name *name) {
    uint32_t symbol = global_symbol(as, name);
    for (const MacroLocal *local = name->local;
         local != NULL && !local->is_late_label && is_undefined(as, local->symbol);
         local = local->outer) {
        make_alias(as, local->symbol, symbol);
        name->outer_use = as->symbols.scopes_made;
    }
    return symbol;
}

static uint32_t claim_local(Assembler *as, Name *name, Span span) {
    MacroLocal *local = own_local(as, name);
    if (!local->is_late_label && name->outer_use >= local->serial &&
        is_undefined(as, local->symbol)) {
        Hints *hints = as->hints;
        LateLabel late_label = {local->serial, text_of(text_string(hints->arena, names_key(name)))};
        VEC_PUSH(hints->arena, &hints->symbols.late_labels, late_label);
        as->wrong_guess = span;
    }
    return local->symbol;
}

static bool check_undefined(Assembler *as, uint32_t symbol, Span span) {
    const SymbolDefinition *old = symbols_get(as, symbol);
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
    if (!as->dialect->labels_are_local && old->is_label && reader_frame(as)->body != NULL) {
        diag_note(as->diag, "name it in LOCAL to give each expansion a label of its own");
    }
    return false;
}

static void local_labels_start_region(Assembler *as) {
    as->symbols.local_labels.region = ++as->symbols.regions_made;
}

// Notes the definition of a name as it was written.
static void note_defined(Assembler *as, const Name *written) {
    if (!is_dotted(written) && !is_temporary(written)) {
        as->symbols.local_labels.parent = written->text;
    }
}

static void place_label(Assembler *as, uint32_t symbol, Span span, uint32_t offset) {
    Location location = emit_location(as);
    location.offset += offset;
    SymbolDefinition *label = symbols_get(as, symbol);
    label->state = STATE_RESOLVED;
    label->is_label = true;
    symbols_set_span(as, label, span);
    label->location = location;
    label->value = emit_value_at(as, location);
    if (as->emitter.section->kind == SECTION_TEST) {
        label->probe = as->module->probes.count;
    } else {
        label->mark = emit_jump_mark(as);
    }
    hazards_note_label(as);
}

uint32_t symbols_define_label(Assembler *as, Name *name, Span span, uint32_t offset) {
    if (as->emitter.structure != NULL) {
        return emit_define_member(as, name->text, span, offset);
    }
    Name *full = local_labels_qualify(as, name);
    bool is_local = as->symbols.scopes.count > 0 && !full->is_public;
    uint32_t symbol = is_local ? claim_local(as, full, span) : claim_global(as, full);
    note_defined(as, name);
    if (!is_temporary(name)) {
        local_labels_start_region(as);
    }
    if (!check_undefined(as, symbol, span)) {
        return 0;
    }
    predefined_note_definition(as, full, span);
    place_label(as, symbol, span, offset);
    return symbol;
}

// The symbol for a SET name's next value. An expression keeps a plain value by copying it, so such
// a symbol is simply changed; any other may have been kept, and is left as it is.
static uint32_t claim_variable(Assembler *as, Name *name, Span span) {
    uint32_t symbol = claim_global(as, name);
    SymbolDefinition *old = symbols_get(as, symbol);
    if (old->state == STATE_UNDEFINED && old->has_kept_use) {
        report_error(as, old->first_use, "'%.*s' is used before SET gives it a value",
                     TEXT_ARG(name->text));
        diag_note_at(as->diag, report_place(as, span),
                     "it is first set here; EQU would make it valid everywhere");
        old->state = STATE_RESOLVED;
        old->value.kind = VALUE_FAULT;
    } else if (!old->is_variable || (old->expr == NULL && !old->has_kept_use)) {
        old->state = old->is_variable ? STATE_UNDEFINED : old->state;
        return symbol;
    }
    old->is_internal = true;
    return name->symbol = new_symbol(as, name);
}

uint32_t symbols_define_value(Assembler *as, Name *name, Span span, OperandValue operand,
                              bool is_variable) {
    Name *full = local_labels_qualify(as, name);
    const Expr *kept = values_is_plain(operand.value) || operand.value.kind == VALUE_FAULT
                           ? NULL
                           : values_keep(as, operand.expr);
    uint32_t symbol = is_variable ? claim_variable(as, full, span) : claim_global(as, full);
    note_defined(as, name);
    if (!check_undefined(as, symbol, span)) {
        return 0;
    }
    if (!is_variable) {
        predefined_note_definition(as, full, span);
    }
    SymbolDefinition *definition = symbols_get(as, symbol);
    definition->state = operand.value.kind == VALUE_UNKNOWN ? STATE_PENDING : STATE_RESOLVED;
    definition->is_variable = is_variable;
    symbols_set_span(as, definition, span);
    definition->expr = kept;
    definition->value = operand.value;
    definition->text = operand.text;
    if (operand.value.kind == VALUE_TEXT) {
        Text text = operand.value.text;
        definition->value.text.chars = arena_copy(as->arena, text.chars, text.length);
    }
    return symbol;
}

static uint32_t new_nameless(Assembler *as, Span span) {
    uint32_t symbol = new_symbol(as, names_intern(&as->names, report_text(as, span)));
    symbols_get(as, symbol)->is_internal = true;
    return symbol;
}

uint32_t local_labels_find_nameless(Assembler *as, int64_t count, Span span) {
    LocalLabels *local_labels = &as->symbols.local_labels;
    if (count > 0) {
        ForwardNameless ahead = {new_nameless(as, span), (uint32_t)count};
        VEC_PUSH(as->arena, &local_labels->ahead, ahead);
        return ahead.symbol;
    }
    if (local_labels->behind.count < -count) {
        report_error(as, span, "'%.*s' needs %d nameless label%s before it, but finds %u",
                     TEXT_ARG(report_text(as, span)), (int)-count, count == -1 ? "" : "s",
                     (unsigned)local_labels->behind.count);
        diag_note(as->diag, "write '-' or '/' in column 1 of the line that is meant");
        return 0;
    }
    return local_labels->behind.items[local_labels->behind.count + count];
}

// A label in an expansion answers only the uses made there.
static void answer_ahead(Assembler *as, Span span) {
    SymbolTable *symbols = &as->symbols;
    LocalLabels *local_labels = &symbols->local_labels;
    uint32_t first = symbols->scopes.count > 0 ? VEC_LAST(&symbols->scopes)->ahead : 0;
    uint32_t kept = first < local_labels->ahead.count ? first : local_labels->ahead.count;
    for (uint32_t i = kept; i < local_labels->ahead.count; i++) {
        ForwardNameless ahead = local_labels->ahead.items[i];
        if (--ahead.to_go == 0) {
            place_label(as, ahead.symbol, span, 0);
        } else {
            local_labels->ahead.items[kept++] = ahead;
        }
    }
    local_labels->ahead.count = kept;
}

void local_labels_define_nameless(Assembler *as, char sign, Span span) {
    if (as->emitter.structure != NULL) {
        report_error(as, span, "a member of a STRUCT needs a name");
        return;
    }
    local_labels_start_region(as);
    hazards_note_label(as);
    if (sign != '-') {
        answer_ahead(as, span);
    }
    if (sign != '+') {
        uint32_t symbol = new_nameless(as, span);
        place_label(as, symbol, span, 0);
        VEC_PUSH(as->arena, &as->symbols.local_labels.behind, symbol);
    }
}

void symbols_declare_public(Assembler *as, Name *name, Span span) {
    name = local_labels_qualify(as, name);
    if (!name->is_public) {
        name->is_public = true;
        symbols_get(as, global_symbol(as, name))->referenced = true;
        VEC_PUSH(as->arena, &as->symbols.publics, (PublicName){name, span});
    }
}

void symbols_declare_external(Assembler *as, Name *name, Span span) {
    uint32_t symbol = claim_global(as, local_labels_qualify(as, name));
    if (symbols_get(as, symbol)->state != STATE_EXTERNAL && check_undefined(as, symbol, span)) {
        symbols_get(as, symbol)->state = STATE_EXTERNAL;
        symbols_set_span(as, symbols_get(as, symbol), span);
        predefined_note_definition(as, name, span);
    }
}

void scopes_open(Assembler *as) {
    SymbolTable *symbols = &as->symbols;
    MacroScope scope = {++symbols->scopes_made, NULL, symbols->local_labels.behind.count,
                        symbols->local_labels.ahead.count};
    VEC_PUSH(as->arena, &symbols->scopes, scope);
    for (; symbols->next_late_label < symbols->known_late_labels; symbols->next_late_label++) {
        const LateLabel *late_label =
            &as->hints->symbols.late_labels.items[symbols->next_late_label];
        if (late_label->serial != scope.serial) {
            break;
        }
        own_local(as, names_compose(&as->names, as->scratch, late_label->name, TEXT("")))
            ->is_late_label = true;
    }
}

void scopes_close(Assembler *as) {
    SymbolTable *symbols = &as->symbols;
    MacroScope scope = symbols->scopes.items[--symbols->scopes.count];
    if (scope.behind < symbols->local_labels.behind.count) {
        symbols->local_labels.behind.count = scope.behind;
    }
    for (MacroLocal *local = scope.locals, *next; local != NULL; local = next) {
        MacroLocal closed = *local;
        next = local->next;
        closed.name->local = closed.outer;
        local->next = symbols->spare_locals;
        symbols->spare_locals = local;
        if (is_undefined(as, closed.symbol)) {
            make_alias(as, closed.symbol, find_qualified(as, closed.name));
        }
    }
}

void local_labels_enter_test(Assembler *as) {
    SymbolTable *symbols = &as->symbols;
    symbols->outside_test = symbols->local_labels;
    symbols->first_in_test = symbols->table.count;
    symbols->local_labels =
        (LocalLabels){.parent = text_of(text_format(as->arena, "test%u#", (unsigned)as->line))};
    local_labels_start_region(as);
}

// A .name that the test uses and does not define is the one of the code round it.
void local_labels_leave_test(Assembler *as) {
    SymbolTable *symbols = &as->symbols;
    symbols->local_labels = symbols->outside_test;
    for (uint32_t i = symbols->first_in_test, end = symbols->table.count; i < end; i++) {
        const Name *name = symbols_get(as, i)->name;
        if (name->hidden_prefix > 0 && is_dotted(name) && is_undefined(as, i)) {
            make_alias(as, i, symbols_find(as, names_intern(&as->names, name->text)));
        }
    }
}

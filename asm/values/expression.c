// Binding: from the parser's tree to an expression that means the same wherever it is evaluated.
// A FUNCTION is expanded here, with its arguments bound once and shared; each result carries the
// depth and size that it would have unshared, so that nesting cannot outgrow the limits.
#include "asm/state/assembler.h"

typedef struct {
    Expr expr;
    uint32_t depth;
    uint32_t size;
    uint32_t characters; // of all the text in it, which joining may have to copy
    TextTraits text;
} Bound;

// The arguments of the FUNCTION whose body is being bound.
typedef struct {
    const Function *function;
    const Bound *const *arguments;
    Extent call;
} Call;

typedef struct {
    Assembler *as;
    const Call *call;
    unsigned depth;
    uint32_t steps;
    bool translate;
    bool given_up;
} Binder;

static const Bound *bind(Binder *binder, const Node *node);

// A node in a FUNCTION's body stands on another line, so its place is that of the call.
static Span span_of_node(const Binder *binder, const Node *node) {
    return span_of(binder->as, binder->call != NULL ? binder->call->call : node->at);
}

static inline Bound *make(const Binder *binder, const Node *node, ExprKind kind) {
    Span span = span_of_node(binder, node);
    Bound *bound = arena_take(binder->as->scratch, sizeof *bound);
    *bound =
        (Bound){.expr = {.kind = kind, .column = span.column, .length = span.length}, .size = 1};
    return bound;
}

static const Bound *failed(const Binder *binder, const Node *node) {
    return make(binder, node, EXPR_SYMBOL);
}

static const Bound *number(const Binder *binder, const Node *node, int64_t value) {
    Bound *bound = make(binder, node, EXPR_NUMBER);
    bound->expr.number = value;
    return bound;
}

static const Bound *give_up(Binder *binder, const Node *node, const char *what, int limit) {
    if (!binder->given_up) {
        report_error(binder->as, span_of_node(binder, node),
                     "with its FUNCTIONs expanded, the expression %s %d", what, limit);
        diag_note(binder->as->diag, "a FUNCTION cannot call itself");
    }
    binder->given_up = true;
    return failed(binder, node);
}

static const Bound *text(const Binder *binder, const Node *node, KnownText known) {
    const uint8_t *charset =
        binder->translate && !known.traits.translated ? binder->as->charset : NULL;
    if (!assembler_spend(binder->as, BUDGET_TEXT, known.characters.length)) {
        return failed(binder, node);
    }
    Bound *bound = make(binder, node, EXPR_TEXT);
    bound->expr.text = known.characters;
    bound->characters = (uint32_t)known.characters.length;
    bound->text = (TextTraits){known.traits.packs, known.traits.translated || charset != NULL};
    if (charset != NULL) {
        char *codes = arena_take(binder->as->scratch, known.characters.length);
        for (size_t i = 0; i < known.characters.length; i++) {
            codes[i] = (char)charset[(uint8_t)known.characters.chars[i]];
        }
        bound->expr.text.chars = codes;
    }
    return bound;
}

static const Bound *branch(Binder *binder, const Node *node, ExprKind kind, const Bound *left,
                           const Bound *right) {
    static const Bound nothing;
    const Bound *other = right != NULL ? right : &nothing;
    Bound *bound = make(binder, node, kind);
    bound->expr.left = &left->expr;
    bound->expr.right = right != NULL ? &right->expr : NULL;
    bound->depth = (left->depth > other->depth ? left->depth : other->depth) + 1;
    bound->size = left->size + other->size + 1;
    bound->characters = kind == EXPR_JOIN ? left->characters + other->characters : 0;
    bound->text = left->text;
    if (bound->depth > LIMIT_EXPRESSION_DEPTH) {
        return give_up(binder, node, "is deeper than", LIMIT_EXPRESSION_DEPTH);
    }
    if (bound->size > LIMIT_EXPRESSION_SIZE) {
        return give_up(binder, node, "has more terms than", LIMIT_EXPRESSION_SIZE);
    }
    return assembler_spend(binder->as, BUDGET_TEXT, bound->characters) ? bound
                                                                       : failed(binder, node);
}

// ---- Names

typedef enum { PREDEFINED_FALSE, PREDEFINED_TRUE, PREDEFINED_MOMCPU, PREDEFINED_NONE } Predefined;

static Predefined predefined(const Name *name) {
    static const Text names[] = {{"FALSE", 5}, {"TRUE", 4}, {"MOMCPU", 6}};
    Predefined which = 0;
    while (which < PREDEFINED_NONE && (name->text.length != names[which].length ||
                                       !text_equal_nocase(name->text, names[which]))) {
        which++;
    }
    return which;
}

bool values_is_predefined(const Name *name) {
    return predefined(name) != PREDEFINED_NONE;
}

void values_note_defined(Assembler *as, const Name *name, Span span) {
    if (as->values.predefined_used != 0 && (as->values.predefined_used >> predefined(name) & 1)) {
        as->lessons->symbols.redefined |= 1U << predefined(name);
        as->unsettled = span;
    }
}

static const Bound *bind_predefined(const Binder *binder, const Node *node, Predefined which) {
    Assembler *as = binder->as;
    as->values.predefined_used |= 1U << which;
    if (which != PREDEFINED_MOMCPU) {
        return number(binder, node, which == PREDEFINED_TRUE);
    }
    return assembler_has_part(as, span_of_node(binder, node))
               ? number(binder, node, as->module->part->momcpu)
               : failed(binder, node);
}

static void note_use(Assembler *as, uint32_t symbol) {
    symbols_get(as, symbol)->referenced = true;
    if (as->options->keep_uses &&
        (as->values.last_use.symbol != symbol || as->values.last_use.line != as->line)) {
        as->values.last_use = (SymbolUse){symbol, as->line};
        VEC_PUSH(as->arena, &as->module->uses, as->values.last_use);
    }
}

// A symbol's text, if it has one now or had one by the end of the last round.
static inline bool text_of_symbol(const Assembler *as, const Definition *definition,
                                  KnownText *known) {
    if (definition->value.kind == VALUE_TEXT) {
        *known = (KnownText){definition->value.text, definition->text};
        return true;
    }
    const Map *texts = &as->lessons->symbols.texts;
    bool open = texts->entries.count > 0 && definition->value.kind == VALUE_UNKNOWN &&
                !definition->is_variable;
    const KnownText *later = open ? map_get(texts, names_key(definition->name)) : NULL;
    if (later != NULL) {
        *known = *later;
    }
    return later != NULL;
}

static inline const Bound *bind_symbol(const Binder *binder, const Node *node, uint32_t symbol) {
    note_use(binder->as, symbol);
    KnownText known;
    if (text_of_symbol(binder->as, symbols_get(binder->as, symbol), &known)) {
        return text(binder, node, known);
    }
    Bound *bound = make(binder, node, EXPR_SYMBOL);
    bound->expr.symbol = symbol;
    return bound;
}

static bool is_machine_name(Assembler *as, Name *name) {
    if (name->register_name != REG_NONE) {
        return isa_is_visible(as->module->part, name->register_name);
    }
    return text_equal_nocase(name->text, TEXT("STATES")) ||
           text_equal_nocase(name->text, TEXT("SERIAL"));
}

static const Bound *bind_name(const Binder *binder, const Node *node) {
    Assembler *as = binder->as;
    if (binder->call != NULL) {
        const Node *parameter = binder->call->function->parameters;
        for (uint32_t i = 0; i < binder->call->function->count; i++, parameter = parameter->next) {
            if (parameter->name == node->name) {
                return binder->call->arguments[i];
            }
        }
    }
    if (as->values.in_check && is_machine_name(as, node->name)) {
        hidden_note(as, node->name, span_of_node(binder, node), HIDDEN_IN_CHECK);
        Bound *bound = make(binder, node, EXPR_MACHINE);
        bound->expr.text = node->name->text;
        return bound;
    }
    uint32_t symbol = symbols_find(as, node->name);
    Predefined which = symbols_get(as, symbol)->state == STATE_UNDEFINED ? predefined(node->name)
                                                                         : PREDEFINED_NONE;
    if (which != PREDEFINED_NONE && !(as->lessons->symbols.redefined >> which & 1)) {
        return bind_predefined(binder, node, which);
    }
    return bind_symbol(binder, node, symbol);
}

static const Bound *bind_here(const Binder *binder, const Node *node) {
    Assembler *as = binder->as;
    Value here = emit_here(as);
    as->emitter.line_of_here = as->line;
    if (values_is_plain(here)) {
        return number(binder, node, here.number);
    }
    Bound *bound = make(binder, node, EXPR_LOCATION);
    bound->expr.location = emit_location(as);
    return bound;
}

// ---- Functions

static uint32_t count_of(const Node *list) {
    uint32_t count = 0;
    for (; list != NULL; list = list->next) {
        count++;
    }
    return count;
}

static bool check_count(const Binder *binder, const Node *node, uint32_t fewest, uint32_t most) {
    uint32_t count = count_of(node->left);
    if (count < fewest || count > most) {
        report_error(binder->as, span_of_node(binder, node), "%.*s takes %s%u argument%s, not %u",
                     TEXT_ARG(node->name->text), fewest < most ? "1 or " : "", (unsigned)most,
                     most == 1 ? "" : "s", (unsigned)count);
    }
    return count >= fewest && count <= most;
}

static const Bound *bind_user_function(Binder *binder, const Node *node) {
    const Function *function = node->name->function;
    if (!check_count(binder, node, function->count, function->count)) {
        return failed(binder, node);
    }
    const Bound **arguments = ARENA_ARRAY(binder->as->scratch, const Bound *, function->count);
    uint32_t count = 0;
    for (const Node *argument = node->left; argument != NULL; argument = argument->next) {
        arguments[count++] = bind(binder, argument);
    }
    const Call *outer = binder->call;
    const Call call = {function, arguments, outer != NULL ? outer->call : node->at};
    binder->call = &call;
    const Bound *result = bind(binder, function->body);
    binder->call = outer;
    return result;
}

typedef struct {
    const char *name;
    ExprKind kind;     // EXPR_NUMBER for DEFINED, which is known at once
    ExprKind with_two; // the same as `kind` if it takes only one argument
} BuiltIn;

static const BuiltIn built_ins[] = {
    {"DEFINED", EXPR_NUMBER, EXPR_NUMBER},
    {"SIZEOF", EXPR_SIZEOF, EXPR_SIZEOF},
    {"STARTOF", EXPR_STARTOF, EXPR_STARTOF},
    {"LOADOF", EXPR_LOADOF, EXPR_LOADOF},
    {"SLOT", EXPR_SLOT, EXPR_SLOT},
    {"MINSTATES", EXPR_MINSTATES_ROUTINE, EXPR_MINSTATES},
    {"MAXSTATES", EXPR_MAXSTATES_ROUTINE, EXPR_MAXSTATES},
    {"PEEK", EXPR_PEEK, EXPR_PEEK},
    {"PEEKW", EXPR_PEEKW, EXPR_PEEKW},
};

static const Bound *bind_function_of_name(Binder *binder, const Node *node,
                                          const BuiltIn *built_in) {
    if (node->left->kind != NODE_NAME) {
        report_error(binder->as, span_of_node(binder, node->left), "%s takes the name of a %s",
                     built_in->name, built_in->kind == EXPR_NUMBER ? "symbol" : "segment");
        return failed(binder, node);
    }
    if (built_in->kind == EXPR_NUMBER) {
        // As "not missing" it has the shape of a truth value, which conditions.c looks for.
        const Bound *missing =
            number(binder, node, !symbols_is_defined(binder->as, node->left->name));
        return branch(binder, node, EXPR_LOGICAL_NOT, missing, NULL);
    }
    Bound *bound = make(binder, node, built_in->kind);
    bound->expr.text =
        symbols_spelling(binder->as, node->left->name, span_of_node(binder, node->left));
    return bound;
}

static const Bound *bind_built_in(Binder *binder, const Node *node, const BuiltIn *built_in) {
    if (!check_count(binder, node, 1, built_in->kind == built_in->with_two ? 1 : 2)) {
        return failed(binder, node);
    }
    if (expr_arity(built_in->kind) == 0) {
        return bind_function_of_name(binder, node, built_in);
    }
    if ((built_in->kind == EXPR_PEEK || built_in->kind == EXPR_PEEKW) &&
        !binder->as->values.in_check) {
        report_error(binder->as, span_of_node(binder, node),
                     "%s reads memory while a test runs, so only CHECK can use it", built_in->name);
        return failed(binder, node);
    }
    const Bound *first = bind(binder, node->left);
    const Node *second = node->left->next;
    return second == NULL ? branch(binder, node, built_in->kind, first, NULL)
                          : branch(binder, node, built_in->with_two, first, bind(binder, second));
}

static const Bound *bind_call(Binder *binder, const Node *node) {
    Assembler *as = binder->as;
    if (node->name->function != NULL) {
        return bind_user_function(binder, node);
    }
    Suggestion suggestion = {.wanted = node->name->text};
    for (size_t i = 0; i < COUNT_OF(built_ins); i++) {
        if (text_equal_nocase(node->name->text, text_of(built_ins[i].name))) {
            return bind_built_in(binder, node, &built_ins[i]);
        }
    }
    if (as->lines_lost || diag_full(as->diag)) {
        return failed(binder, node);
    }
    for (size_t i = 0; i < COUNT_OF(built_ins); i++) {
        suggest_offer(&suggestion, text_of(built_ins[i].name));
    }
    for (uint32_t i = 0; i < as->names.entries.count; i++) {
        const Name *name = as->names.entries.items[i].value;
        suggest_offer(&suggestion, name->function != NULL ? name->text : TEXT(""));
    }
    report_error(as, span_of_node(binder, node),
                 "the function '%.*s' is not supported, and no FUNCTION above defines it",
                 TEXT_ARG(node->name->text));
    diag_suggest(as->diag, &suggestion);
    return failed(binder, node);
}

// ---- Trees

bool values_is_text(Assembler *as, const Node *node) {
    KnownText known;
    switch (node->kind) {
    case NODE_NAME:
        return text_of_symbol(as, symbols_get(as, symbols_qualify(as, node->name)->symbol),
                              &known) &&
               !known.traits.translated;
    case NODE_GROUP:
        return values_is_text(as, node->left);
    case NODE_OPERATOR:
        return node->operation == EXPR_JOIN && values_is_text(as, node->right) &&
               values_is_text(as, node->left);
    default:
        return node->kind == NODE_STRING;
    }
}

static const Bound *bind_operator(Binder *binder, const Node *node) {
    Assembler *as = binder->as;
    bool translate = binder->translate;
    // CHARSET may give two characters one code, and must not make different texts equal.
    if (as->charset != NULL &&
        (node->operation == EXPR_EQUAL || node->operation == EXPR_NOT_EQUAL) &&
        values_is_text(as, node->left) && values_is_text(as, node->right)) {
        binder->translate = false;
    }
    const Bound *left = bind(binder, node->left);
    const Bound *right = node->right != NULL ? bind(binder, node->right) : NULL;
    binder->translate = translate;
    return branch(binder, node, node->operation, left, right);
}

static const Bound *refuse_form(const Binder *binder, const Node *node) {
    const char *problem = node->kind == NODE_STEP ? "a value is missing after the sign"
                          : node->kind == NODE_LONG
                              ? "'>' can stand only before the operand of an instruction"
                              : "DUP and '?' can stand only in DB, DW and DD";
    report_error(binder->as, span_of_node(binder, node), "%s", problem);
    return failed(binder, node);
}

static const Bound *bind_node(Binder *binder, const Node *node) {
    switch (node->kind) {
    case NODE_NUMBER:
        return number(binder, node, node->number);
    case NODE_STRING:
        return text(binder, node, (KnownText){node->text, {.packs = node->single_quoted}});
    case NODE_NAME:
        return bind_name(binder, node);
    case NODE_HERE:
        return bind_here(binder, node);
    case NODE_NAMELESS:
        return bind_symbol(
            binder, node,
            symbols_find_nameless(binder->as, node->number, span_of_node(binder, node)));
    case NODE_OPERATOR:
        return bind_operator(binder, node);
    case NODE_CALL:
        return bind_call(binder, node);
    case NODE_GROUP:
        return bind(binder, node->left);
    default:
        return refuse_form(binder, node);
    }
}

static const Bound *bind(Binder *binder, const Node *node) {
    if (binder->depth > LIMIT_EXPRESSION_DEPTH) {
        return give_up(binder, node, "is deeper than", LIMIT_EXPRESSION_DEPTH);
    }
    if (binder->given_up || ++binder->steps > LIMIT_EXPRESSION_SIZE) {
        return give_up(binder, node, "has more terms than", LIMIT_EXPRESSION_SIZE);
    }
    binder->depth++;
    const Bound *bound = bind_node(binder, node);
    binder->depth--;
    return bound;
}

const Expr *values_bind(Assembler *as, const Node *node, bool translate, TextTraits *traits) {
    Binder binder = {.as = as, .translate = translate, .given_up = as->hopeless};
    const Bound *bound = bind(&binder, node);
    assembler_spend(as, BUDGET_TERMS, binder.steps > bound->size ? binder.steps : bound->size);
    *traits = bound->text;
    return binder.given_up ? &failed(&binder, node)->expr : &bound->expr;
}

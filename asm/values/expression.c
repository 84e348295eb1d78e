// A value may have to wait for a later symbol or for the linker. So everything that depends on the
// current line is captured now: a name becomes its symbol, $ its address, and text its codes under
// CHARSET. A FUNCTION is expanded.
//
//     twice   FUNCTION x,x+x
//             ORG     100H
//             DW      twice($+later)      ; (100H + symbol 1) + (100H + symbol 1)
//
// An argument is built once, and shared wherever the body uses it. Each result carries the depth
// and size that it would have unshared, so that nested calls cannot outgrow the limits.
#include "asm/values/expression.h"

#include <assert.h>

#include "asm/state/assembler.h"
#include "asm/state/quota.h"
#include "asm/state/report.h"
#include "asm/syntax/limits.h"
#include "asm/syntax/names.h"
#include "asm/values/emit.h"
#include "asm/values/local_labels.h"
#include "asm/values/predefined.h"
#include "asm/values/register_names.h"
#include "asm/values/symbols.h"
#include "asm/values/values.h"

typedef struct {
    Expr expr;
    uint32_t depth;
    uint32_t size;
    uint32_t characters; // of all the text in it, which joining may have to copy
    TextTraits text;
} BuiltExpr;

// The arguments of the FUNCTION whose body is being built.
typedef struct {
    const UserFunction *function;
    const BuiltExpr *const *arguments;
    Columns at; // of the outermost call, in the current line
} FunctionCall;

typedef struct {
    Assembler *as;
    const FunctionCall *call; // NULL outside the body of a FUNCTION
    unsigned depth;           // of the recursion
    uint32_t steps;           // nodes visited
    bool translate;           // apply CHARSET
    bool given_up;            // at a limit
} ExprBuilder;

static const BuiltExpr *build(ExprBuilder *builder, const Node *node);

// A node in a FUNCTION's body stands on another line, so its place is that of the call.
static Span span_of_node(const ExprBuilder *builder, const Node *node) {
    return span_of(builder->as, builder->call != NULL ? builder->call->at : node->at);
}

static inline BuiltExpr *make(const ExprBuilder *builder, const Node *node, ExprKind kind) {
    Span span = span_of_node(builder, node);
    BuiltExpr *built = arena_take(builder->as->scratch, sizeof *built);
    *built = (BuiltExpr){.expr = {.kind = kind, .column = span.column, .length = span.length},
                         .size = 1};
    return built;
}

// Symbol 0, which stands for an error that has been reported.
static const BuiltExpr *failed(const ExprBuilder *builder, const Node *node) {
    return make(builder, node, EXPR_SYMBOL);
}

static const BuiltExpr *number(const ExprBuilder *builder, const Node *node, int64_t value) {
    BuiltExpr *built = make(builder, node, EXPR_NUMBER);
    built->expr.number = value;
    return built;
}

static const BuiltExpr *give_up(ExprBuilder *builder, const Node *node, const char *what,
                                int limit) {
    if (!builder->given_up) {
        report_error(builder->as, span_of_node(builder, node),
                     "with its FUNCTIONs expanded, the expression %s %d", what, limit);
        diag_note(builder->as->diag, "a FUNCTION cannot call itself");
    }
    builder->given_up = true;
    return failed(builder, node);
}

static const BuiltExpr *text(const ExprBuilder *builder, const Node *node, KnownText known) {
    const uint8_t *charset =
        builder->translate && !known.traits.translated ? builder->as->charset : NULL;
    if (!quota_spend(builder->as, QUOTA_TEXT, known.characters.length)) {
        return failed(builder, node);
    }
    BuiltExpr *built = make(builder, node, EXPR_TEXT);
    built->expr.text = known.characters;
    built->characters = (uint32_t)known.characters.length;
    built->text =
        (TextTraits){known.traits.single_quoted, known.traits.translated || charset != NULL};
    if (charset != NULL) {
        char *codes = arena_take(builder->as->scratch, known.characters.length);
        for (size_t i = 0; i < known.characters.length; i++) {
            codes[i] = (char)charset[(uint8_t)known.characters.chars[i]];
        }
        built->expr.text.chars = codes;
    }
    return built;
}

static const BuiltExpr *branch(ExprBuilder *builder, const Node *node, ExprKind kind,
                               const BuiltExpr *left, const BuiltExpr *right) {
    static const BuiltExpr nothing; // a right side of no depth and no size
    const BuiltExpr *other = right != NULL ? right : &nothing;
    BuiltExpr *built = make(builder, node, kind);
    built->expr.left = &left->expr;
    built->expr.right = right != NULL ? &right->expr : NULL;
    built->depth = (left->depth > other->depth ? left->depth : other->depth) + 1;
    built->size = left->size + other->size + 1;
    built->characters = kind == EXPR_JOIN ? left->characters + other->characters : 0;
    built->text = left->text;
    if (built->depth > LIMIT_EXPRESSION_DEPTH) {
        return give_up(builder, node, "is deeper than", LIMIT_EXPRESSION_DEPTH);
    }
    if (built->size > LIMIT_EXPRESSION_SIZE) {
        return give_up(builder, node, "has more terms than", LIMIT_EXPRESSION_SIZE);
    }
    return quota_spend(builder->as, QUOTA_TEXT, built->characters) ? built : failed(builder, node);
}

// ---- Names

static const BuiltExpr *build_predefined(const ExprBuilder *builder, const Node *node) {
    Value value = predefined_use(builder->as, node->name, span_of_node(builder, node));
    return value.kind == VALUE_NUMBER ? number(builder, node, value.number) : failed(builder, node);
}

static void note_use(Assembler *as, uint32_t symbol) {
    symbols_get(as, symbol)->referenced = true;
    if (as->options->keep_uses &&
        (as->values.last_use.symbol != symbol || as->values.last_use.line != as->line)) {
        as->values.last_use = (SymbolUse){symbol, as->line};
        VEC_PUSH(as->arena, &as->module->uses, as->values.last_use);
    }
}

// A symbol's text, if it has one now or had one by the end of the last pass.
static inline bool text_of_symbol(const Assembler *as, const SymbolDefinition *definition,
                                  KnownText *known) {
    if (definition->value.kind == VALUE_TEXT) {
        *known = (KnownText){definition->value.text, definition->text};
        return true;
    }
    const Map *texts = &as->hints->texts;
    bool may_have_hint = texts->entries.count > 0 && definition->value.kind == VALUE_UNKNOWN &&
                         !definition->is_variable;
    const KnownText *later = may_have_hint ? map_get(texts, names_key(definition->name)) : NULL;
    if (later != NULL) {
        *known = *later;
    }
    return later != NULL;
}

static inline const BuiltExpr *build_symbol(const ExprBuilder *builder, const Node *node,
                                            uint32_t symbol) {
    note_use(builder->as, symbol);
    KnownText known;
    if (text_of_symbol(builder->as, symbols_get(builder->as, symbol), &known)) {
        return text(builder, node, known);
    }
    BuiltExpr *built = make(builder, node, EXPR_SYMBOL);
    built->expr.symbol = symbol;
    return built;
}

// Whether a CHECK reads the name from the simulated chip.
static bool is_machine_name(Assembler *as, Name *name) {
    if (name->register_name != REG_NONE) {
        return isa_is_visible(as->module->part, name->register_name);
    }
    return text_equal_nocase(name->text, TEXT("STATES")) ||
           text_equal_nocase(name->text, TEXT("SERIAL"));
}

static const BuiltExpr *build_name(const ExprBuilder *builder, const Node *node) {
    Assembler *as = builder->as;
    if (builder->call != NULL) {
        const Node *parameter = builder->call->function->parameters;
        for (uint32_t i = 0; i < builder->call->function->count; i++, parameter = parameter->next) {
            if (parameter->name == node->name) {
                return builder->call->arguments[i];
            }
        }
    }
    if (as->values.in_check && is_machine_name(as, node->name)) {
        register_names_note(as, node->name, span_of_node(builder, node), REGISTER_NAME_IN_CHECK);
        BuiltExpr *built = make(builder, node, EXPR_MACHINE);
        built->expr.text = node->name->text;
        return built;
    }
    uint32_t symbol = symbols_find(as, node->name);
    if (symbols_get(as, symbol)->state == STATE_UNDEFINED && predefined_applies(as, node->name)) {
        return build_predefined(builder, node);
    }
    return build_symbol(builder, node, symbol);
}

static const BuiltExpr *build_here(const ExprBuilder *builder, const Node *node) {
    Assembler *as = builder->as;
    Value here = emit_here(as);
    as->emitter.line_of_here = as->line;
    if (values_is_plain(here)) {
        return number(builder, node, here.number);
    }
    BuiltExpr *built = make(builder, node, EXPR_LOCATION);
    built->expr.location = emit_location(as);
    return built;
}

// ---- Functions

static uint32_t count_of(const Node *list) {
    uint32_t count = 0;
    for (; list != NULL; list = list->next) {
        count++;
    }
    return count;
}

static bool check_count(const ExprBuilder *builder, const Node *node, uint32_t fewest,
                        uint32_t most) {
    uint32_t count = count_of(node->left);
    assert(fewest == most || (fewest == 1 && most == 2));
    if (count < fewest || count > most) {
        report_error(builder->as, span_of_node(builder, node), "%.*s takes %s%u argument%s, not %u",
                     TEXT_ARG(node->name->text), fewest < most ? "1 or " : "", (unsigned)most,
                     most == 1 ? "" : "s", (unsigned)count);
    }
    return count >= fewest && count <= most;
}

static const BuiltExpr *build_user_function(ExprBuilder *builder, const Node *node) {
    const UserFunction *function = node->name->function;
    if (!check_count(builder, node, function->count, function->count)) {
        return failed(builder, node);
    }
    const BuiltExpr **arguments =
        ARENA_ARRAY(builder->as->scratch, const BuiltExpr *, function->count);
    uint32_t count = 0;
    for (const Node *argument = node->left; argument != NULL; argument = argument->next) {
        arguments[count++] = build(builder, argument);
    }
    const FunctionCall *outer = builder->call;
    const FunctionCall call = {function, arguments, outer != NULL ? outer->at : node->at};
    builder->call = &call;
    const BuiltExpr *result = build(builder, function->body);
    builder->call = outer;
    return result;
}

typedef struct {
    const char *name;
    ExprKind kind;     // EXPR_NUMBER for DEFINED, which is known at once
    ExprKind with_two; // the same as `kind` if it takes only one argument
} BuiltInFunction;

static const BuiltInFunction built_ins[] = {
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

static const BuiltExpr *build_function_of_name(ExprBuilder *builder, const Node *node,
                                               const BuiltInFunction *built_in) {
    if (node->left->kind != NODE_NAME) {
        report_error(builder->as, span_of_node(builder, node->left), "%s takes the name of a %s",
                     built_in->name, built_in->kind == EXPR_NUMBER ? "symbol" : "segment");
        return failed(builder, node);
    }
    if (built_in->kind == EXPR_NUMBER) {
        // As "not missing" it has the shape of a truth value, which constant_conditions.c looks
        // for.
        const BuiltExpr *missing =
            number(builder, node, !symbols_is_defined(builder->as, node->left->name));
        return branch(builder, node, EXPR_LOGICAL_NOT, missing, NULL);
    }
    BuiltExpr *built = make(builder, node, built_in->kind);
    built->expr.text =
        symbols_spelling(builder->as, node->left->name, span_of_node(builder, node->left));
    return built;
}

static const BuiltExpr *build_built_in(ExprBuilder *builder, const Node *node,
                                       const BuiltInFunction *built_in) {
    if (!check_count(builder, node, 1, built_in->kind == built_in->with_two ? 1 : 2)) {
        return failed(builder, node);
    }
    if (expr_arity(built_in->kind) == 0) {
        return build_function_of_name(builder, node, built_in);
    }
    if ((built_in->kind == EXPR_PEEK || built_in->kind == EXPR_PEEKW) &&
        !builder->as->values.in_check) {
        report_error(builder->as, span_of_node(builder, node),
                     "%s reads memory while a test runs, so only CHECK can use it", built_in->name);
        return failed(builder, node);
    }
    const BuiltExpr *first = build(builder, node->left);
    if (node->left->next == NULL) {
        return branch(builder, node, built_in->kind, first, NULL);
    }
    return branch(builder, node, built_in->with_two, first, build(builder, node->left->next));
}

static void refuse_function(const ExprBuilder *builder, const Node *node) {
    Assembler *as = builder->as;
    Suggestion suggestion = {.wanted = node->name->text};
    for (size_t i = 0; i < COUNT_OF(built_ins); i++) {
        suggest_offer(&suggestion, text_of(built_ins[i].name));
    }
    for (uint32_t i = 0; i < as->names.entries.count; i++) {
        const Name *name = as->names.entries.items[i].value;
        suggest_offer(&suggestion, name->function != NULL ? name->text : TEXT(""));
    }
    report_error(as, span_of_node(builder, node),
                 "the function '%.*s' is not supported, and no FUNCTION above defines it",
                 TEXT_ARG(node->name->text));
    diag_suggest(as->diag, &suggestion);
}

static const BuiltExpr *build_call(ExprBuilder *builder, const Node *node) {
    if (node->name->function != NULL) {
        return build_user_function(builder, node);
    }
    for (size_t i = 0; i < COUNT_OF(built_ins); i++) {
        if (text_equal_nocase(node->name->text, text_of(built_ins[i].name))) {
            return build_built_in(builder, node, &built_ins[i]);
        }
    }
    if (!builder->as->lines_lost && !diag_full(builder->as->diag)) {
        refuse_function(builder, node);
    }
    return failed(builder, node);
}

// ---- Trees

bool expression_is_text(Assembler *as, const Node *node) {
    KnownText known;
    switch (node->kind) {
    case NODE_NAME:
        return text_of_symbol(as, symbols_get(as, local_labels_qualify(as, node->name)->symbol),
                              &known) &&
               !known.traits.translated;
    case NODE_GROUP:
        return expression_is_text(as, node->left);
    case NODE_OPERATOR:
        return node->operation == EXPR_JOIN && expression_is_text(as, node->right) &&
               expression_is_text(as, node->left);
    default:
        return node->kind == NODE_STRING;
    }
}

static const BuiltExpr *build_operator(ExprBuilder *builder, const Node *node) {
    Assembler *as = builder->as;
    bool translate = builder->translate;
    // CHARSET may give two characters one code, and must not make different texts equal.
    if (as->charset != NULL &&
        (node->operation == EXPR_EQUAL || node->operation == EXPR_NOT_EQUAL) &&
        expression_is_text(as, node->left) && expression_is_text(as, node->right)) {
        builder->translate = false;
    }
    const BuiltExpr *left = build(builder, node->left);
    const BuiltExpr *right = node->right != NULL ? build(builder, node->right) : NULL;
    builder->translate = translate;
    return branch(builder, node, node->operation, left, right);
}

// The grammar takes these anywhere, but they are not values.
static const char *why_no_value(NodeKind kind) {
    switch (kind) {
    case NODE_STEP:
        return "a value is missing after the sign";
    case NODE_LONG:
        return "'>' can stand only before the operand of an instruction";
    default:
        assert(kind == NODE_DUP || kind == NODE_RESERVE);
        return "DUP and '?' can stand only in DB, DW and DD";
    }
}

static const BuiltExpr *build_node(ExprBuilder *builder, const Node *node) {
    switch (node->kind) {
    case NODE_NUMBER:
        return number(builder, node, node->number);
    case NODE_STRING:
        return text(builder, node, (KnownText){node->text, {.single_quoted = node->single_quoted}});
    case NODE_NAME:
        return build_name(builder, node);
    case NODE_HERE:
        return build_here(builder, node);
    case NODE_NAMELESS:
        return build_symbol(
            builder, node,
            local_labels_find_nameless(builder->as, node->number, span_of_node(builder, node)));
    case NODE_OPERATOR:
        return build_operator(builder, node);
    case NODE_CALL:
        return build_call(builder, node);
    case NODE_GROUP:
        return build(builder, node->left);
    default:
        report_error(builder->as, span_of_node(builder, node), "%s", why_no_value(node->kind));
        return failed(builder, node);
    }
}

static const BuiltExpr *build(ExprBuilder *builder, const Node *node) {
    if (builder->depth > LIMIT_EXPRESSION_DEPTH) {
        return give_up(builder, node, "is deeper than", LIMIT_EXPRESSION_DEPTH);
    }
    if (builder->given_up || ++builder->steps > LIMIT_EXPRESSION_SIZE) {
        return give_up(builder, node, "has more terms than", LIMIT_EXPRESSION_SIZE);
    }
    builder->depth++;
    const BuiltExpr *built = build_node(builder, node);
    builder->depth--;
    return built;
}

const Expr *expression_build(Assembler *as, const Node *node, bool translate, TextTraits *traits) {
    ExprBuilder builder = {.as = as, .translate = translate, .given_up = as->aborted};
    const BuiltExpr *built = build(&builder, node);
    quota_spend(as, QUOTA_TERMS, builder.steps > built->size ? builder.steps : built->size);
    *traits = built->text;
    return builder.given_up ? &failed(&builder, node)->expr : &built->expr;
}

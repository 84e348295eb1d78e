// The warning `precedence`. AS ranks its operators unlike C, so 1+2<<3 is 17 and not 24. If a tree
// is not the one that C would build, each unparenthesised run of C's operators in it is laid out
// flat and grouped again by C's ranks, and the two values are compared.
#include "asm/values/precedence.h"

#include "asm/state/report.h"
#include "asm/values/expression.h"
#include "asm/values/values.h"

// What an address that only the linker knows is taken to be, to see whether the grouping matters.
enum { SAMPLE_ADDRESS = 0x5A3C, PREFIX_RANK = 11 };

static int c_rank(const Node *node) {
    static const uint8_t ranks[] = {
        [EXPR_MULTIPLY] = 10,     [EXPR_DIVIDE] = 10,    [EXPR_DIVIDE_16] = 10,
        [EXPR_REMAINDER] = 10,    [EXPR_ADD] = 9,        [EXPR_JOIN] = 9,
        [EXPR_SUBTRACT] = 9,      [EXPR_SHIFT_LEFT] = 8, [EXPR_SHIFT_RIGHT] = 8,
        [EXPR_LESS] = 7,          [EXPR_LESS_EQUAL] = 7, [EXPR_GREATER] = 7,
        [EXPR_GREATER_EQUAL] = 7, [EXPR_EQUAL] = 6,      [EXPR_NOT_EQUAL] = 6,
        [EXPR_AND] = 5,           [EXPR_POWER] = 4,      [EXPR_OR] = 3,
        [EXPR_LOGICAL_AND] = 2,   [EXPR_LOGICAL_OR] = 1};
    return node->in_c && node->right != NULL ? ranks[node->operation] : PREFIX_RANK;
}

static Name *c_variant_of(const Node *node) {
    return node->kind == NODE_CALL && node->name->function != NULL ? node->name->function->as_in_c
                                                                   : NULL;
}

static bool differs_in_c(const Node *node) {
    if (c_variant_of(node) != NULL) {
        return true;
    }
    if (node->in_c && (node->operation == EXPR_POWER || c_rank(node->left) < c_rank(node) ||
                       (node->right != NULL && c_rank(node->right) <= c_rank(node)))) {
        return true;
    }
    for (const Node *child = node->left; child != NULL; child = child->next) {
        if (differs_in_c(child)) {
            return true;
        }
    }
    return node->right != NULL && differs_in_c(node->right);
}

// Operators and operands in the order written.
typedef struct {
    Arena *arena;
    VEC(const Node *) items;
    uint32_t next;
} FlatExpression;

static Node *regrouped(Arena *arena, const Node *node);

static void lay_out(FlatExpression *flat, const Node *node) {
    if (node->in_c && node->right != NULL) {
        lay_out(flat, node->left);
    }
    VEC_PUSH(flat->arena, &flat->items, node);
    if (node->in_c) {
        lay_out(flat, node->right != NULL ? node->right : node->left);
    }
}

static Node *copy_of(Arena *arena, const Node *node) {
    Node *copy = arena_copy(arena, node, sizeof *node);
    copy->next = NULL;
    if (node->in_c) {
        ExprKind ours = node->operation;
        copy->operation = ours == EXPR_POWER       ? EXPR_XOR
                          : ours == EXPR_DIVIDE_16 ? EXPR_DIVIDE
                                                   : ours;
    } else if (c_variant_of(node) != NULL) {
        copy->name = c_variant_of(node);
    }
    return copy;
}

static Node *take_operand(FlatExpression *flat) {
    const Node *item = flat->items.items[flat->next++];
    if (!item->in_c) {
        return regrouped(flat->arena, item);
    }
    Node *prefix = copy_of(flat->arena, item);
    prefix->left = take_operand(flat);
    return prefix;
}

static Node *take_above(FlatExpression *flat, int rank) {
    Node *left = take_operand(flat);
    while (flat->next < flat->items.count && c_rank(flat->items.items[flat->next]) > rank) {
        const Node *item = flat->items.items[flat->next++];
        Node *joined = copy_of(flat->arena, item);
        joined->left = left;
        joined->right = take_above(flat, c_rank(item));
        left = joined;
    }
    return left;
}

static Node *regrouped(Arena *arena, const Node *node) {
    if (node->in_c) {
        FlatExpression flat = {.arena = arena};
        lay_out(&flat, node);
        return take_above(&flat, 0);
    }
    Node *copy = copy_of(arena, node);
    Node **link = &copy->left;
    for (const Node *child = node->left; child != NULL; child = child->next) {
        *link = regrouped(arena, child);
        link = &(*link)->next;
    }
    copy->right = node->right != NULL ? regrouped(arena, node->right) : NULL;
    return copy;
}

void precedence_add_c_variant(Assembler *as, const Name *name, UserFunction *function) {
    if (differs_in_c(function->body)) {
        UserFunction *in_c = arena_copy(as->arena, function, sizeof *function);
        in_c->body = regrouped(as->arena, function->body);
        function->as_in_c = ARENA_NEW(as->arena, Name);
        *function->as_in_c = (Name){.text = name->text, .function = in_c};
    }
}

typedef struct {
    Assembler *as;
    bool sampled;
} Sampling;

static Value resolve_with_samples(Evaluator *evaluator, const Expr *expr) {
    Sampling *sampling = evaluator->context;
    Evaluator *real = &sampling->as->values.evaluator;
    Value value = real->resolve(real, expr);
    if (value.kind != VALUE_RELATIVE && value.kind != VALUE_UNKNOWN) {
        return value;
    }
    sampling->sampled = true;
    return value_number(SAMPLE_ADDRESS +
                        (value.kind == VALUE_RELATIVE ? value.number & ADDRESS_MAX : 0));
}

static void compare(Assembler *as, GroupingPair pair) {
    Sampling sampling = {as, false};
    Evaluator evaluator = {
        .arena = as->scratch, .resolve = resolve_with_samples, .context = &sampling};
    Value ours = expr_evaluate_number(&evaluator, pair.ours);
    Value in_c = expr_evaluate_number(&evaluator, pair.in_c);
    if (ours.kind != VALUE_NUMBER || in_c.kind != VALUE_NUMBER || ours.number == in_c.number) {
        return;
    }
    Buffer text = {.arena = as->scratch};
    if (sampling.sampled) {
        buffer_format(&text, "with %s for what only the linker knows, ",
                      ADDRESS_ARG(SAMPLE_ADDRESS));
    }
    buffer_string(&text, "this is ");
    expr_print_value(&text, ours);
    buffer_string(&text, ", but C would make it ");
    expr_print_value(&text, in_c);
    diag_warning(as->diag, WARNING_PRECEDENCE, report_place(as, pair.span), "%s",
                 buffer_terminate(&text));
    diag_note(
        as->diag,
        "as in AS, << >> & | bind tighter than * and +, and ^ is a power (! is exclusive or); "
        "parentheses say what is meant");
}

void precedence_check(Assembler *as, const Node *node, OperandValue operand) {
    if (!differs_in_c(node)) {
        return;
    }
    // Whatever is wrong with the operand has been said once.
    DiagMark mark = diag_mark(as->diag);
    bool aborted = as->aborted;
    TextTraits traits;
    GroupingPair pair = {operand.expr,
                         expression_build(as, regrouped(as->scratch, node), true, &traits),
                         operand.span};
    if (as->aborted == aborted) {
        diag_rewind(as->diag, mark);
    }
    if (operand.value.kind != VALUE_UNKNOWN) {
        compare(as, pair);
    } else {
        pair = (GroupingPair){values_keep(as, pair.ours), values_keep(as, pair.in_c), pair.span};
        VEC_PUSH(as->arena, &as->values.grouping_pairs, pair);
    }
}

void precedence_finish(Assembler *as) {
    for (uint32_t i = 0; i < as->values.grouping_pairs.count; i++) {
        compare(as, as->values.grouping_pairs.items[i]);
    }
}

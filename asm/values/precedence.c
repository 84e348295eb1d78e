// AS ranks its operators unlike C, and a programmer who thinks in C gets a wrong value in silence.
// So an expression is also grouped as C would group it, and the two values are compared.
//
//     1+2<<3      our tree:   1+(2<<3), which is 17
//                 flattened:  1  +  2  <<  3
//                 C's tree:   (1+2)<<3, which is 24: a warning
//
// Parentheses, function calls and the operators that C lacks stay as they are, so each stretch of
// C's operators between them is flattened, and grouped again by precedence climbing. A first, quick
// walk tells whether C's tree would differ at all, which it seldom does.
#include "asm/values/precedence.h"

#include <assert.h>

#include "asm/state/report.h"
#include "asm/values/expression.h"
#include "asm/values/values.h"

// What an address that only the linker knows is taken to be, to see whether the grouping matters.
// Its bytes differ, and each has both ones and zeros.
enum { SAMPLE_ADDRESS = 0x5A3C };

// Above every binary operator: the rank of a prefix, and of whatever is an operand to C.
enum { PREFIX_RANK = 11 };

// A higher rank binds tighter. Our power sign ^ is C's exclusive or.
static int c_rank(const Node *node) {
    static const uint8_t ranks[] = {
        [EXPR_MULTIPLY] = 10,     [EXPR_DIVIDE] = 10,    [EXPR_DIVIDE_16] = 10,
        [EXPR_REMAINDER] = 10,    [EXPR_ADD] = 9,        [EXPR_JOIN] = 9,
        [EXPR_SUBTRACT] = 9,      [EXPR_SHIFT_LEFT] = 8, [EXPR_SHIFT_RIGHT] = 8,
        [EXPR_LESS] = 7,          [EXPR_LESS_EQUAL] = 7, [EXPR_GREATER] = 7,
        [EXPR_GREATER_EQUAL] = 7, [EXPR_EQUAL] = 6,      [EXPR_NOT_EQUAL] = 6,
        [EXPR_AND] = 5,           [EXPR_POWER] = 4,      [EXPR_OR] = 3,
        [EXPR_LOGICAL_AND] = 2,   [EXPR_LOGICAL_OR] = 1};
    if (!node->in_c || node->right == NULL) {
        return PREFIX_RANK;
    }
    assert(node->operation < COUNT_OF(ranks) && ranks[node->operation] != 0);
    return ranks[node->operation];
}

static Name *c_variant_of(const Node *node) {
    return node->kind == NODE_CALL && node->name->function != NULL ? node->name->function->as_in_c
                                                                   : NULL;
}

// Whether C, which groups to the left, would give this operator other operands or another meaning.
static bool operator_differs(const Node *node) {
    return node->operation == EXPR_POWER || c_rank(node->left) < c_rank(node) ||
           (node->right != NULL && c_rank(node->right) <= c_rank(node));
}

static bool differs_in_c(const Node *node) {
    if (c_variant_of(node) != NULL || (node->in_c && operator_differs(node))) {
        return true;
    }
    for (const Node *child = node->left; child != NULL; child = child->next) {
        if (differs_in_c(child)) {
            return true;
        }
    }
    return node->right != NULL && differs_in_c(node->right);
}

// ---- Grouping as C does

// Operators and operands in the order written.
typedef struct {
    Arena *arena;
    VEC(const Node *) items;
    uint32_t next;
} FlatExpression;

static Node *regrouped(Arena *arena, const Node *node);

static void flatten(FlatExpression *flat, const Node *node) {
    if (node->in_c && node->right != NULL) {
        flatten(flat, node->left);
    }
    VEC_PUSH(flat->arena, &flat->items, node);
    if (node->in_c) {
        flatten(flat, node->right != NULL ? node->right : node->left);
    }
}

static Node *copy_as_in_c(Arena *arena, const Node *node) {
    Node *copy = arena_copy(arena, node, sizeof *node);
    copy->next = NULL;
    if (node->in_c && node->operation == EXPR_POWER) {
        copy->operation = EXPR_XOR;
    } else if (node->in_c && node->operation == EXPR_DIVIDE_16) {
        copy->operation = EXPR_DIVIDE;
    } else if (c_variant_of(node) != NULL) {
        copy->name = c_variant_of(node);
    }
    return copy;
}

// Takes an operand with the prefixes before it.
static Node *take_operand(FlatExpression *flat) {
    assert(flat->next < flat->items.count);
    const Node *item = flat->items.items[flat->next++];
    if (!item->in_c) {
        return regrouped(flat->arena, item);
    }
    Node *prefix = copy_as_in_c(flat->arena, item);
    prefix->left = take_operand(flat);
    return prefix;
}

// Takes operands for as long as the operators between them rank above `rank`.
static Node *take_above(FlatExpression *flat, int rank) {
    Node *left = take_operand(flat);
    while (flat->next < flat->items.count && c_rank(flat->items.items[flat->next]) > rank) {
        const Node *item = flat->items.items[flat->next++];
        Node *joined = copy_as_in_c(flat->arena, item);
        joined->left = left;
        joined->right = take_above(flat, c_rank(item));
        left = joined;
    }
    return left;
}

static Node *regrouped(Arena *arena, const Node *node) {
    if (node->in_c) {
        FlatExpression flat = {.arena = arena};
        flatten(&flat, node);
        return take_above(&flat, 0);
    }
    Node *copy = copy_as_in_c(arena, node);
    Node **link = &copy->left;
    for (const Node *child = node->left; child != NULL; child = child->next) {
        *link = regrouped(arena, child);
        link = &(*link)->next;
    }
    copy->right = node->right != NULL ? regrouped(arena, node->right) : NULL;
    return copy;
}

// The variant has a Name of its own, which is not interned, so that a call in C's tree can name it.
void precedence_add_c_variant(Assembler *as, const Name *name, UserFunction *function) {
    if (differs_in_c(function->body)) {
        UserFunction *in_c = arena_copy(as->arena, function, sizeof *function);
        in_c->body = regrouped(as->arena, function->body);
        function->as_in_c = ARENA_NEW(as->arena, Name);
        *function->as_in_c = (Name){.text = name->text, .function = in_c};
    }
}

// ---- Comparing the values

typedef struct {
    Assembler *as;
    bool sampled; // SAMPLE_ADDRESS has stood in for a value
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
    // Whatever is wrong with the operand has been said once. So the messages about C's tree are
    // taken back, unless it has passed a quota.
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

// Describing operands.
#include "asm/encode/shapes.h"

static bool is_h(Register name) {
    return name == REG_H || name == REG_HL;
}

static bool can_index(Register name) {
    return is_h(name) || name == REG_D || name == REG_DE;
}

static bool is_sum(const Node *node) {
    return node->kind == NODE_OPERATOR &&
           (node->operation == EXPR_ADD || node->operation == EXPR_JOIN);
}

// The sum or difference that an expression such as `H+x-1 AND 7` starts with, or NULL.
static const Node *first_sum(const Node *node) {
    while (node->kind == NODE_OPERATOR && node->right != NULL &&
           node->left->kind == NODE_OPERATOR) {
        node = node->left;
    }
    bool subtracts = node->kind == NODE_OPERATOR && node->operation == EXPR_SUBTRACT;
    return is_sum(node) || subtracts ? node : NULL;
}

static Step index_step(Register pointer, const Node *index) {
    Register name = is_h(pointer) ? shapes_register(index) : REG_NONE;
    return name == REG_A    ? STEP_PLUS_A
           : name == REG_B  ? STEP_PLUS_B
           : name == REG_EA ? STEP_PLUS_EA
                            : STEP_PLUS_BYTE;
}

bool shapes_has_pointer_first(const Node *node) {
    const Node *sum = first_sum(node);
    return sum != NULL && can_index(shapes_register(sum->left));
}

static void describe_sum(const Node *node, IsaOperand *shape) {
    if (shapes_has_pointer_first(node)) {
        shape->name = shapes_register(first_sum(node)->left);
        shape->step = first_sum(node) == node && is_sum(node) ? index_step(shape->name, node->right)
                                                              : STEP_PLUS_BYTE;
    } else if (is_sum(node) && can_index(shapes_register(node->right))) {
        shape->name = shapes_register(node->right);
        shape->step = index_step(shape->name, node->left);
    }
}

const Node *shapes_displacement(Arena *arena, const Node *node) {
    if (!shapes_has_pointer_first(node)) {
        return node->left;
    }
    const Node *sum = first_sum(node);
    if (sum == node && is_sum(node)) {
        return node->right;
    }
    Node *copy = arena_copy(arena, node, sizeof *node);
    Node *last = copy;
    for (; node != sum->left; node = node->left) {
        last = last->left = arena_copy(arena, node->left, sizeof *node);
    }
    *last = (Node){.kind = NODE_NUMBER, .at = last->at};
    return copy;
}

static void describe_tree(const Node *node, InstructionOperands *operands, uint32_t index) {
    IsaOperand shape = {.keep_long = node->kind == NODE_LONG, .is_value = true};
    node = shape.keep_long ? node->left : node;
    operands->values[index] = node;
    int64_t signs = 0;
    for (;
         (node->kind == NODE_GROUP && !shape.bracketed) || (node->kind == NODE_STEP && signs == 0);
         node = node->left) {
        shape.bracketed = shape.bracketed || node->kind == NODE_GROUP;
        signs = node->kind == NODE_STEP ? node->number : signs;
    }
    if (signs == 0) {
        shape.name = shapes_register(node);
        describe_sum(node, &shape);
    } else if (signs >= -1 && signs <= 2 && shapes_register(node) != REG_NONE) {
        shape.name = shapes_register(node);
        shape.step = signs < 0 ? STEP_DOWN : signs == 1 ? STEP_UP : STEP_UP_TWICE;
        shape.is_value = false;
    }
    shape.bracketed = shape.bracketed && shape.name != REG_NONE;
    shapes_set(operands, index, shape);
    operands->displacements[index] = node;
}

static inline void describe(const Node *node, InstructionOperands *operands, uint32_t index) {
    if (node->left != NULL) {
        describe_tree(node, operands, index);
    } else {
        shapes_set(operands, index, (IsaOperand){.name = shapes_register(node), .is_value = true});
        operands->values[index] = node;
    }
}

bool shapes_describe(const NodeList *list, InstructionOperands *operands) {
    operands->count = list->count;
    operands->keys[0] = operands->keys[1] = 0;
    if (list->count > 0) {
        describe(list->first, operands, 0);
    }
    if (list->count > 1) {
        describe(list->last, operands, 1);
    }
    return list->count <= ISA_MAX_OPERANDS;
}

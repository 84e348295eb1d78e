// Each operand is described to the instruction table in every way that it can be read, and the
// table picks the form. Its answers are cached, since a program uses few forms many times.
#include "asm/encode/instruction.h"

#include <string.h>

#include "asm/state/assembler.h"

typedef struct {
    IsaOperand shapes[ISA_MAX_OPERANDS];
    const Node *values[ISA_MAX_OPERANDS];        // each as an expression
    const Node *displacements[ISA_MAX_OPERANDS]; // for STEP_PLUS_BYTE, the whole sum
    uint16_t keys[ISA_MAX_OPERANDS];             // each shape as a number; 0 for none
    uint32_t count;
} InstructionOperands;

static inline void set_shape(InstructionOperands *operands, uint32_t index, IsaOperand shape) {
    unsigned flags = (unsigned)(shape.bracketed << 2 | shape.is_value << 1 | shape.keep_long);
    operands->shapes[index] = shape;
    operands->keys[index] = (uint16_t)(shape.name << 8 | shape.step << 4 | flags << 1 | 1U);
}

static Register register_of(const Node *node) {
    return node->kind == NODE_NAME ? node->name->register_name : REG_NONE;
}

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
    Register name = is_h(pointer) ? register_of(index) : REG_NONE;
    return name == REG_A    ? STEP_PLUS_A
           : name == REG_B  ? STEP_PLUS_B
           : name == REG_EA ? STEP_PLUS_EA
                            : STEP_PLUS_BYTE;
}

static bool has_pointer_first(const Node *node) {
    const Node *sum = first_sum(node);
    return sum != NULL && can_index(register_of(sum->left));
}

static void describe_sum(const Node *node, IsaOperand *shape) {
    if (has_pointer_first(node)) {
        shape->name = register_of(first_sum(node)->left);
        shape->step = first_sum(node) == node && is_sum(node) ? index_step(shape->name, node->right)
                                                              : STEP_PLUS_BYTE;
    } else if (is_sum(node) && can_index(register_of(node->right))) {
        shape->name = register_of(node->right);
        shape->step = index_step(shape->name, node->left);
    }
}

// The sum without its pointer. One that starts with the pointer is copied down to it.
static const Node *displacement_of(Arena *arena, const Node *node) {
    if (!has_pointer_first(node)) {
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
        shape.name = register_of(node);
        describe_sum(node, &shape);
    } else if (signs >= -1 && signs <= 2 && register_of(node) != REG_NONE) {
        shape.name = register_of(node);
        shape.step = signs < 0 ? STEP_DOWN : signs == 1 ? STEP_UP : STEP_UP_TWICE;
        shape.is_value = false;
    }
    shape.bracketed = shape.bracketed && shape.name != REG_NONE;
    set_shape(operands, index, shape);
    operands->displacements[index] = node;
}

static inline void describe(const Node *node, InstructionOperands *operands, uint32_t index) {
    if (node->left != NULL) {
        describe_tree(node, operands, index);
    } else {
        set_shape(operands, index, (IsaOperand){.name = register_of(node), .is_value = true});
        operands->values[index] = node;
    }
}

static inline bool describe_all(const NodeList *list, InstructionOperands *operands) {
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

// The encoding lasts until the next call.
static inline const IsaEncoding *match(Assembler *as, Mnemonic mnemonic,
                                       const InstructionOperands *operands) {
    uint64_t key =
        (uint64_t)operands->keys[1] << 32 | (uint64_t)operands->keys[0] << 16 | (mnemonic + 1U);
    CachedForm *entry =
        &as->instructions.form_cache[key * UINT64_C(0x9E3779B97F4A7C15) >> (64 - FORM_CACHE_BITS)];
    if (entry->key != key || entry->part != as->module->part) {
        entry->part = as->module->part;
        bool found =
            isa_encode(entry->part, mnemonic, operands->shapes, operands->count, &entry->encoding);
        entry->key = found ? key : 0;
    }
    return entry->key == key ? &entry->encoding : NULL;
}

bool instruction_takes(Assembler *as, Mnemonic mnemonic, NodeList list) {
    InstructionOperands operands;
    return as->module->part == NULL ||
           (describe_all(&list, &operands) && match(as, mnemonic, &operands) != NULL);
}

static void refuse(Assembler *as, Span span, Mnemonic mnemonic, const IsaOperand *shapes,
                   uint32_t count) {
    const Part *part = as->module->part;
    const char *name = isa_mnemonic_name(mnemonic);
    if (!isa_has(part, mnemonic)) {
        report_error(as, span, "the %s has no instruction %s", part->name, name);
    } else if (count == 0) {
        report_error(as, span, "%s needs an operand", name);
    } else {
        report_error(as, span, "%s does not take '%.*s' on the %s", name,
                     TEXT_ARG(report_text(as, span)), part->name);
    }
    if (!diag_full(as->diag)) {
        isa_explain(part, mnemonic, shapes, count, as->diag);
    }
}

static Span span_of_operands(const Assembler *as, NodeList list) {
    Columns last = list.last->at;
    return (Span){as->line, list.first->at.column,
                  (uint16_t)(last.column + last.length - list.first->at.column)};
}

static void note_register_as_symbol(Assembler *as, Mnemonic mnemonic, const ParsedLine *line,
                                    const InstructionOperands *operands, const Node *value) {
    while (value->kind == NODE_GROUP ||
           (value->kind == NODE_OPERATOR && has_pointer_first(value))) {
        value = value->left;
    }
    if (register_of(value) == REG_NONE || symbols_is_defined(as, value->name)) {
        return;
    }
    RegisterAsSymbol use = {symbols_find(as, value->name),
                            span_of_operands(as, line->operands),
                            mnemonic,
                            {{0}},
                            operands->count};
    memcpy(use.operands, operands->shapes, operands->count * sizeof(IsaOperand));
    for (uint32_t i = 0; i < use.count; i++) {
        IsaOperand *shape = &use.operands[i];
        shape->is_value = shape->name == REG_NONE;
        shape->name = shape->step == STEP_PLUS_BYTE ? REG_NONE : shape->name;
    }
    VEC_PUSH(as->arena, &as->instructions.registers_as_symbols, use);
}

static bool is_zero(Value value) {
    return value.kind == VALUE_NUMBER && !value.derived && value.number == 0;
}

static bool wants_short_form(Assembler *as, OperandValue *displacement) {
    values_to_number(as, displacement);
    if (displacement->value.kind != VALUE_UNKNOWN) {
        return is_zero(displacement->value);
    }
    Hints *hints = as->hints;
    uint32_t index = as->instructions.displacements.count;
    OpenDisplacement open = {values_keep(as, displacement->expr), displacement->span};
    VEC_PUSH(as->arena, &as->instructions.displacements, open);
    if (index == hints->displacements.count) {
        VEC_PUSH(hints->arena, &hints->displacements, DISPLACEMENT_LONG);
    }
    return hints->displacements.items[index] == DISPLACEMENT_SHORT;
}

static inline void emit_encoding(Assembler *as, Mnemonic mnemonic, const IsaEncoding *encoding,
                                 const OperandValue *fields, uint32_t count) {
    uint32_t offset = as->emitter.section->size;
    uint8_t *bytes = emit_bytes(as, STATEMENT_CODE, encoding->size);
    if (bytes == NULL) {
        return;
    }
    memcpy(bytes, encoding->bytes, ISA_MAX_SIZE);
    hazards_note_instruction(as, mnemonic, &encoding->effect);
    for (uint32_t i = 0; i < count; i++) {
        if (encoding->slots[i].field != FIELD_NONE) {
            emit_field(as, encoding->slots[i].field, offset + encoding->slots[i].offset,
                       &fields[i]);
        }
    }
}

// Reads the operands that the form takes as values, and returns the form to use.
static const IsaEncoding *read_fields(Assembler *as, Mnemonic mnemonic, const ParsedLine *line,
                                      InstructionOperands *operands, const IsaEncoding *encoding,
                                      OperandValue *fields) {
    for (uint32_t i = 0; encoding != NULL && i < operands->count; i++) {
        Field field = encoding->slots[i].field;
        if (field == FIELD_NONE) {
            continue;
        }
        const Node *value = field == FIELD_DISPLACEMENT
                                ? displacement_of(as->scratch, operands->displacements[i])
                                : operands->values[i];
        values_read_into(as, value, &fields[i]);
        if (fields[i].value.kind == VALUE_UNKNOWN && operands->shapes[i].name != REG_NONE) {
            note_register_as_symbol(as, mnemonic, line, operands, value);
        }
        if (field == FIELD_DISPLACEMENT && !operands->shapes[i].keep_long &&
            wants_short_form(as, &fields[i])) {
            IsaOperand sum = operands->shapes[i];
            set_shape(operands, i, (IsaOperand){.name = sum.name, .bracketed = sum.bracketed});
            encoding = match(as, mnemonic, operands);
        }
    }
    return encoding;
}

// Everyone knows that B is a register, but not that MM and CR0 are. So only a special register is
// noted, and only if the instruction would take an address in its place.
static void note_special_register(Assembler *as, Mnemonic mnemonic,
                                  const InstructionOperands *operands, uint32_t index) {
    const Node *node = operands->values[index];
    IsaOperand shapes[ISA_MAX_OPERANDS];
    IsaEncoding unused;
    memcpy(shapes, operands->shapes, operands->count * sizeof(IsaOperand));
    shapes[index] = (IsaOperand){.is_value = true};
    if (node->kind == NODE_NAME &&
        isa_encode(as->module->part, mnemonic, shapes, operands->count, &unused)) {
        register_names_note(as, node->name, span_of(as, node->at), REGISTER_NAME_IN_INSTRUCTION);
    }
}

void instruction_assemble(Assembler *as, Mnemonic mnemonic, ParsedLine *line) {
    Span name = span_of_text(as, line->operation.text);
    if (!report_require_part(as, name) || !line_parse_operands(as, line)) {
        return;
    }
    InstructionOperands operands;
    OperandValue fields[ISA_MAX_OPERANDS];
    const IsaEncoding *encoding =
        describe_all(&line->operands, &operands) ? match(as, mnemonic, &operands) : NULL;
    encoding = read_fields(as, mnemonic, line, &operands, encoding, fields);
    if (encoding != NULL) {
        emit_encoding(as, mnemonic, encoding, fields, operands.count);
        for (uint32_t i = 0; i < operands.count; i++) {
            if (isa_is_special_register(operands.shapes[i].name) &&
                encoding->slots[i].field == FIELD_NONE) {
                note_special_register(as, mnemonic, &operands, i);
            }
        }
    } else {
        bool blames_name = operands.count == 0 || !isa_has(as->module->part, mnemonic);
        refuse(as, blames_name ? name : span_of_operands(as, line->operands), mnemonic,
               operands.shapes, operands.count);
    }
}

void instruction_emit_to(Assembler *as, Mnemonic mnemonic, OperandValue target) {
    InstructionOperands operands = {.count = 1};
    set_shape(&operands, 0, (IsaOperand){.is_value = true});
    emit_encoding(as, mnemonic, match(as, mnemonic, &operands), &target, 1);
}

void instruction_report_registers_as_symbols(Assembler *as) {
    for (uint32_t i = 0; i < as->instructions.registers_as_symbols.count; i++) {
        const RegisterAsSymbol *use = &as->instructions.registers_as_symbols.items[i];
        SymbolDefinition *symbol = symbols_get(as, scopes_meaning(as, use->symbol));
        // One that has failed without a definition has done so here, for an earlier line.
        if (symbol->state == STATE_UNDEFINED ||
            (symbol->value.kind == VALUE_FAULT && symbol->span.length == 0)) {
            refuse(as, use->span, use->mnemonic, use->operands, use->count);
            diag_note(as->diag, "and no symbol is named '%.*s'", TEXT_ARG(symbol->name->text));
            symbol->state = STATE_RESOLVED;
            symbol->value.kind = VALUE_FAULT;
        }
    }
}

// The long form is tried first, as the likelier. One that is 0 only while it is long stays long.
void instruction_check_displacements(Assembler *as) {
    for (uint32_t i = 0; i < as->instructions.displacements.count; i++) {
        OpenDisplacement open = as->instructions.displacements.items[i];
        uint8_t *form = &as->hints->displacements.items[i];
        bool zero = is_zero(values_evaluate_quietly(as, open.value));
        if (zero ? *form == DISPLACEMENT_LONG : *form == DISPLACEMENT_SHORT) {
            *form = zero ? DISPLACEMENT_SHORT : DISPLACEMENT_LONG_FOR_GOOD;
            as->wrong_guess = open.span;
        }
    }
}

// The directives that define names.
#include "asm/directives/table.h"
#include "asm/source/arguments.h"

static OperandValue read_part(Assembler *as, Text part) {
    const Node *node = line_parse_part(as, part);
    return node != NULL ? values_read(as, node) : values_failed(span_of_text(as, part));
}

// The name is defined even if its value is wrong, so that its uses add no errors of their own.
void directive_equ(Assembler *as, const Directive *directive, ParsedLine *line) {
    Span span = span_of_text(as, line->label.text);
    Name *name = line_label_name(as, line);
    OperandValue operand =
        read_part(as, text_between(line->rest, as->text.chars + as->text.length));
    if (as->emitter.line_of_here == as->line) {
        hazards_note_label(as);
    }
    if (line->label.colons == 2) {
        symbols_declare_public(as, name, span);
    }
    symbols_define_value(as, name, span, operand, directive->variant);
}

static OperandValue one_more(Assembler *as, uint32_t symbol, Span span) {
    static const Expr one = {.kind = EXPR_NUMBER, .number = 1};
    const Expr *previous =
        values_of_expr(as, (Expr){.kind = EXPR_SYMBOL, .symbol = symbol}, span).expr;
    return values_of_expr(as, (Expr){.kind = EXPR_ADD, .left = previous, .right = &one}, span);
}

void directive_enum(Assembler *as, const Directive *directive, ParsedLine *line) {
    Texts parts = {0};
    uint32_t symbol = 0;
    bool split = arguments_split_names(as, line_operand_text(as, line), &parts);
    if (split && parts.count == 0) {
        arguments_check_name(as, line_operand_text(as, line), directive->name);
    }
    for (uint32_t i = 0; split && i < parts.count; i++) {
        Text name = parts.items[i];
        Text value;
        bool assigned = arguments_assignment(parts.items[i], &name, &value);
        if (arguments_check_name(as, name, directive->name)) {
            Span span = span_of_text(as, name);
            OperandValue operand = assigned ? read_part(as, value)
                                   : i == 0 ? values_of_expr(as, (Expr){.kind = EXPR_NUMBER}, span)
                                            : one_more(as, symbol, span);
            symbol = symbols_define_value(as, names_intern(&as->names, name), span, operand, false);
        }
    }
}

static Node *copy_list(Assembler *as, const Node *list) {
    Node *first = NULL;
    for (Node **link = &first; list != NULL; list = list->next) {
        Node *copy = *link = arena_copy(as->arena, list, sizeof *list);
        quota_spend(as, QUOTA_DEFERRED, 2);
        copy->left = copy_list(as, list->left);
        copy->right = copy_list(as, list->right);
        if (list->kind == NODE_STRING) {
            copy->text.chars = arena_copy(as->arena, list->text.chars, list->text.length);
        }
        link = &copy->next;
    }
    return first;
}

void directive_function(Assembler *as, const Directive *directive, ParsedLine *line) {
    Name *name = line_label_name(as, line);
    Span span = span_of_text(as, line->label.text);
    if (name->function != NULL) {
        report_error(as, span, "'%.*s' is already a FUNCTION", TEXT_ARG(line->label.text));
        diag_note_at(as->diag, report_place(as, name->function->defined),
                     "it was first defined here");
        return;
    }
    for (const Node *node = line->operands.first; node != line->operands.last; node = node->next) {
        if (!arguments_check_name(as, report_text(as, span_of(as, node->at)), directive->name) ||
            node->kind != NODE_NAME) {
            return;
        }
    }
    UserFunction *function = ARENA_NEW(as->arena, UserFunction);
    *function = (UserFunction){copy_list(as, line->operands.first), line->operands.count - 1,
                               copy_list(as, line->operands.last), span, NULL};
    precedence_add_c_variant(as, name, function);
    name->function = function;
}

void directive_struct(Assembler *as, const Directive *directive, ParsedLine *line) {
    (void)directive;
    Macro *structure = ARENA_NEW(as->arena, Macro);
    structure->name = text_string(as->arena, line->label.text);
    structure->defined = span_of_text(as, line->label.text);
    as->emitter.structure = structure;
}

void directive_endstruct(Assembler *as, const Directive *directive, ParsedLine *line) {
    Macro *structure = as->emitter.structure;
    if (structure == NULL) {
        report_error(as, line_operation_span(as, line), "%s has no STRUCT before it",
                     directive->name);
        return;
    }
    Name *name = names_intern(&as->names, text_of(structure->name));
    if (line->label.kind == WORD_NAME && line_label_name(as, line) != name) {
        report_error(as, span_of_text(as, line->label.text), "the open STRUCT is '%s', not '%.*s'",
                     structure->name, TEXT_ARG(line->label.text));
    }
    if (directives_can_define_operation(as, name, structure->defined)) {
        emit_define_member(as, TEXT("len"), line_operation_span(as, line), 0);
        structure->members.count--; // the length belongs to the type, not to each instance
        name->macro = structure;
    }
    as->emitter.structure = NULL;
}

void structures_finish(Assembler *as) {
    const Macro *structure = as->emitter.structure;
    if (structure != NULL) {
        report_error(as, structure->defined, "the STRUCT '%s' has no ENDSTRUCT", structure->name);
        as->emitter.structure = NULL;
        as->lines_lost = true;
    }
}

void structures_reserve(Assembler *as, const Macro *structure, const ParsedLine *line) {
    Text operands = line_operand_text(as, line);
    if (operands.length > 0) {
        report_error(as, span_of_text(as, operands),
                     "a STRUCT only reserves space, and takes no operands");
    }
    if (line->label.kind == WORD_NAME) {
        Text parent = as->symbols.local_labels.parent;
        Text prefix = text_of(text_format(as->scratch, "%.*s_", TEXT_ARG(line->label.text)));
        for (uint32_t i = 0; i < structure->members.count && !as->ended; i++) {
            StructMember member = structure->members.items[i];
            Name *name = names_compose(&as->names, as->scratch, prefix, member.name);
            quota_spend(as, QUOTA_TEXT, name->text.length);
            symbols_define_label(as, name, span_of_text(as, line->label.text), member.offset);
        }
        as->symbols.local_labels.parent = parent;
    }
    emit_reserve(as, structure->size);
}

static void declare_each(Assembler *as, const Directive *directive, const ParsedLine *line,
                         void (*declare)(Assembler *, Name *, Span)) {
    Texts parts = {0};
    if (arguments_split_names(as, line_operand_text(as, line), &parts) && parts.count == 0) {
        arguments_check_name(as, line_operand_text(as, line), directive->name);
    }
    for (uint32_t i = 0; i < parts.count; i++) {
        if (arguments_check_name(as, parts.items[i], directive->name)) {
            declare(as, names_intern(&as->names, parts.items[i]), span_of_text(as, parts.items[i]));
        }
    }
}

void directive_public(Assembler *as, const Directive *directive, ParsedLine *line) {
    declare_each(as, directive, line, symbols_declare_public);
}

void directive_extrn(Assembler *as, const Directive *directive, ParsedLine *line) {
    declare_each(as, directive, line, symbols_declare_external);
}

// The directives that define names.
#include "asm/directives/handlers.h"
#include "asm/source/arguments.h"
#include "asm/state/assembler.h"
#include "asm/state/line.h"
#include "asm/state/quota.h"
#include "asm/state/report.h"
#include "asm/syntax/names.h"
#include "asm/values/hazards.h"
#include "asm/values/precedence.h"
#include "asm/values/symbols.h"
#include "asm/values/values.h"

static OperandValue read_part(Assembler *as, Text part) {
    const Node *node = line_parse_part(as, part);
    return node != NULL ? values_read(as, node) : values_failed(span_of_text(as, part));
}

// The name is defined even if its value is wrong, so that its uses add no errors of their own.
static void define_value(Assembler *as, const ParsedLine *line, bool is_variable) {
    Span span = span_of_text(as, line->label.text);
    Name *name = line_label_name(as, line);
    OperandValue operand = read_part(as, line_rest(as, line));
    if (as->emitter.line_of_here == as->line) {
        hazards_note_label(as);
    }
    if (line->label.colons == 2) {
        symbols_declare_public(as, name, span);
    }
    symbols_define_value(as, name, span, operand, is_variable);
}

void directive_equ(Assembler *as, const Directive *directive, ParsedLine *line) {
    (void)directive;
    define_value(as, line, false);
}

void directive_set(Assembler *as, const Directive *directive, ParsedLine *line) {
    (void)directive;
    define_value(as, line, true);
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
                                   : i == 0 ? values_of_number(as, 0, span)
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

// The directives that choose which lines are read, and those with which a source speaks.
#include <inttypes.h>

#include "asm/directives/table.h"
#include "asm/source/arguments.h"
#include "asm/values/constant_conditions.h"

void directive_include(Assembler *as, const Directive *directive, ParsedLine *line) {
    // A path's backslashes are not escapes.
    Text operand = lexer_code(line->rest, QUOTING_PLAIN);
    if (operand.length == 0) {
        report_error(as, line_operation_span(as, line), "%s needs the name of a file",
                     directive->name);
        return;
    }
    IncludedFile *file = include_find(as, operand);
    if (file == NULL) {
        as->lines_lost = true;
        return;
    }
    if (file->lines.chars == NULL) {
        file->lines = reader_prepare(as->hints->arena, file->bytes);
    }
    reader_push_file(as, file->name, file->lines, span_of_text(as, operand));
}

void directive_end(Assembler *as, const Directive *directive, ParsedLine *line) {
    (void)directive;
    if (line->operands.count > 0) {
        OperandValue entry = values_read(as, line->operands.first);
        as->module->entry = values_keep(as, entry.expr);
        as->module->entry_span = entry.span;
    }
    as->ended = true;
}

static void open_condition(Assembler *as, const ParsedLine *line, BranchState branch) {
    Span span = line_operation_span(as, line);
    if (as->conditions.count == LIMIT_CONDITION_DEPTH) {
        report_fatal(as, span, "conditions are nested more than %d deep", LIMIT_CONDITION_DEPTH);
    }
    VEC_PUSH(as->arena, &as->conditions, (OpenCondition){branch, span, NO_INDEX});
}

void conditionals_open_failed(Assembler *as, const ParsedLine *line) {
    open_condition(as, line, BRANCH_DONE);
    as->lines_lost = true;
}

static BranchState judge(Assembler *as, const Directive *directive, const ParsedLine *line) {
    const Node *node =
        line_parse_part(as, text_between(line->rest, as->text.chars + as->text.length));
    OperandValue condition = node != NULL ? values_need_number(as, node, directive->name)
                                          : values_failed(span_of_line(as));
    if (condition.value.kind != VALUE_NUMBER) {
        as->lines_lost = true;
        return BRANCH_DONE;
    }
    constant_conditions_check_if(as, condition.expr, as->line);
    return condition.value.number != 0 ? BRANCH_TAKEN : BRANCH_WAITING;
}

void directive_if(Assembler *as, const Directive *directive, ParsedLine *line) {
    open_condition(as, line, judge(as, directive, line));
}

void directive_ifdef(Assembler *as, const Directive *directive, ParsedLine *line) {
    Text name = line_operand_text(as, line);
    if (!arguments_check_name(as, name, directive->name)) {
        conditionals_open_failed(as, line);
        return;
    }
    bool defined = symbols_is_defined(as, names_intern(&as->names, name));
    open_condition(as, line, defined == (directive->variant != 0) ? BRANCH_TAKEN : BRANCH_WAITING);
}

// The innermost condition, which must have been opened in this file or expansion.
static OpenCondition *open_here(Assembler *as, const Directive *directive, const ParsedLine *line) {
    if (as->conditions.count > reader_frame(as)->conditions) {
        return VEC_LAST(&as->conditions);
    }
    report_error(as, line_operation_span(as, line), "%s has no IF before it%s", directive->name,
                 as->conditions.count == 0        ? ""
                 : reader_frame(as)->body == NULL ? " in this file"
                                                  : " in this macro");
    return NULL;
}

static void refuse_operands(Assembler *as, const Directive *directive, Text operands) {
    report_error(as, span_of_text(as, operands), "%s takes no operand", directive->name);
    diag_note(as->diag, "%s",
              directive->role == ROLE_ELSE ? "a further condition is written ELSEIF"
                                           : "a comment starts with ';'");
}

void directive_else(Assembler *as, const Directive *directive, ParsedLine *line) {
    OpenCondition *condition = open_here(as, directive, line);
    Text operands = line_operand_text(as, line);
    bool has_test = directive->variant != 0 && operands.length > 0;
    if (condition == NULL) {
        return;
    }
    if (condition->else_line != NO_INDEX) {
        report_error(as, line_operation_span(as, line), "%s comes after the condition's ELSE",
                     directive->name);
        diag_note_at(as->diag, report_place(as, (Span){.line = condition->else_line}),
                     "the ELSE is here");
    } else if (!has_test && operands.length > 0) {
        refuse_operands(as, directive, operands);
    }
    condition->else_line = has_test ? condition->else_line : as->line;
    condition->branch = condition->branch != BRANCH_WAITING ? BRANCH_DONE
                        : has_test                          ? judge(as, directive, line)
                                                            : BRANCH_TAKEN;
}

void directive_endif(Assembler *as, const Directive *directive, ParsedLine *line) {
    if (open_here(as, directive, line) != NULL) {
        as->conditions.count--;
    }
    if (lexer_word(line->rest).kind != WORD_END) {
        refuse_operands(as, directive, line_operand_text(as, line));
    }
}

// The operands one after another; or the rest of the line, if that starts with no text or symbol.
static Text message_text(Assembler *as, ParsedLine *line) {
    Text written = line_operand_text(as, line);
    const char *name_end = lexer_name_end(written.chars);
    bool is_symbol =
        name_end > written.chars &&
        symbols_is_defined(as, names_intern(&as->names, text_between(written.chars, name_end))) &&
        lexer_word(name_end).kind != WORD_NAME;
    if ((!is_symbol && written.chars[0] != '"' && written.chars[0] != '\'') ||
        !line_parse_operands(as, line)) {
        return written;
    }
    Buffer text = {.arena = as->scratch};
    for (const Node *node = line->operands.first; node != NULL; node = node->next) {
        OperandValue operand = values_read_untranslated(as, node);
        if (operand.value.kind == VALUE_NUMBER) {
            buffer_format(&text, "%" PRId64, operand.value.number);
        } else if (operand.value.kind == VALUE_TEXT) {
            buffer_add(&text, operand.value.text);
        } else {
            buffer_add(&text, report_text(as, operand.span));
            undefined_note_valueless(as, operand);
        }
    }
    return buffer_text(&text);
}

void directive_message(Assembler *as, const Directive *directive, ParsedLine *line) {
    Text text = message_text(as, line);
    Span span = line_operation_span(as, line);
    text = text.length > 0 ? text : text_of(directive->name);
    if (directive->variant == MESSAGE_ERROR) {
        report_error(as, span, "%.*s", TEXT_ARG(text));
    } else if (directive->variant == MESSAGE_WARNING) {
        diag_warning(as->diag, WARNING_USER, report_place(as, span), "%.*s", TEXT_ARG(text));
    } else {
        Place place = report_place(as, span);
        diag_inform(as->diag,
                    (Place){.file = place.file,
                            .line = place.line,
                            .column = place.column,
                            .source = place.source,
                            .index = place.index},
                    "%.*s", TEXT_ARG(text));
    }
}

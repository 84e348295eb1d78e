// Conditional assembly. The open conditions are a stack, and a line is assembled only while the
// innermost is BRANCH_TAKEN.
//
//     IF      0       ; BRANCH_WAITING
//       IF    1       ;   BRANCH_DONE: an IF in skipped lines is only counted
//       ENDIF
//     ELSEIF  1       ; BRANCH_TAKEN
//     ELSE            ; BRANCH_DONE
//     ENDIF
#include "asm/directives/conditionals.h"

#include <assert.h>

#include "asm/directives/handlers.h"
#include "asm/source/arguments.h"
#include "asm/state/assembler.h"
#include "asm/state/directive.h"
#include "asm/state/line.h"
#include "asm/state/reader_stack.h"
#include "asm/state/report.h"
#include "asm/syntax/lexer.h"
#include "asm/syntax/limits.h"
#include "asm/syntax/names.h"
#include "asm/values/constant_conditions.h"
#include "asm/values/symbols.h"
#include "asm/values/values.h"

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

// Evaluates the condition of an IF or an ELSEIF. After an error, no branch is taken.
static BranchState judge(Assembler *as, const Directive *directive, const ParsedLine *line) {
    const Node *node = line_parse_part(as, line_rest(as, line));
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

static void open_if_defined(Assembler *as, const Directive *directive, const ParsedLine *line,
                            bool wanted) {
    Text name = line_operand_text(as, line);
    if (!arguments_check_name(as, name, directive->name)) {
        conditionals_open_failed(as, line);
        return;
    }
    bool defined = symbols_is_defined(as, names_intern(&as->names, name));
    open_condition(as, line, defined == wanted ? BRANCH_TAKEN : BRANCH_WAITING);
}

void directive_ifdef(Assembler *as, const Directive *directive, ParsedLine *line) {
    open_if_defined(as, directive, line, true);
}

void directive_ifndef(Assembler *as, const Directive *directive, ParsedLine *line) {
    open_if_defined(as, directive, line, false);
}

// The innermost condition, which must have been opened in this file or expansion.
static OpenCondition *open_here(Assembler *as, const Directive *directive, const ParsedLine *line) {
    if (as->conditions.count > reader_stack_top(&as->reader)->conditions) {
        return VEC_LAST(&as->conditions);
    }
    const char *where = "";
    if (as->conditions.count > 0) {
        where = reader_stack_in_expansion(&as->reader) ? " in this macro" : " in this file";
    }
    report_error(as, line_operation_span(as, line), "%s has no IF before it%s", directive->name,
                 where);
    return NULL;
}

static void refuse_operands(Assembler *as, const Directive *directive, Text operands) {
    report_error(as, span_of_text(as, operands), "%s takes no operand", directive->name);
    diag_note(as->diag, "%s",
              directive->role == NEST_ELSE ? "a further condition is written ELSEIF"
                                           : "a comment starts with ';'");
}

static void refuse_after_else(Assembler *as, const Directive *directive, const ParsedLine *line,
                              const OpenCondition *condition) {
    report_error(as, line_operation_span(as, line), "%s comes after the condition's ELSE",
                 directive->name);
    diag_note_at(as->diag, report_place(as, (Span){.line = condition->else_line}),
                 "the ELSE is here");
}

void directive_else(Assembler *as, const Directive *directive, ParsedLine *line) {
    OpenCondition *condition = open_here(as, directive, line);
    if (condition == NULL) {
        return;
    }
    Text operands = line_operand_text(as, line);
    if (condition->else_line != NO_INDEX) {
        refuse_after_else(as, directive, line, condition);
    } else if (operands.length > 0) {
        refuse_operands(as, directive, operands);
    }
    condition->else_line = as->line;
    condition->branch = condition->branch == BRANCH_WAITING ? BRANCH_TAKEN : BRANCH_DONE;
}

void directive_elseif(Assembler *as, const Directive *directive, ParsedLine *line) {
    // AS takes a bare ELSEIF for ELSE.
    if (line_operand_text(as, line).length == 0) {
        directive_else(as, directive, line);
        return;
    }
    OpenCondition *condition = open_here(as, directive, line);
    if (condition == NULL) {
        return;
    }
    if (condition->else_line != NO_INDEX) {
        refuse_after_else(as, directive, line, condition);
    }
    if (condition->branch == BRANCH_WAITING) {
        condition->branch = judge(as, directive, line);
    } else {
        condition->branch = BRANCH_DONE;
    }
}

void directive_endif(Assembler *as, const Directive *directive, ParsedLine *line) {
    if (open_here(as, directive, line) != NULL) {
        as->conditions.count--;
    }
    if (lexer_word(line->rest).kind != WORD_END) {
        refuse_operands(as, directive, line_operand_text(as, line));
    }
}

void conditionals_skip_line(Assembler *as, NestingRole role, ParsedLine *line) {
    if (role == NEST_IF) {
        open_condition(as, line, BRANCH_DONE);
    } else if (role == NEST_ELSE || role == NEST_END_IF) {
        assert(line->name->directive->flags & DIRECTIVE_OWN_OPERANDS); // so nothing is parsed
        line->name->directive->handler(as, line->name->directive, line);
    }
}

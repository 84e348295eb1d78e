// No word is reserved and a label needs no colon, so a line that starts with two operations' names
// has two readings. Each is tried without effect; if both hold, the first word is taken as a label,
// and the end of the source shows whether the other reading was possible, which is an error.
#include "asm/source/label_or_operation.h"

#include "asm/encode/instruction.h"
#include "asm/source/ambiguous_labels.h"
#include "asm/state/assembler.h"
#include "asm/state/directive.h"
#include "asm/state/line.h"
#include "asm/state/report.h"
#include "asm/syntax/lexer.h"
#include "asm/syntax/names.h"
#include "asm/syntax/operand_parser.h"
#include "common/base/invisible.h"

static bool takes_name(const Name *name) {
    return name != NULL && !names_is_user_operation(name) && name->directive != NULL &&
           (name->directive->flags & DIRECTIVE_TAKES_NAME);
}

// Whether the operation could take what follows it.
static bool could_take(Assembler *as, const Name *name, const char *rest) {
    const Directive *directive = !names_is_user_operation(name) ? name->directive : NULL;
    NodeList operands;
    OperandParser parser = line_parser_at(as, rest, &operands);
    if (directive != NULL && (directive->flags & DIRECTIVE_OWN_OPERANDS)) {
        return directive->fewest == 0 || lexer_word(rest).kind != WORD_END;
    }
    if (!parser_run(&parser)) {
        return false;
    }
    if (directive != NULL) {
        return operands.count >= directive->fewest && operands.count <= directive->most;
    }
    return names_is_user_operation(name) || instruction_takes(as, name->mnemonic, operands);
}

// Whether the operation could take operands that start with the name of another.
static bool could_take_symbol(Assembler *as, const Name *name, const char *rest, bool in_column_1) {
    unsigned flags =
        !names_is_user_operation(name) && name->directive != NULL ? name->directive->flags : 0;
    NodeList operands;
    OperandParser parser = line_parser_at(as, rest, &operands);
    return !(flags & DIRECTIVE_TAKES_NAME) && !(in_column_1 && (flags & DIRECTIVE_NO_SYMBOL)) &&
           parser_run(&parser) && could_take(as, name, rest);
}

// `OUT EQU -1` and `CALL MACRO` define a name, although they could be read otherwise.
static bool plainly_defines(const Name *name, Word word) {
    char after = word.text.chars[word.text.length];
    return takes_name(name) && (name->directive->role == ROLE_BODY ||
                                (name->directive->fewest > 0 && (after == ' ' || after == '\t')));
}

// `first`, in column 1 without a colon, is an operation's name.
static bool is_label_in_column_1(Assembler *as, const Name *first, ParsedLine *line) {
    Word second = line->operation;
    if (second.kind == WORD_END) {
        bool selects_intel =
            first->directive != NULL && (first->directive->flags & DIRECTIVE_NEVER_LABEL);
        line->ambiguity = AMBIGUITY_ALONE;
        return as->dialect->lone_operation_is_label && !selects_intel;
    }
    if (!line_is_operation(as, line->name) || second.colons > 0) {
        return false;
    }
    if (plainly_defines(line->name, second) ||
        !could_take_symbol(as, first, second.text.chars, true)) {
        return true;
    }
    line->ambiguity = AMBIGUITY_BOTH_WAYS;
    return names_is_user_operation(line->name) || could_take(as, line->name, second.after);
}

// Another assembler's directive makes a good label, so in column 1 it counts only where a label
// could not stand, or with the dot that M80 gives it.
static bool is_foreign_directive(const Assembler *as, const Name *first, const ParsedLine *line) {
    if (first == NULL || first->directive == NULL) {
        return false;
    }
    if (line->operation.kind != WORD_END) {
        return !line_is_operation(as, line->name);
    }
    return (first->directive->flags & DIRECTIVE_NEVER_LABEL) ||
           (as->dialect->dotted_foreign_is_known && first->text.chars[0] == '.');
}

// `first` has no colon, and `line` holds the word after it as its operation.
static bool is_label(Assembler *as, const Name *first, ParsedLine *line) {
    bool in_column_1 = line->label.text.chars == as->text.chars;
    if (line->operation.kind == WORD_ASSIGN) {
        return true;
    }
    if (in_column_1) {
        return line_is_operation(as, first) ? is_label_in_column_1(as, first, line)
                                            : !is_foreign_directive(as, first, line);
    }
    return takes_name(line->name) &&
           (!line_is_operation(as, first) ||
            (!could_take_symbol(as, first, line->operation.text.chars, false) &&
             could_take(as, line->name, line->operation.after)));
}

// Most lines are an indented operation, and what follows it is seldom worth looking up.
static bool may_be_label(const Assembler *as, const Word *first) {
    if (first->kind != WORD_NAME && first->kind != WORD_JOINED && first->kind != WORD_NAMELESS) {
        return false;
    }
    return first->colons > 0 || first->text.chars == as->text.chars ||
           (as->starts_defining_word[(uint8_t)first->after[0]] && first->after[1] != ',');
}

static void try_as_label(Assembler *as, ParsedLine *line) {
    ParsedLine labelled = {.label = line->operation};
    lexer_read_word(line->rest, &labelled.operation);
    labelled.name = line_word_name(as, &labelled.operation);
    labelled.rest = labelled.operation.after;
    if (labelled.label.colons > 0 || is_label(as, line->name, &labelled)) {
        *line = labelled;
    }
}

void label_or_operation_read(Assembler *as, ParsedLine *line) {
    const Word *first = &line->operation;
    lexer_read_word(as->text.chars[0] == '*' ? "\n" : as->text.chars, &line->operation);
    line->label.kind = WORD_END;
    line->name = first->colons == 0 ? line_word_name(as, first) : NULL;
    line->rest = first->after;
    line->ambiguity = AMBIGUITY_NONE;
    if (may_be_label(as, first)) {
        try_as_label(as, line);
    }
}

// A line that is skipped gets no error, so an ELSE behind such a character would be lost in
// silence.
static void check_invisible_start(Assembler *as, Word word) {
    const char *line_end = as->text.chars + as->text.length;
    Invisible first = invisible_at(text_between(word.text.chars, line_end));
    for (Invisible next = first; next.bytes.length > 0;
         next = invisible_at(text_between(word.text.chars, line_end))) {
        word = lexer_word(next.bytes.chars + next.bytes.length);
    }
    const Name *name = line_word_name(as, &word);
    if (first.bytes.length > 0 && name != NULL && directive_shapes_blocks(name->directive)) {
        diag_warning(as->diag, WARNING_INVISIBLE, report_place(as, span_of_text(as, first.bytes)),
                     "this %.*s does not count, as the invisible U+%04X (%s) stands before it",
                     TEXT_ARG(word.text), (unsigned)first.code_point, first.name);
    }
}

DirectiveRole label_or_operation_role(Assembler *as, ParsedLine *line) {
    label_or_operation_read(as, line);
    if (line->operation.kind == WORD_OTHER) {
        check_invisible_start(as, line->operation);
    }
    // An ELSE or ENDM in column 1 must not be passed over in silence.
    if (line->ambiguity == AMBIGUITY_ALONE &&
        directive_shapes_blocks(names_intern(&as->names, line->label.text)->directive)) {
        ambiguous_labels_note(as, line, 0);
    }
    const Directive *directive = line_directive(line);
    return directive != NULL ? directive->role : ROLE_NONE;
}

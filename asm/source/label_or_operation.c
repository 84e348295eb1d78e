// No word is reserved and a label needs no colon, so a line that starts with two operations' names
// has two readings. Each is tried without effect; if both hold, the first word is taken as a label,
// and the end of the source shows whether the other reading was possible, which is an error.
#include "asm/source/label_or_operation.h"

#include "asm/directives/table.h"
#include "asm/state/assembler.h"
#include "common/base/invisible.h"

static OperandParser parser_at(Assembler *as, const char *cursor, NodeList *operands) {
    *operands = (NodeList){0};
    return (OperandParser){.arena = as->scratch,
                           .names = &as->names,
                           .dialect = as->dialect,
                           .c_octal = as->c_octal,
                           .line = as->text.chars,
                           .cursor = cursor,
                           .operands = operands};
}

static bool parse(Assembler *as, OperandParser *parser) {
    if (!parser_run(parser)) {
        report_unreadable(as, span_of(as, parser->problem_at), parser->problem);
        return false;
    }
    return true;
}

bool line_parse_operands(Assembler *as, ParsedLine *line) {
    OperandParser parser = parser_at(as, line->rest, &line->operands);
    return parse(as, &parser);
}

const Node *line_parse_part(Assembler *as, Text part) {
    NodeList operands;
    OperandParser parser = parser_at(as, lexer_skip_blanks(part.chars), &operands);
    parser.limit = part.chars + part.length;
    if (!parse(as, &parser)) {
        return NULL;
    }
    if (operands.count != 1) {
        report_error(as, span_of_text(as, part), "expected one value here");
        return NULL;
    }
    return operands.first;
}

static bool is_operation(const Assembler *as, const Name *name) {
    if (name == NULL) {
        return false;
    }
    const Part *part = as->module->part;
    return name->macro != NULL ||
           (name->directive != NULL && !(name->directive->flags & FOREIGN)) ||
           (name->mnemonic != MN_COUNT && (part == NULL || isa_has(part, name->mnemonic)));
}

static bool takes_name(const Name *name) {
    return name != NULL && name->macro == NULL && name->directive != NULL &&
           (name->directive->flags & TAKES_NAME);
}

// Whether the operation could take what follows it.
static bool could_take(Assembler *as, const Name *name, const char *rest) {
    const Directive *directive = name->macro == NULL ? name->directive : NULL;
    NodeList operands;
    OperandParser parser = parser_at(as, rest, &operands);
    if (directive != NULL && (directive->flags & OWN_OPERANDS)) {
        return directive->fewest == 0 || lexer_word(rest).kind != WORD_END;
    }
    if (!parser_run(&parser)) {
        return false;
    }
    if (directive != NULL) {
        return operands.count >= directive->fewest && operands.count <= directive->most;
    }
    return name->macro != NULL || instruction_takes(as, name->mnemonic, operands);
}

// Whether the operation could take operands that start with the name of another.
static bool could_take_symbol(Assembler *as, const Name *name, const char *rest, bool in_column_1) {
    unsigned flags = name->macro == NULL && name->directive != NULL ? name->directive->flags : 0;
    NodeList operands;
    OperandParser parser = parser_at(as, rest, &operands);
    return !(flags & TAKES_NAME) && !(in_column_1 && (flags & NO_SYMBOL)) && parser_run(&parser) &&
           could_take(as, name, rest);
}

static Name *name_of(Assembler *as, const Word *word) {
    bool named =
        word->kind == WORD_NAME || word->kind == WORD_BUILT_IN || word->kind == WORD_ASSIGN;
    return named ? names_intern(&as->names, word->text) : NULL;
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
            first->directive != NULL && (first->directive->flags & EVEN_IN_COLUMN_1);
        line->ambiguity = AMBIGUITY_ALONE;
        return as->dialect->lone_operation_is_label && !selects_intel;
    }
    if (!is_operation(as, line->name) || second.colons > 0) {
        return false;
    }
    if (plainly_defines(line->name, second) ||
        !could_take_symbol(as, first, second.text.chars, true)) {
        return true;
    }
    line->ambiguity = AMBIGUITY_BOTH_WAYS;
    return line->name->macro != NULL || could_take(as, line->name, second.after);
}

// Another assembler's directive makes a good label, so in column 1 it counts only where a label
// could not stand, or with the dot that M80 gives it.
static bool is_foreign_directive(const Assembler *as, const Name *first, const ParsedLine *line) {
    if (first == NULL || first->directive == NULL) {
        return false;
    }
    if (line->operation.kind != WORD_END) {
        return !is_operation(as, line->name);
    }
    return (first->directive->flags & EVEN_IN_COLUMN_1) ||
           (as->dialect->dotted_foreign_is_known && first->text.chars[0] == '.');
}

// `first` has no colon, and `line` holds the word after it as its operation.
static bool is_label(Assembler *as, const Name *first, ParsedLine *line) {
    bool in_column_1 = line->label.text.chars == as->text.chars;
    if (line->operation.kind == WORD_ASSIGN) {
        return true;
    }
    if (in_column_1) {
        return is_operation(as, first) ? is_label_in_column_1(as, first, line)
                                       : !is_foreign_directive(as, first, line);
    }
    return takes_name(line->name) &&
           (!is_operation(as, first) ||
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
    labelled.name = name_of(as, &labelled.operation);
    labelled.rest = labelled.operation.after;
    if (labelled.label.colons > 0 || is_label(as, line->name, &labelled)) {
        *line = labelled;
    }
}

static inline void read_head(Assembler *as, ParsedLine *line) {
    const Word *first = &line->operation;
    lexer_read_word(as->text.chars[0] == '*' ? "\n" : as->text.chars, &line->operation);
    line->label.kind = WORD_END;
    line->name = first->colons == 0 ? name_of(as, first) : NULL;
    line->rest = first->after;
    line->ambiguity = AMBIGUITY_NONE;
    if (may_be_label(as, first)) {
        try_as_label(as, line);
    }
}

static const Directive *directive_of(const ParsedLine *line) {
    bool hidden =
        line->name == NULL || (line->name->macro != NULL && line->operation.kind != WORD_BUILT_IN);
    return hidden || line->operation.colons > 0 ? NULL : line->name->directive;
}

static void ambiguous_labels_note(Assembler *as, const ParsedLine *line, uint32_t label) {
    AmbiguousLabel ambiguity = {line->ambiguity, span_of_text(as, line->label.text), label,
                                names_intern(&as->names, line->label.text), line->name};
    if (quota_spend(as, QUOTA_DEFERRED, 1)) {
        VEC_PUSH(as->arena, &as->ambiguous_labels, ambiguity);
    }
}

static bool directive_shapes_blocks(const Name *name) {
    return name->directive != NULL && name->directive->role != ROLE_NONE;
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
    const Name *name = name_of(as, &word);
    if (first.bytes.length > 0 && name != NULL && directive_shapes_blocks(name)) {
        diag_warning(as->diag, WARNING_INVISIBLE, report_place(as, span_of_text(as, first.bytes)),
                     "this %.*s does not count, as the invisible U+%04X (%s) stands before it",
                     TEXT_ARG(word.text), (unsigned)first.code_point, first.name);
    }
}

DirectiveRole label_or_operation_role(Assembler *as, ParsedLine *line) {
    read_head(as, line);
    if (line->operation.kind == WORD_OTHER) {
        check_invisible_start(as, line->operation);
    }
    // An ELSE or ENDM in column 1 must not be passed over in silence.
    if (line->ambiguity == AMBIGUITY_ALONE &&
        directive_shapes_blocks(names_intern(&as->names, line->label.text))) {
        ambiguous_labels_note(as, line, 0);
    }
    const Directive *directive = directive_of(line);
    return directive != NULL ? directive->role : ROLE_NONE;
}

static void define_label(Assembler *as, const ParsedLine *line) {
    Word word = line->label;
    Span span = span_of_text(as, word.text);
    if (word.kind == WORD_NAMELESS) {
        local_labels_define_nameless(as, word.text.chars[0], span);
    } else if (word.kind == WORD_NAME) {
        Name *name = names_intern(&as->names, word.text);
        if (word.colons == 2) {
            symbols_declare_public(as, name, span);
        }
        uint32_t symbol = symbols_define_label(as, name, span, 0);
        if (line->ambiguity != AMBIGUITY_NONE) {
            ambiguous_labels_note(as, line, symbol);
        }
    }
}

static void suggest_operations(const Assembler *as, Suggestion *suggestion) {
    for (uint32_t i = 0; i < as->names.entries.count && !diag_full(as->diag); i++) {
        const Name *name = as->names.entries.items[i].value;
        if (is_operation(as, name)) {
            suggest_offer(suggestion, name->text);
        }
    }
}

static void refuse_unknown(Assembler *as, const ParsedLine *line) {
    Text word = line->operation.text;
    Span span = span_of_text(as, word);
    report_unreadable(as, span,
                      text_format(as->scratch,
                                  "'%.*s' is not an instruction, a directive or a macro",
                                  TEXT_ARG(word)));
    Suggestion suggestion = {.wanted = word};
    if (line->name->register_name == REG_NONE) {
        suggest_operations(as, &suggestion);
    }
    diag_suggest(as->diag, &suggestion);
    if (line->label.kind == WORD_END) {
        Word next = lexer_word(line->rest);
        if (is_operation(as, name_of(as, &next)) ||
            (next.kind == WORD_END && suggestion.best.length == 0)) {
            diag_note(as->diag, "a label needs a colon unless it starts in column 1");
            if (!symbols_is_defined(as, line->name)) {
                symbols_define_value(as, line->name, span, values_failed(span), false);
            }
        }
    } else if (line->label.colons == 0 && suggestion.best.length == 0) {
        Suggestion for_label = {.wanted = line->label.text};
        suggest_operations(as, &for_label);
        diag_note(as->diag, "'%.*s' starts in column 1, so it was read as a label",
                  TEXT_ARG(line->label.text));
        diag_suggest(as->diag, &for_label);
    }
}

static void refuse_word(Assembler *as, Word word, const char *expected) {
    Buffer problem = {.arena = as->scratch};
    size_t length =
        word.kind == WORD_OTHER
            ? text_utf8_length(text_between(word.text.chars, as->text.chars + as->text.length))
            : 0;
    word.text.length = length > 0 ? length : word.text.length;
    buffer_format(&problem, "expected %s, not '", expected);
    buffer_printable(&problem, word.text);
    buffer_string(&problem, word.colons > 0 ? ":'" : "'");
    report_unreadable(as, span_of_text(as, word.text), buffer_terminate(&problem));
}

static void run_operation(Assembler *as, ParsedLine *line) {
    const Name *name = line->name;
    if (name == NULL || line->operation.colons > 0) {
        refuse_word(as, line->operation,
                    line->label.kind == WORD_END ? "a label or an operation" : "an operation");
    } else if (name->macro != NULL && line->operation.kind != WORD_BUILT_IN) {
        if (name->macro->body != NULL) {
            macros_call(as, name->macro, line);
        } else {
            structures_reserve(as, name->macro, line);
        }
    } else if (name->mnemonic != MN_COUNT) {
        instruction_assemble(as, name->mnemonic, line);
    } else if (!as->lines_lost) {
        refuse_unknown(as, line);
    }
}

void dispatch_line(Assembler *as) {
    ParsedLine line;
    if (assembler_is_skipping(as)) {
        conditionals_skip_line(as, label_or_operation_role(as, &line), &line);
        return;
    }
    read_head(as, &line);
    const Directive *directive = directive_of(&line);
    if (line.label.kind == WORD_JOINED) {
        refuse_word(as, line.label, "a label");
        as->lines_lost = true;
        if (directive == NULL || directive->role == ROLE_NONE) {
            return;
        }
    } else if (line.label.kind != WORD_END &&
               (directive == NULL || !(directive->flags & TAKES_NAME))) {
        define_label(as, &line);
    }
    if (directive != NULL) {
        if (line.ambiguity == AMBIGUITY_BOTH_WAYS && (directive->flags & TAKES_NAME)) {
            ambiguous_labels_note(as, &line, 0);
        }
        directives_run(as, directive, &line);
    } else if (line.operation.kind != WORD_END) {
        run_operation(as, &line);
    }
}

static bool is_used(const Assembler *as, const AmbiguousLabel *ambiguity) {
    return symbols_get(as, ambiguity->label != 0 ? ambiguity->label : ambiguity->name->symbol)
        ->referenced;
}

static bool is_confirmed(const Assembler *as, const AmbiguousLabel *ambiguity) {
    bool is_local = ambiguity->name->text.chars[0] == '.';
    if (ambiguity->kind == AMBIGUITY_ALONE) {
        return is_used(as, ambiguity) || (is_local && ambiguity->label == 0);
    }
    return ambiguity->other->symbol == 0 &&
           (is_local || ambiguity->label == 0 || is_used(as, ambiguity));
}

bool ambiguous_labels_explain_open_block(const Assembler *as) {
    for (uint32_t i = as->ambiguous_labels.count; i-- > 0 && !diag_full(as->diag);) {
        const AmbiguousLabel *ambiguity = &as->ambiguous_labels.items[i];
        if (ambiguity->kind == AMBIGUITY_ALONE && directive_shapes_blocks(ambiguity->name) &&
            !is_confirmed(as, ambiguity)) {
            return true;
        }
    }
    return false;
}

void ambiguous_labels_finish(Assembler *as) {
    for (uint32_t i = 0; i < as->ambiguous_labels.count; i++) {
        const AmbiguousLabel *ambiguity = &as->ambiguous_labels.items[i];
        Text word = report_text(as, ambiguity->span);
        if (is_confirmed(as, ambiguity)) {
            continue;
        }
        if (ambiguity->kind == AMBIGUITY_ALONE) {
            report_error(as, ambiguity->span,
                         "'%.*s' alone in column 1 is a label, but nothing refers to it",
                         TEXT_ARG(word));
        } else {
            report_error(
                as, ambiguity->span,
                "'%.*s' could be an operation with the operand '%.*s', or a label before it",
                TEXT_ARG(word), TEXT_ARG(ambiguity->other->text));
        }
        diag_note(as->diag,
                  "indent it to make it an operation%s, or add a colon to make it a label",
                  ambiguity->kind == AMBIGUITY_ALONE ? " (or use --syntax intel)" : "");
    }
}

// The dispatch of a line.
#include "asm/pass/dispatch.h"

#include "asm/directives/conditionals.h"
#include "asm/directives/macros.h"
#include "asm/directives/structures.h"
#include "asm/directives/table.h"
#include "asm/encode/instruction.h"
#include "asm/source/ambiguous_labels.h"
#include "asm/source/label_or_operation.h"
#include "asm/state/assembler.h"
#include "asm/state/line.h"
#include "asm/state/report.h"
#include "asm/syntax/lexer.h"
#include "asm/syntax/names.h"
#include "asm/values/local_labels.h"
#include "asm/values/symbols.h"
#include "asm/values/values.h"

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
        if (line_is_operation(as, name)) {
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
        if (line_is_operation(as, line_word_name(as, &next)) ||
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

// For any operation but a directive.
static void run_operation(Assembler *as, ParsedLine *line) {
    const Name *name = line->name;
    if (name == NULL || line->operation.colons > 0) {
        refuse_word(as, line->operation,
                    line->label.kind == WORD_END ? "a label or an operation" : "an operation");
    } else if (line_has_user_operation(line)) {
        if (name->macro != NULL) {
            macros_call(as, name->macro, line);
        } else {
            structures_reserve(as, name->structure, line);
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
    label_or_operation_read(as, &line);
    const Directive *directive = line_directive(&line);
    if (line.label.kind == WORD_JOINED) {
        refuse_word(as, line.label, "a label");
        as->lines_lost = true;
        if (directive == NULL || directive->role == ROLE_NONE) {
            return;
        }
    } else if (line.label.kind != WORD_END &&
               (directive == NULL || !(directive->flags & DIRECTIVE_TAKES_NAME))) {
        define_label(as, &line);
    }
    if (directive != NULL) {
        if (line.ambiguity == AMBIGUITY_BOTH_WAYS && (directive->flags & DIRECTIVE_TAKES_NAME)) {
            ambiguous_labels_note(as, &line, 0);
        }
        directives_run(as, directive, &line);
    } else if (line.operation.kind != WORD_END) {
        run_operation(as, &line);
    }
}

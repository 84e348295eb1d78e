// The directives that say how the source is to be read and listed.
#include "asm/directives/handlers.h"
#include "asm/source/arguments.h"
#include "asm/state/assembler.h"
#include "asm/state/line.h"
#include "asm/state/report.h"
#include "asm/syntax/dialect.h"
#include "asm/syntax/lexer.h"
#include "asm/values/values.h"

static bool has_code(const Assembler *as) {
    return as->emitter.has_code || as->module->vectors.count > 0 || as->module->probes.count > 0;
}

static void set_part(Assembler *as, const Part *part, Span span) {
    const Part *old = as->module->part;
    if (old != NULL && old->core != part->core && has_code(as)) {
        report_fatal(as, span,
                     "the %s has another core than the %s, for which code has been assembled",
                     part->name, old->name);
        diag_note(as->diag, "a module is for one core: move CPU to the top, or split the source");
        return;
    }
    as->module->part = part;
}

void directive_cpu(Assembler *as, const Directive *directive, ParsedLine *line) {
    (void)directive;
    Text name = arguments_unquoted(line_operand_text(as, line));
    Span span = span_of_text(as, name);
    const Part *part = part_require(name, as->diag, report_place(as, span));
    if (part != NULL) {
        set_part(as, part, span);
    } else {
        assembler_abort(as);
    }
}

static bool is_8085(const Part *part) {
    return (part->features & FEATURE_8085) != 0;
}

// M80's .8080 chooses Intel's mnemonics, for either chip, so it keeps an 8085 that was named.
void directive_intel_cpu(Assembler *as, const Directive *directive, ParsedLine *line) {
    const Part *named = part_find(text_of(directive->name + 1)); // without its dot
    const Part *old = as->module->part;
    as->dialect = dialect_find(TEXT("intel"));
    if (old == NULL || old->core != named->core || (is_8085(named) && !is_8085(old))) {
        set_part(as, named, line_operation_span(as, line));
    }
}

void directive_assume(Assembler *as, const Directive *directive, ParsedLine *line) {
    Text text = line_operand_text(as, line);
    Word word = lexer_word(line->rest);
    Text page = lexer_code(word.after, as->dialect->quoting);
    if (word.colons != 1 || !text_equal_nocase(word.text, TEXT("V")) || page.length == 0) {
        report_error(as, span_of_text(as, text), "%s takes V and its page, as in ASSUME V:0FFH",
                     directive->name);
        return;
    }
    // The linker checks addresses in a WORK segment without being told their page.
    if (text_equal_nocase(page, TEXT("NOTHING")) ||
        module_linker_symbol(page) == LINKER_WORK_PAGE) {
        as->work_page = DEFAULT_WORK_PAGE;
        return;
    }
    int64_t number = 0;
    if (values_need_part(as, page, "ASSUME V", 0, UINT8_MAX, &number)) {
        as->work_page = (uint8_t)number;
    }
}

static bool is_word(Text given, const char *word) {
    return text_equal_nocase(given, text_of(word));
}

static void refuse_choice(Assembler *as, const Directive *directive, Text given,
                          const char *choices) {
    report_error(as, span_of_text(as, given), "%s takes %s, not '%.*s'", directive->name, choices,
                 TEXT_ARG(given));
}

void directive_syntax(Assembler *as, const Directive *directive, ParsedLine *line) {
    Text given = line_operand_text(as, line);
    const Dialect *dialect = dialect_find(given);
    if (dialect != NULL) {
        as->dialect = dialect;
    } else {
        refuse_choice(as, directive, given, dialect_list(as->scratch, true));
    }
}

// RELAXED ON makes 017 octal, as in C.
void directive_relaxed(Assembler *as, const Directive *directive, ParsedLine *line) {
    Text given = line_operand_text(as, line);
    as->c_octal = is_word(given, "ON");
    if (!as->c_octal && !is_word(given, "OFF")) {
        refuse_choice(as, directive, given, "ON or OFF");
    }
}

void directive_title(Assembler *as, const Directive *directive, ParsedLine *line) {
    (void)directive;
    as->module->title = arguments_unquoted(line_operand_text(as, line));
}

// AS's NOSKIPPED and PURECODE are taken as ON.
void directive_listing(Assembler *as, const Directive *directive, ParsedLine *line) {
    Text given = line_operand_text(as, line);
    bool off = is_word(given, "OFF");
    if (!off && !is_word(given, "ON") && !is_word(given, "NOSKIPPED") &&
        !is_word(given, "PURECODE")) {
        refuse_choice(as, directive, given, "OFF, ON, NOSKIPPED or PURECODE");
    }
    // The module holds the lines at which the listing turns off, on, off and so on.
    Indexes *changes = &as->module->listing_toggles;
    bool was_off = changes->count % 2 == 1;
    if (off != was_off) {
        VEC_PUSH(as->arena, changes, as->line);
    }
}

// PAGE and NAME: a listing has no pages, and a module is known by its file.
void directive_ignore(Assembler *as, const Directive *directive, ParsedLine *line) {
    (void)as;
    (void)directive;
    (void)line;
}

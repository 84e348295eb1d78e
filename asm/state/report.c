// The assembler's side of messages: places, fatal errors, and two guesses at a deeper cause, that
// the source is in Intel's syntax and that it is no source at all.
#include <string.h>

#include "asm/state/assembler.h"

Place report_place(const Assembler *as, Span span) {
    return span.line == NO_INDEX ? place_of_file(as->module->path)
                                 : source_place(&as->module->source, span);
}

Text report_text(const Assembler *as, Span span) {
    const SourceLine *line = &as->module->source.lines.items[span.line];
    return (Text){line->text + span.column, span.length};
}

static bool is_name_start(const char *at) {
    return lexer_name_end(at) != at;
}

// `<a,b>` or `%n+1` as an argument.
static bool has_intel_argument(Text code) {
    for (size_t i = 1; i + 1 < code.length; i++) {
        const char *at = code.chars + i;
        bool starts = at[-1] == ',' || at[-1] == ' ' || at[-1] == '\t';
        if (starts && at[1] != ' ' && at[1] != '<' && at[1] != '>' && at[1] != '=' &&
            (*at == '<' ? memchr(at, '>', code.length - i) != NULL : *at == '%')) {
            return *at == '<' || is_name_start(at + 1) || at[1] == '(' || at[2] == '+';
        }
    }
    return false;
}

// `lab&n`, `&n`
static bool has_joining(Text code) {
    for (size_t i = 0; i + 1 < code.length; i++) {
        const char *at = code.chars + i;
        if (*at == '&' && (i == 0 || at[-1] != '&') &&
            (is_name_start(at + 1) || number_digit(at[1]) < 10)) {
            return true;
        }
    }
    return false;
}

// `'\'`, which is whole only where a backslash is an ordinary character.
static bool has_plain_backslash(Text code) {
    for (const char *at = code.chars; at < code.chars + code.length;) {
        const char *end = *at == '\'' ? lexer_string_end(at, QUOTING_PLAIN) : NULL;
        if (end != NULL && end[-2] == '\\' && lexer_string_end(at, QUOTING_ESCAPES) != end) {
            return true;
        }
        at = end != NULL ? end : at + 1;
    }
    return false;
}

static bool looks_like_intel(const Source *source, uint32_t index) {
    const SourceLine *line = &source->lines.items[index];
    const SourceFrame *frame = &source->frames.items[line->frame];
    Text code = lexer_code(line->text, QUOTING_PLAIN);
    if (has_intel_argument(code) || has_plain_backslash(code)) {
        return true;
    }
    return frame->kind != FRAME_FILE &&
           (has_joining(code) ||
            has_intel_argument(lexer_code(source->lines.items[frame->caller].text, QUOTING_PLAIN)));
}

PRINTF_LIKE(3, 0)
static void report(Assembler *as, Span span, const char *format, va_list arguments) {
    if (as->aborted) {
        as->diag->dropping = true;
        return;
    }
    diag_verror(as->diag, report_place(as, span), format, arguments);
    if (as->dialect->errors_suggest_intel && span.line != NO_INDEX && !diag_full(as->diag) &&
        looks_like_intel(&as->module->source, span.line)) {
        diag_note(as->diag, "this looks like Intel's syntax; if it is, use --syntax intel");
    }
}

void report_error(Assembler *as, Span span, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    report(as, span, format, arguments);
    va_end(arguments);
}

void report_fatal(Assembler *as, Span span, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    report(as, span, format, arguments);
    va_end(arguments);
    as->ended = as->aborted = true;
}

void report_unreadable(Assembler *as, Span span, const char *problem) {
    if (!diag_full(as->diag) && reader_in_binary_file(as)) {
        report_fatal(as, span, "'%s' looks like a binary file, not source text",
                     report_place(as, span).file);
        diag_note(as->diag,
                  "BINCLUDE takes a file's bytes as data, and dis7800 turns them into source");
    } else {
        report_error(as, span, "%s", problem);
    }
}

#define QUOTA_TEXT_OF(name, limit, what) #limit " " what,

void quota_report(Assembler *as, Quota quota) {
    static const char *const limits[] = {QUOTAS(QUOTA_TEXT_OF)};
    report_fatal(as, span_of_line(as), "the source passes the limit of %s", limits[quota]);
}

void report_no_part(Assembler *as, Span span) {
    report_fatal(as, span, "no part has been named");
    diag_note(as->diag,
              "give one with --cpu, such as --cpu 78C10, or start the source with a CPU directive");
}

// The assembler's side of messages. Warnings and notes go straight to the Diag.
#ifndef ASM_STATE_REPORT_H
#define ASM_STATE_REPORT_H

#include "asm/state/assembler.h"

// A span whose line is NO_INDEX gives the source as a whole.
Place report_place(const Assembler *as, Span span);

// The source text of a span.
Text report_text(const Assembler *as, Span span);

RARELY_CALLED PRINTF_LIKE(3, 4) void report_error(Assembler *as, Span span, const char *format,
                                                  ...);

// Reports an error after which the rest of the source would only give noise, and aborts the pass.
RARELY_CALLED PRINTF_LIKE(3, 4) void report_fatal(Assembler *as, Span span, const char *format,
                                                  ...);

// Reports that part of the current line cannot be read, or that the file is not text at all.
RARELY_CALLED void report_unreadable(Assembler *as, Span span, const char *problem);

RARELY_CALLED void report_no_part(Assembler *as, Span span);

// Whether a part has been named. If not, that is fatal.
static inline bool report_require_part(Assembler *as, Span span) {
    if (as->module->part == NULL) {
        report_no_part(as, span);
    }
    return as->module->part != NULL;
}

#endif

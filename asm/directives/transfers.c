// The directives that send control somewhere, in a way that the linker may have to finish.
#include "asm/directives/handlers.h"
#include "asm/encode/jumps.h"
#include "asm/state/assembler.h"
#include "asm/state/line.h"
#include "asm/state/report.h"
#include "asm/values/values.h"

void directive_vector(Assembler *as, const Directive *directive, ParsedLine *line) {
    (void)directive;
    Span span = span_of(as, line->operands.first->at);
    if (!report_require_part(as, span)) {
        return;
    }
    const Vector *vector = part_require_vector(as->module->part, report_text(as, span), as->diag,
                                               report_place(as, span));
    OperandValue handler = values_read(as, line->operands.last);
    if (vector != NULL) {
        VectorEntry entry = {text_of(vector->name), values_keep(as, handler.expr), span};
        VEC_PUSH(as->arena, &as->module->vectors, entry);
    }
}

void directive_jump(Assembler *as, const Directive *directive, ParsedLine *line) {
    (void)directive;
    if (report_require_part(as, line_operation_span(as, line))) {
        jumps_emit_jump(as, values_read(as, line->operands.first));
    }
}

void directive_gcall(Assembler *as, const Directive *directive, ParsedLine *line) {
    (void)directive;
    if (report_require_part(as, line_operation_span(as, line))) {
        jumps_emit_call(as, values_read(as, line->operands.first));
    }
}

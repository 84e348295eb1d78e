// LOOPS, TARGETS and NESTS. Their addresses may lie in any module, so the assembler only keeps the
// operands, and the linker judges them.
#include "asm/directives/handlers.h"
#include "asm/state/line.h"
#include "asm/values/values.h"

static void add_annotation(Assembler *as, AnnotationKind kind, const ParsedLine *line) {
    Annotation annotation = {
        .kind = kind, .section = as->emitter.current, .span = line_operation_span(as, line)};
    as->values.in_assertion = true;
    for (const Node *node = line->operands.first; node != NULL; node = node->next) {
        OperandValue operand = values_read(as, node);
        VEC_PUSH(as->arena, &annotation.operands, values_keep(as, operand.expr));
    }
    as->values.in_assertion = false;
    VEC_PUSH(as->arena, &as->module->annotations, annotation);
}

void directive_loops(Assembler *as, const Directive *directive, ParsedLine *line) {
    (void)directive;
    add_annotation(as, ANNOTATION_LOOPS, line);
}

void directive_targets(Assembler *as, const Directive *directive, ParsedLine *line) {
    (void)directive;
    add_annotation(as, ANNOTATION_TARGETS, line);
}

void directive_nests(Assembler *as, const Directive *directive, ParsedLine *line) {
    (void)directive;
    add_annotation(as, ANNOTATION_NESTS, line);
}

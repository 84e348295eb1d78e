// The directives: one table, and a small handler for each, in a file for each group.
#ifndef ASM_DIRECTIVES_TABLE_H
#define ASM_DIRECTIVES_TABLE_H

#include "asm/state/assembler.h"

typedef enum {
    TAKES_NAME = 1,        // the word before it is its own, not a label
    NEEDS_NAME = 2,        // and must be there
    OWN_OPERANDS = 4,      // the handler reads the rest of the line itself
    NO_SYMBOL = 8,         // from column 1, an operation's name after it is never its operand
    EVEN_IN_COLUMN_1 = 16, // it is never a label
    NOT_IN_STRUCT = 32,
    NOT_IN_TEST = 64,
    FOREIGN = 128 // another assembler's, known only so that it can be refused by name
} DirectiveFlag;

typedef struct Directive Directive;
typedef void DirectiveHandler(Assembler *as, const Directive *directive, ParsedLine *line);

struct Directive {
    const char *name;
    DirectiveHandler *handler;
    unsigned flags;
    uint16_t fewest; // operands
    uint16_t most;
    DirectiveRole role;
    int variant; // for a handler that serves several
};

void directives_start(Assembler *as);
void directives_run(Assembler *as, const Directive *directive, ParsedLine *line);

// Follows the conditions in a line that is skipped.
void conditionals_skip_line(Assembler *as, DirectiveRole role, ParsedLine *line);

// The operations that MACRO and STRUCT define.
void macros_call(Assembler *as, const Macro *macro, const ParsedLine *line);
void structures_reserve(Assembler *as, const Macro *structure, const ParsedLine *line);

// At the end of the source: reports a STRUCT or TEST left open, and judges the assertions and
// the conditions of the checks.
void structures_finish(Assembler *as);
void checks_finish_test(Assembler *as);
void checks_finish_assertions(Assembler *as);

// ---- For the handlers

static inline Span line_operation_span(const Assembler *as, const ParsedLine *line) {
    return span_of_text(as, line->operation.text);
}

// The name before a directive that takes one.
Name *line_label_name(Assembler *as, const ParsedLine *line);

// The rest of the line, without its comment.
Text line_operand_text(const Assembler *as, const ParsedLine *line);

// Reports a second macro or STRUCT of one name.
bool directives_can_define_operation(Assembler *as, const Name *name, Span span);

// directives_target.c
DirectiveHandler directive_cpu, directive_intel_cpu, directive_assume, directive_syntax,
    directive_relaxed, directive_title, directive_listing, directive_ignore;

// directives_symbol.c
DirectiveHandler directive_equ, directive_enum, directive_function, directive_struct,
    directive_endstruct, directive_public, directive_extrn;

// directives_data.c
DirectiveHandler directive_data, directive_ds, directive_binclude, directive_charset;

// directives_place.c
DirectiveHandler directive_org, directive_align, directive_phase, directive_dephase, directive_aseg,
    directive_segment, directive_vector, directive_jump, directive_gcall;

// directives_source.c
DirectiveHandler directive_include, directive_end, directive_if, directive_ifdef, directive_else,
    directive_endif, directive_message;

// directives_macro.c
DirectiveHandler directive_macro, directive_rept, directive_irp, directive_irpc, directive_endm,
    directive_exitm, directive_local;

// directives_test.c
DirectiveHandler directive_assert, directive_test, directive_endtest, directive_check,
    directive_raise;

typedef enum { MESSAGE_ERROR, MESSAGE_WARNING, MESSAGE_NOTE } MessageKind;

// Opens a condition none of whose branches is assembled, after an error in it.
void conditionals_open_failed(Assembler *as, const ParsedLine *line);

#endif

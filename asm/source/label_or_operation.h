// One line as a statement: which word is its label and which its operation, and who handles it.
#ifndef ASM_SOURCE_LABEL_OR_OPERATION_H
#define ASM_SOURCE_LABEL_OR_OPERATION_H

#include "asm/syntax/tree.h"

typedef struct Assembler Assembler;

// Why a label may have been meant as an operation.
typedef enum {
    AMBIGUITY_NONE,
    AMBIGUITY_ALONE,    // `RET` alone in column 1
    AMBIGUITY_BOTH_WAYS // `CALL TABLE` from column 1
} LabelAmbiguity;

typedef struct {
    Word label;       // WORD_END if there is none
    Word operation;   // likewise
    Name *name;       // of the operation; NULL if that is no name
    const char *rest; // what follows the operation
    LabelAmbiguity ambiguity;
    NodeList operands; // of an instruction, or a directive that takes expressions
} ParsedLine;

// A label that stands only if the rest of the source shows it to be one.
typedef struct {
    LabelAmbiguity kind;
    Span span;
    uint32_t label; // the symbol; 0 in a line that was not assembled
    const Name *name;
    const Name *other; // the operation that could be its operand
} AmbiguousLabel;

typedef VEC(AmbiguousLabel) AmbiguousLabels;

// The part that a line plays in the nesting of conditions and bodies.
typedef enum {
    ROLE_NONE,
    ROLE_IF,
    ROLE_ELSE,
    ROLE_END_IF,
    ROLE_BODY,
    ROLE_END_BODY,
    ROLE_LOCAL
} DirectiveRole;

// Assembles or skips the current line.
void dispatch_line(Assembler *as);

// Reads the head of a current line that is not being assembled.
DirectiveRole label_or_operation_role(Assembler *as, ParsedLine *line);

// Parses the line's operands, or reports why not.
bool line_parse_operands(Assembler *as, ParsedLine *line);

// Parses part of the current line as one operand. Returns NULL after reporting an error.
const Node *line_parse_part(Assembler *as, Text part);

// Whether a block is open only because its closing word stands in column 1, which is reported.
bool ambiguous_labels_explain_open_block(const Assembler *as);

// Reports the doubtful labels that the source has not borne out.
void ambiguous_labels_finish(Assembler *as);

#endif

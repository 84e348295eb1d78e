// One line as a statement: which word is its label and which its operation, and who handles it.
#ifndef ASM_SOURCE_LABEL_OR_OPERATION_H
#define ASM_SOURCE_LABEL_OR_OPERATION_H

#include "asm/syntax/tree.h"

typedef struct Assembler Assembler;

// Why a label may have been meant as an operation.
typedef enum {
    DOUBT_NONE,
    DOUBT_ALONE,    // `RET` alone in column 1
    DOUBT_BOTH_WAYS // `CALL TABLE` from column 1
} DoubtKind;

typedef struct {
    Word label;       // WORD_END if there is none
    Word operation;   // likewise
    Name *name;       // of the operation; NULL if that is no name
    const char *rest; // what follows the operation
    DoubtKind doubt;
    NodeList operands; // of an instruction, or a directive that takes expressions
} Line;

// A label that stands only if the rest of the source shows it to be one.
typedef struct {
    DoubtKind kind;
    Span span;
    uint32_t label; // the symbol; 0 in a line that was not assembled
    const Name *name;
    const Name *other; // the operation that could be its operand
} Doubt;

typedef VEC(Doubt) Doubts;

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
void statement_run(Assembler *as);

// Reads the head of a current line that is not being assembled.
DirectiveRole statement_role(Assembler *as, Line *line);

// Parses the line's operands, or reports why not.
bool statement_parse(Assembler *as, Line *line);

// Parses part of the current line as one operand. Returns NULL after reporting an error.
const Node *statement_parse_one(Assembler *as, Text part);

// Whether a block is open only because its closing word stands in column 1, which is reported.
bool statement_explains_open_block(const Assembler *as);

// Reports the doubtful labels that the source has not borne out.
void statement_finish(Assembler *as);

#endif

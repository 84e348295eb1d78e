// From an operand's tree to its value.
//
// Reading an operand binds it: names become symbols, and $, SET names, CHARSET and FUNCTION are
// captured as they are on this line. The bound expression is evaluated at once. If the value is
// still open, the expression is kept, and evaluated again at the end of the source or by the
// linker.
#ifndef ASM_VALUES_VALUES_H
#define ASM_VALUES_VALUES_H

#include "asm/syntax/tree.h"

typedef struct Assembler Assembler;

// What is known of a text beside its characters.
typedef struct {
    bool single_quoted; // it was in single quotes, so DW and DD take it as one number if it fits
    bool translated;    // CHARSET has been applied
} TextTraits;

typedef struct {
    Text characters;
    TextTraits traits;
} KnownText;

typedef struct {
    const Expr *expr; // lasts for this line
    Value value;      // a fault has been reported
    Span span;
    TextTraits text;
} OperandValue;

typedef struct UserFunction {
    const Node *parameters; // a list of names
    uint32_t count;
    const Node *body;
    Span defined;
    Name *as_in_c; // of the function as C would group it, if that is another
} UserFunction;

// An expression and the one that C would make of it, to compare once their values are known.
typedef struct {
    const Expr *ours;
    const Expr *in_c;
    Span span;
} GroupingPair;

// A value that was needed before it was known.
typedef struct {
    const char *needed_by;
    uint32_t symbol;
    Span span;
    bool lines_lost; // before this line, which may itself lose some
} EarlyUse;

// An operand of MESSAGE or its like that had no value to show.
typedef struct {
    Span span;
    uint32_t symbol; // the first in it that was not defined by then, or 0
    Span symbol_span;
} ValuelessOperand;

typedef struct {
    Evaluator evaluator;
    bool must_resolve;        // pending symbols are worked out as far as they can be
    uint32_t missing;         // the symbol that kept the last such value open, or 0
    bool in_check;            // registers and PEEK can be read
    unsigned predefined_used; // a bit for each
    SymbolUse last_use;
    Indexes resolving;
    VEC(GroupingPair) grouping_pairs;
    VEC(EarlyUse) early_uses;
    VEC(ValuelessOperand) valueless;
} ValueState;

// Known to the assembler, and owing nothing to a relocatable label.
static inline bool values_is_plain(Value value) {
    return (value.kind == VALUE_NUMBER || value.kind == VALUE_TEXT) && !value.derived;
}

// ---- values.c

void values_start(Assembler *as);

// The first is for the operands of instructions, which are too many to copy.
void values_read_into(Assembler *as, const Node *node, OperandValue *operand);

static inline OperandValue values_read(Assembler *as, const Node *node) {
    OperandValue operand;
    values_read_into(as, node, &operand);
    return operand;
}

// For a message: text is left as it is written, whatever CHARSET is in force.
OperandValue values_read_untranslated(Assembler *as, const Node *node);

// A reading of a tree that the assembler made itself.
OperandValue values_of_expr(Assembler *as, Expr expr, Span span);
OperandValue values_failed(Span span);

// Turns text into a number.
void values_to_number(Assembler *as, OperandValue *operand);

// Reads a number that must be known on this line, and lie in a range. `taker` is what needs it.
bool values_need(Assembler *as, const Node *node, const char *needed_by, int64_t least,
                 int64_t most, int64_t *number);

// Likewise with no range. Any value but a number has been reported, or will be.
OperandValue values_need_number(Assembler *as, const Node *node, const char *needed_by);

// Likewise for text, which is not translated.
bool values_need_text(Assembler *as, const Node *node, const char *needed_by, Text *text);

// Evaluates an expression of line `line`, and reports a fault.
Value values_evaluate(Assembler *as, const Expr *expr, uint32_t line);

// Evaluates an expression as a number, and leaves any fault for someone else to report.
Value values_evaluate_quietly(Assembler *as, const Expr *expr);

// Copies an expression of the current line for later.
const Expr *values_keep(Assembler *as, const Expr *expr);

// ---- bind.c

const Expr *expression_build(Assembler *as, const Node *node, bool translate, TextTraits *traits);

// Whether the tree is text that no number has been added to, and CHARSET has not yet changed.
bool expression_is_text(Assembler *as, const Node *node);

bool predefined_exists(const Name *name);

// Notes that the source defines a name, which may be one whose predefined value it has used.
void predefined_note_definition(Assembler *as, const Name *name, Span span);

// ---- precedence.c

// Warns if C would give the operand another value; now, or at the end of the source.
void precedence_check(Assembler *as, const Node *node, OperandValue operand);
void precedence_finish(Assembler *as);

void precedence_add_c_variant(Assembler *as, const Name *name, UserFunction *function);

// ---- settle.c

// Works out a pending symbol, unless one that it depends on is still undefined.
void forward_resolve(Assembler *as, uint32_t symbol);

// Notes an operand of a message that is shown as it is written. It gets a warning at the end of
// the source, when it is known whether its names are misspelt or only defined later.
void undefined_note_valueless(Assembler *as, OperandValue operand);

// At the end of the source: reports what is undefined, and works out every symbol.
void values_finish_symbols(Assembler *as);

#endif

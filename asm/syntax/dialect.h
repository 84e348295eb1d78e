// The dialects of source that the assembler reads. Each is a row of facts in dialect.c, with one
// fact for each rule on which dialects differ. Code tests a fact, and never which dialect it has.
#ifndef ASM_SYNTAX_DIALECT_H
#define ASM_SYNTAX_DIALECT_H

#include "common/base/text.h"

// What a backslash means between quotes.
typedef enum {
    QUOTING_PLAIN,  // it is a character like any other
    QUOTING_ESCAPES // it starts an escape, so '\'' is one character
} Quoting;

// How a parameter is recognised in the body of a macro. macro_body.c has examples.
typedef enum {
    PARAMETERS_AS_WORDS,      // as any run of letters and digits, inside quotes too
    PARAMETERS_WITH_AMPERSAND // as a whole name; & joins it to other text, and marks it in quotes
} ParameterMatching;

typedef struct {
    const char *name;      // as --syntax takes it; SYNTAX takes the same
    const char *extension; // of the sources that have this dialect by default, or NULL

    // Lines
    bool backslash_continues_line;
    bool lone_operation_is_label; // RET alone in column 1
    bool dotted_foreign_is_known; // .LIST alone in column 1 is a directive, and not a label
    bool errors_suggest_intel;    // an error in a line that looks like Intel's gets a note

    // Expressions
    Quoting quoting;
    bool plus_joins_text;         // 'A'+'B' is the text AB, and not a sum
    bool divides_16_bits;         // '/' takes its operands as 16 bits without a sign
    bool prefix_words_take_signs; // in HIGH -1, HIGH is the operator, and not a symbol
    bool ifdef_sees_predefined;   // TRUE, FALSE and MOMCPU count as defined

    // Macros
    ParameterMatching parameter_matching;
    bool labels_are_local;        // to each expansion, with no need for LOCAL
    bool macros_can_be_redefined; // libraries of macros for Intel's assemblers rely on it
    bool has_allargs;             // a macro has the parameters ALLARGS and ARGCOUNT
    bool negative_rept_is_empty;  // elsewhere it would be a huge count, which is refused
    bool irpc_evaluates_text;     // IRPC c,"ab" goes over a and b, and not over the quotes too

    // The arguments of macros
    bool arguments_by_name;     // count=5
    bool arguments_in_capitals; // they are put in upper case outside quotes
    bool angle_brackets_group;  // <a,b> is the one argument a,b
    bool percent_gives_value;   // %n+1 is the digits of that value
} Dialect;

// The dialect of a name, in any case, or NULL.
const Dialect *dialect_find(Text name);

// The dialect of a source for which none has been chosen.
const Dialect *dialect_for_file(const char *path);

// All the names, for a message: "as or intel".
const char *dialect_list(Arena *arena, bool in_capitals);

#endif

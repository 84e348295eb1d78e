// Reading a line: the scanner for its label and operation, and the parser for its operands.
//
// Every line is followed in memory by a CR or LF, which is the scanners' sentinel. Parsing builds
// a tree of what is written and has no other effect, so a line may be tried in more than one way.
// Whether a name is a register or a symbol is decided later.
#ifndef ASM_SYNTAX_TREE_H
#define ASM_SYNTAX_TREE_H

#include "asm/pass/assemble.h"
#include "asm/syntax/names.h"

typedef enum {
    WORD_END, // of the line, or a comment
    WORD_NAME,
    WORD_BUILT_IN, // !name: the operation, even if a macro has its name
    WORD_JOINED,   // has & or \ in it, as in the body of a macro
    WORD_NAMELESS, // - + /
    WORD_ASSIGN,   // = or :=
    WORD_OTHER
} WordKind;

// A label or an operation.
typedef struct {
    WordKind kind;
    unsigned colons; // that follow it
    Text text;
    const char *after; // the next character that is not a blank
} Word;

const char *lexer_skip_blanks(const char *cursor);

// Skips blanks and reads a word. Every line comes here, so the word is written where it is wanted:
// a copy of what has just been stored field by field stalls the processor.
void lexer_read_word(const char *cursor, Word *word);

static inline Word lexer_word(const char *cursor) {
    Word word;
    lexer_read_word(cursor, &word);
    return word;
}

// The end of the name at `cursor`; `cursor` itself if none starts there.
const char *lexer_name_end(const char *cursor);

// Just past the text in quotes at `cursor`, or NULL if the line ends first.
const char *lexer_string_end(const char *cursor, Quoting quoting);

// The line from `cursor` to its comment or its end, without blanks round it.
Text lexer_code(const char *cursor, Quoting quoting);

// Marks the words that can be operators.
void lexer_start(Map *names);

typedef struct {
    uint16_t column;
    uint16_t length;
} Columns;

typedef enum {
    NODE_NUMBER,
    NODE_STRING,
    NODE_NAME,
    NODE_HERE,     // $
    NODE_NAMELESS, // `number` labels ahead, or behind if it is negative
    NODE_OPERATOR, // on `left`, and `right` if it takes two
    NODE_CALL,     // of `name`, with the list `left`
    NODE_GROUP,    // `left` in parentheses or brackets
    NODE_STEP,     // `left`, followed by `number` plus signs, or minus signs if it is negative
    NODE_LONG,     // > before `left`
    NODE_DUP,      // `left` times the list `right`
    NODE_RESERVE   // ?
} NodeKind;

typedef struct Node {
    NodeKind kind;
    ExprKind operation;
    Columns at;
    uint16_t depth;
    bool in_c;          // C has this operator too
    bool single_quoted; // of a string
    union {
        int64_t number;
        Text text;
        Name *name;
    };
    struct Node *left;
    struct Node *right;
    struct Node *next; // in a list
} Node;

typedef struct {
    Node *first;
    Node *last;
    uint32_t count;
} NodeList;

// One run of the parser. Fill in the first group, and call parser_run.
typedef struct {
    Arena *arena; // for the tree
    Map *names;
    const Dialect *dialect;
    bool c_octal;
    const char *line;   // its start, for columns
    const char *cursor; // at a token, never at a blank
    const char *limit;  // where to stop, if before the end of the line
    NodeList *operands; // takes them; it starts empty

    const char *problem; // why it failed
    Columns problem_at;

    bool in_operand;     // a token of this operand has been read
    bool after_operand;  // so a word such as AND is an operator here
    bool wanted_operand; // when the last token was read
    unsigned open;       // parentheses and brackets
} OperandParser;

// Parses operands separated by commas.
bool parser_run(OperandParser *parser);

// For the lexer and the grammar.
bool lexer_is_at_end(const OperandParser *parser);
PRINTF_LIKE(3, 4) void parser_fail(OperandParser *parser, Columns at, const char *format, ...);

static inline Node *parser_node(OperandParser *parser, NodeKind kind, Columns at) {
    Node *node = arena_take(parser->arena, sizeof *node);
    *node = (Node){.kind = kind, .at = at};
    return node;
}

// Gives the characters that a text in quotes stands for. Returns false after parser_fail.
bool literal_read(OperandParser *parser, Text quoted, Text *characters);

#endif

// What a source may ask for. Each limit is far above real use, and together they bound the time
// and memory of any run. docs/language.md lists them.
#ifndef ASM_SYNTAX_LIMITS_H
#define ASM_SYNTAX_LIMITS_H

enum {
    LIMIT_LINE = 65000, // bytes, so that a column fits a Span
    LIMIT_PATH = 4096,
    LIMIT_INCLUDE_DEPTH = 100,
    LIMIT_MACRO_DEPTH = 1000,
    LIMIT_CONDITION_DEPTH = 4000,
    LIMIT_PHASE_DEPTH = 100,
    LIMIT_PARENTHESES = 256,
    LIMIT_EXPRESSION_DEPTH = 990, // leaves room below EXPR_MAX_DEPTH for what the assembler adds
    LIMIT_EXPRESSION_SIZE = 100000,
    LIMIT_PASSES = 16,
    LIMIT_ERRORS = 20000 // far more than are shown, since a wrong guess may be their cause
};

// Totals for one module: name, limit, and what is counted.
#define QUOTAS(X)                                                                                  \
    X(LINES, 4000000, "lines, expansions included")                                                \
    X(TEXT, 128000000, "bytes of text, expansions included")                                       \
    X(INCLUDES, 10000, "included files")                                                           \
    X(SYMBOLS, 1000000, "symbols")                                                                 \
    X(TERMS, 30000000, "terms in expressions and macro arguments")                                 \
    X(DEFERRED, 3000000, "terms that wait for a later symbol or for the linker")                   \
    X(BYTES, 4000000, "bytes of code, data and reserved space")                                    \
    X(SECTIONS, 200000, "segments, tests and ORGs")

#define QUOTA_ENUM(name, limit, what) QUOTA_##name,
typedef enum { QUOTAS(QUOTA_ENUM) QUOTA_COUNT } Quota;

#endif

// Quotas: the totals that one pass may reach. Macros and functions can multiply a small source
// without bound, so whatever takes time or memory is counted against one of them.
#ifndef ASM_STATE_QUOTA_LIST_H
#define ASM_STATE_QUOTA_LIST_H

// Name, limit, and what is counted. docs/limits.md lists them.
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

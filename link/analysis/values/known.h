// What the analyses know of one byte: the values that it may have, and where it came from.
//
// The origin is what lets a routine be summed up once for all its callers. After
//
//     PUSH    B
//     MVI     B,0
//     POP     B
//     DCR     B
//
// B may hold any value, but it is known to be "the input B, plus 0FFH".
#ifndef LINK_ANALYSIS_VALUES_KNOWN_H
#define LINK_ANALYSIS_VALUES_KNOWN_H

#include "common/base/banks.h"
#include "link/analysis/values/byte_operation.h"

typedef enum {
    ORIGIN_NONE,
    ORIGIN_INPUT,      // what the location `source` held when the routine, or a loop's round, began
    ORIGIN_CALLER,     // the byte that lay `source` bytes above SP when the routine began
    ORIGIN_MEMORY,     // what was read from an address whose low byte is `source`
    ORIGIN_STACK,      // SP when the routine began
    ORIGIN_NEAR_STACK, // something that was worked out from SP, by steps that are not known
    // The return address of a call that this routine has made, whose value is known. Paths are
    // never joined while they differ in such bytes, so each call returns to its own place.
    ORIGIN_RETURN
} Origin;

// Zeroed, it knows nothing.
typedef struct {
    ByteSet set;
    uint16_t addend; // what has been added to the origin
    uint8_t origin;
    // A carry from the low byte matters to the high byte of a pair that was stepped. That is then
    // the high byte of the word (`source`, `low_source`) plus `addend`.
    bool is_high;
    uint8_t source; // for ORIGIN_RETURN, these two hold the bank of the call
    uint8_t low_source;
} Known;

typedef struct {
    Known high;
    Known low;
} KnownWord;

#define UNKNOWN_BYTE ((Known){.set = SET_ANY})
#define UNKNOWN_WORD ((KnownWord){UNKNOWN_BYTE, UNKNOWN_BYTE})

static inline Known known_in(ByteSet set) {
    return (Known){.set = set};
}

static inline Known known_byte(unsigned value) {
    return known_in(set_of(value));
}

static inline KnownWord known_word(unsigned value) {
    return (KnownWord){known_byte(value >> 8), known_byte(value)};
}

static inline Known known_from(Origin origin, unsigned source) {
    return (Known){.origin = (uint8_t)origin, .source = (uint8_t)source};
}

static inline bool known_same_origin(Known a, Known b) {
    return a.origin == b.origin && a.source == b.source && a.addend == b.addend &&
           a.is_high == b.is_high && a.low_source == b.low_source;
}

static inline bool known_is_from_sp(Known value) {
    return value.origin == ORIGIN_STACK || value.origin == ORIGIN_NEAR_STACK;
}

static inline bool word_is_constant(KnownWord word) {
    return set_is_constant(word.high.set) && set_is_constant(word.low.set);
}

static inline uint16_t word_constant(KnownWord word) {
    return (uint16_t)(set_constant(word.high.set) << 8 | set_constant(word.low.set));
}

static inline bool word_is_from(KnownWord word, Origin origin) {
    return word.high.origin == origin && word.low.origin == origin;
}

// SP when `depth` bytes have been pushed since the routine began, and the inverse of that.
KnownWord word_of_stack(int32_t depth);
bool word_stack_depth(KnownWord word, int32_t *depth);

// A return address, and the bank that it remembers.
KnownWord word_of_return(FarAddress address);
Bank word_return_bank(KnownWord word);

// What is known of a byte that is one of two.
Known known_join(ByteSets *sets, Known a, Known b);

typedef struct {
    Known value;
    ByteOutcome outcome;
} KnownResult;

KnownResult known_operate(ByteSets *sets, ByteOperator kind, Known a, Known b, ByteSet carry);

// Likewise if both operands are the same register.
KnownResult known_operate_on_itself(ByteSets *sets, ByteOperator kind, Known a, ByteSet carry);

typedef struct {
    KnownWord value;
    ByteSet zero;
    ByteSet carry;
} KnownWordResult;

KnownWordResult word_operate(ByteSets *sets, ByteOperator kind, KnownWord a, KnownWord b,
                             ByteSet carry);

Known known_plus(ByteSets *sets, Known a, unsigned amount);
KnownWord word_plus(ByteSets *sets, KnownWord a, unsigned amount);

#endif

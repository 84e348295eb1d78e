// An origin survives the adding of a constant, and nothing else.
#include "link/analysis/values/known.h"

// A return address that has moved this far is walking through more than arguments after a call.
enum { FARTHEST_RETURN = 1024 };

KnownWord word_of_stack(int32_t depth) {
    Known low = {.origin = ORIGIN_STACK, .addend = (uint16_t)-depth};
    Known high = low;
    high.is_high = true;
    return (KnownWord){high, low};
}

bool word_stack_depth(KnownWord word, int32_t *depth) {
    *depth = -(int16_t)word.low.addend;
    return word_is_from(word, ORIGIN_STACK) && word.high.is_high && !word.low.is_high &&
           word.high.addend == word.low.addend;
}

KnownWord word_of_return(FarAddress address) {
    Known half = {.origin = ORIGIN_RETURN,
                  .source = (uint8_t)(far_bank(address) >> 8),
                  .low_source = (uint8_t)far_bank(address)};
    KnownWord word = {half, half};
    word.high.set = set_of(address >> 8);
    word.low.set = set_of(address);
    return word;
}

Bank word_return_bank(KnownWord word) {
    assert(word.low.origin == ORIGIN_RETURN);
    return (Bank)(word.low.source << 8 | word.low.low_source);
}

// A value that has lost its origin. If it came from SP, a store through it may still hit the stack.
static Known derived(ByteSet set, Known a, Known b) {
    return (Known){.set = set,
                   .origin = known_is_from_sp(a) || known_is_from_sp(b) ? ORIGIN_NEAR_STACK
                                                                        : ORIGIN_NONE};
}

Known known_join(ByteSets *sets, Known a, Known b) {
    ByteSet set = set_union(sets, a.set, b.set);
    bool keeps_origin = a.origin == ORIGIN_RETURN ? b.origin == ORIGIN_RETURN && a.set == b.set
                                                  : known_same_origin(a, b);
    Known joined = keeps_origin ? a : derived(set, a, b);
    joined.set = set;
    return joined;
}

// ---- Origins

static bool is_symbolic(Known value) {
    return value.origin == ORIGIN_INPUT || value.origin == ORIGIN_CALLER ||
           value.origin == ORIGIN_MEMORY;
}

static Known moved_return(Known old, unsigned amount, ByteSet set) {
    old.addend = (uint16_t)(old.addend + amount);
    old.set = set;
    int32_t distance = (int16_t)old.addend;
    bool is_near = distance > -FARTHEST_RETURN && distance < FARTHEST_RETURN;
    return is_near && set_is_constant(set) ? old : known_in(set);
}

// `old` plus `amount`, whose values are `set`.
static Known moved_byte(Known old, unsigned amount, ByteSet set) {
    if (old.origin == ORIGIN_RETURN) {
        return moved_return(old, (unsigned)(int8_t)amount, set);
    }
    if (!is_symbolic(old) && (uint8_t)amount != 0) {
        return derived(set, old, old);
    }
    if (is_symbolic(old)) {
        old.addend =
            old.is_high ? (uint16_t)(old.addend + (amount << 8)) : (uint8_t)(old.addend + amount);
    }
    old.set = set;
    return old;
}

static Known moved_high(KnownWord old, unsigned amount, ByteSet set) {
    Known high = old.high;
    if ((uint8_t)amount == 0) {
        return moved_byte(high, amount >> 8, set);
    }
    bool halves_belong_together =
        high.is_high ? high.low_source == old.low.source && (uint8_t)high.addend == old.low.addend
                     : old.low.addend == 0;
    if (!is_symbolic(high) || old.low.origin != high.origin || old.low.is_high ||
        !halves_belong_together) {
        return derived(set, high, high);
    }
    uint16_t total = (uint16_t)((high.is_high ? high.addend : (unsigned)high.addend << 8) + amount);
    // Whole pages leave the low byte alone, so the high byte stands for itself again.
    high.is_high = (uint8_t)total != 0;
    high.low_source = high.is_high ? old.low.source : 0;
    high.addend = high.is_high ? total : total >> 8;
    high.set = set;
    return high;
}

static KnownWord moved_word(KnownWord old, unsigned amount, KnownWord values) {
    int32_t depth = 0;
    if (word_stack_depth(old, &depth)) {
        return word_of_stack(depth - (int32_t)(uint16_t)amount);
    }
    if (word_is_from(old, ORIGIN_RETURN)) {
        return (KnownWord){moved_return(old.high, amount, values.high.set),
                           moved_return(old.low, amount, values.low.set)};
    }
    return (KnownWord){moved_high(old, amount, values.high.set),
                       moved_byte(old.low, amount, values.low.set)};
}

// ---- Operations

static Known result_of(ByteOperator kind, Known a, Known b, ByteSet carry, ByteSet set) {
    bool b_is_constant = set_is_constant(b.set) && set_is_constant(carry);
    if (kind == BYTE_SUBTRACT && b_is_constant) {
        return moved_byte(a, 0U - set_constant(b.set) - set_constant(carry), set);
    }
    if (kind == BYTE_ADD && b_is_constant && a.origin != ORIGIN_NONE) {
        return moved_byte(a, (unsigned)set_constant(b.set) + set_constant(carry), set);
    }
    if (kind == BYTE_ADD && set_is_constant(a.set) && set_is_constant(carry) &&
        !known_is_from_sp(a)) {
        return moved_byte(b, (unsigned)set_constant(a.set) + set_constant(carry), set);
    }
    bool changes_nothing =
        kind == BYTE_AND ? b.set == set_of(UINT8_MAX) : kind == BYTE_OR && b.set == set_of(0);
    return changes_nothing ? a : derived(set, a, b);
}

KnownResult known_operate(ByteSets *sets, ByteOperator kind, Known a, Known b, ByteSet carry) {
    ByteOutcome outcome = byte_operate(sets, (ByteOperation){kind, a.set, b.set, carry, false});
    return (KnownResult){result_of(kind, a, b, carry, outcome.result), outcome};
}

KnownResult known_operate_on_itself(ByteSets *sets, ByteOperator kind, Known a, ByteSet carry) {
    ByteOutcome outcome = byte_operate(sets, (ByteOperation){kind, a.set, a.set, carry, true});
    bool changes_nothing = kind == BYTE_AND || kind == BYTE_OR;
    return (KnownResult){changes_nothing ? a : known_in(outcome.result), outcome};
}

static KnownWord word_result_of(ByteOperator kind, KnownWord a, KnownWord b, ByteSet carry,
                                KnownWord values) {
    if ((kind != BYTE_ADD && kind != BYTE_SUBTRACT) || !set_is_constant(carry)) {
        return values;
    }
    bool a_has_origin = a.low.origin != ORIGIN_NONE && b.low.origin != ORIGIN_RETURN;
    if (word_is_constant(b) && (a_has_origin || kind == BYTE_SUBTRACT)) {
        unsigned amount = (unsigned)word_constant(b) + set_constant(carry);
        return moved_word(a, kind == BYTE_ADD ? amount : 0U - amount, values);
    }
    if (word_is_constant(a) && kind == BYTE_ADD) {
        return moved_word(b, (unsigned)word_constant(a) + set_constant(carry), values);
    }
    return values;
}

KnownWordResult word_operate(ByteSets *sets, ByteOperator kind, KnownWord a, KnownWord b,
                             ByteSet carry) {
    // A shift to the right carries from the high byte into the low one.
    bool is_downward = kind == BYTE_RIGHT;
    ByteOperation on_low = {kind, a.low.set, b.low.set, carry, false};
    ByteOperation on_high = {kind, a.high.set, b.high.set, carry, false};
    ByteOutcome first = byte_operate(sets, is_downward ? on_high : on_low);
    on_low.carry = on_high.carry = first.flags[CPU_CARRY];
    ByteOutcome second = byte_operate(sets, is_downward ? on_low : on_high);
    KnownWord values = {derived(is_downward ? first.result : second.result, a.high, b.high),
                        derived(is_downward ? second.result : first.result, a.low, b.low)};
    ByteSet zero =
        first.flags[CPU_ZERO] == second.flags[CPU_ZERO] ? first.flags[CPU_ZERO] : SET_ANY;
    if (first.flags[CPU_ZERO] == set_of(0) || second.flags[CPU_ZERO] == set_of(0)) {
        zero = set_of(0);
    }
    return (KnownWordResult){word_result_of(kind, a, b, carry, values), zero,
                             second.flags[CPU_CARRY]};
}

Known known_plus(ByteSets *sets, Known a, unsigned amount) {
    if ((uint8_t)amount == 0) {
        return a;
    }
    return known_operate(sets, BYTE_ADD, a, known_byte(amount), set_of(0)).value;
}

KnownWord word_plus(ByteSets *sets, KnownWord a, unsigned amount) {
    if ((uint16_t)amount == 0) {
        return a;
    }
    return word_operate(sets, BYTE_ADD, a, known_word(amount), set_of(0)).value;
}

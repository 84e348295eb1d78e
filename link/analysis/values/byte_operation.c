// An operation is tried on every combination of its operands' members, and the outcome is cached.
// For {1, 2} - 1 that gives {0, 1}; the zero flag may be either; and if it is set, `a` was 1.
#include "link/analysis/values/byte_operation.h"

#include "common/base/number.h"

enum {
    MEMO_ENTRIES = 1024,
    MOST_COMBINATIONS = 1024 // beyond these, only the operands' least and greatest members count
};

struct ByteMemo {
    uint64_t key; // 0 if the entry is empty
    ByteOutcome outcome;
};

// Bit 8 of what it returns is the carry.
static unsigned calculate(ByteOperator kind, unsigned a, unsigned b, unsigned carry) {
    switch (kind) {
    case BYTE_ADD:
        return a + b + carry;
    case BYTE_SUBTRACT:
        return a - b - carry;
    case BYTE_AND:
        return a & b;
    case BYTE_OR:
        return a | b;
    case BYTE_XOR:
        return a ^ b;
    case BYTE_LEFT:
        return a << 1 | carry;
    default:
        return (a & 1) << 8 | carry << 7 | a >> 1;
    }
}

// One bit for each CpuFlag.
static unsigned flags_of(unsigned result) {
    unsigned folded = (result ^ result >> 4) & 0x0F;
    unsigned is_even = 0x9669U >> folded & 1; // a table of the parities of four bits
    return (unsigned)((result & UINT8_MAX) == 0) << CPU_ZERO | (result >> 8 & 1) << CPU_CARRY |
           (result >> 7 & 1) << CPU_SIGN | is_even << CPU_PARITY;
}

static ByteOutcome on_constants(ByteOperation operation) {
    unsigned result = calculate(operation.kind, set_constant(operation.a),
                                set_constant(operation.b), set_constant(operation.carry));
    ByteOutcome outcome = {.result = set_of(result)};
    for (CpuFlag flag = 0; flag < CPU_FLAG_COUNT; flag++) {
        outcome.flags[flag] = set_of(flags_of(result) >> flag & 1);
    }
    return outcome;
}

// The operands and the results that have been seen, by the flags that they gave.
typedef struct {
    ByteBits operands[1 << CPU_FLAG_COUNT];
    ByteBits results[1 << CPU_FLAG_COUNT];
} ByteTally;

static ByteSet gather(ByteSets *sets, const ByteBits *by_flags, CpuFlag flag, unsigned value) {
    ByteBits bits = {{0}};
    for (unsigned flags = 0; flags < 1U << CPU_FLAG_COUNT; flags++) {
        if ((flags >> flag & 1) == value) {
            bits_add_all(&bits, &by_flags[flags]);
        }
    }
    return set_of_bits(sets, &bits);
}

static ByteOutcome sum_up(ByteSets *sets, const ByteTally *tally) {
    ByteOutcome outcome = {0};
    for (CpuFlag flag = 0; flag < CPU_FLAG_COUNT; flag++) {
        ByteSet *results = outcome.of_result.when[flag];
        for (unsigned value = 0; value < 2; value++) {
            outcome.of_a.when[flag][value] = gather(sets, tally->operands, flag, value);
            results[value] = gather(sets, tally->results, flag, value);
        }
        if (results[0] == SET_EMPTY || results[1] == SET_EMPTY) {
            outcome.flags[flag] = set_of(results[0] == SET_EMPTY);
        }
    }
    const ByteSet *results = outcome.of_result.when[CPU_ZERO];
    outcome.result = set_union(sets, results[0], results[1]);
    return outcome;
}

// The test of a 16-bit counter, MOV A,B and ORA C, needs this much: it is not 0 while B is not.
static ByteOutcome on_many(ByteSets *sets, ByteOperator kind, Range a, Range b) {
    ByteOutcome outcome = {0};
    if (kind == BYTE_OR && (a.start > 0 || b.start > 0)) {
        outcome.result = set_of_steps(sets, 1, 1, UINT8_MAX);
        outcome.flags[CPU_ZERO] = set_of(0);
    } else if (kind == BYTE_AND) {
        outcome.result = set_of_steps(sets, 0, 1, a.end < b.end ? a.end : b.end);
    }
    if (kind == BYTE_AND || kind == BYTE_OR || kind == BYTE_XOR) {
        outcome.flags[CPU_CARRY] = set_of(0);
    }
    return outcome;
}

static ByteOutcome on_sets(ByteSets *sets, ByteOperation operation) {
    uint8_t as[BYTE_VALUES] = {0};
    uint8_t bs[BYTE_VALUES] = {0};
    uint32_t a_count = set_members(sets, operation.a, as);
    uint32_t b_count = operation.b_is_a ? 1 : set_members(sets, operation.b, bs);
    assert(a_count > 0 && b_count > 0);
    if (a_count * b_count > MOST_COMBINATIONS) {
        return on_many(sets, operation.kind, (Range){as[0], as[a_count - 1] + 1U},
                       (Range){bs[0], bs[b_count - 1] + 1U});
    }
    ByteTally tally = {0};
    for (unsigned carry = 0; carry < 2; carry++) {
        for (uint32_t k = 0; k < b_count && set_has(sets, operation.carry, carry); k++) {
            for (uint32_t i = 0; i < a_count; i++) {
                unsigned result =
                    calculate(operation.kind, as[i], operation.b_is_a ? as[i] : bs[k], carry);
                bits_add(&tally.operands[flags_of(result)], as[i]);
                bits_add(&tally.results[flags_of(result)], (uint8_t)result);
            }
        }
    }
    return sum_up(sets, &tally);
}

ByteOutcome byte_operate(ByteSets *sets, ByteOperation operation) {
    if (set_is_constant(operation.a) && set_is_constant(operation.b) &&
        set_is_constant(operation.carry)) {
        return on_constants(operation);
    }
    if (sets->memo == NULL) {
        sets->memo = ARENA_ARRAY(sets->arena, struct ByteMemo, MEMO_ENTRIES);
    }
    uint64_t key = (uint64_t)(operation.kind + 1) << 49 | (uint64_t)operation.b_is_a << 48 |
                   (uint64_t)operation.carry << 32 | (uint64_t)operation.b << 16 | operation.a;
    struct ByteMemo *entry = &sets->memo[hash_with(hash_with(0, key), 0) % MEMO_ENTRIES];
    if (entry->key != key) {
        *entry = (struct ByteMemo){key, on_sets(sets, operation)};
    }
    return entry->outcome;
}

// Counting against the quotas of quota_list.h.
#ifndef ASM_STATE_QUOTA_H
#define ASM_STATE_QUOTA_H

#include "asm/state/assembler.h"

// A fuzzer finds more in many short runs than in a few that go to the limits.
#ifdef FUZZING_BUILD_MODE_UNSAFE_FOR_PRODUCTION
#define QUOTA_LIMIT(name, limit, what) (QUOTA_##name == QUOTA_BYTES ? (limit) / 20 : (limit) / 200),
#else
#define QUOTA_LIMIT(name, limit, what) limit,
#endif

RARELY_CALLED void quota_report(Assembler *as, Quota quota);

// Passing a quota is fatal, and returns false. The pass ends with the current line, so only a
// caller that is about to do much more work need look at the result.
static inline bool quota_spend(Assembler *as, Quota quota, uint64_t amount) {
    static const uint32_t limits[] = {QUOTAS(QUOTA_LIMIT)};
    as->spent[quota] += amount;
    if (as->spent[quota] > limits[quota]) {
        quota_report(as, quota);
        return false;
    }
    return true;
}

#endif

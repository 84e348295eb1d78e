// Finds the known name that a misspelt one most likely means. Offer each candidate, then read
// `best`, which stays empty if none is close.
#ifndef COMMON_BASE_MESSAGES_SUGGEST_H
#define COMMON_BASE_MESSAGES_SUGGEST_H

#include "common/base/text.h"

// Start one as (Suggestion){.wanted = name}.
typedef struct {
    Text wanted;
    Text best;
    size_t distance;
} Suggestion;

void suggest_offer(Suggestion *suggestion, Text candidate);

#endif

// Closeness is the optimal string alignment distance: Levenshtein's, with the swap of two
// neighbours as one more kind of edit. So LAOD is one edit from LOAD. A candidate may differ in a
// third of its letters, three at most. Of equally close ones the first in the alphabet wins, so
// that the order of offering does not matter.
#include "common/base/messages/suggest.h"

#include <assert.h>

enum { LONGEST = 80, MOST_EDITS = 3 };

static size_t smaller(size_t a, size_t b) {
    return a < b ? a : b;
}

// The positions count from 1, as the table's rows and columns do.
static bool same(Text a, size_t i, Text b, size_t j) {
    return text_upper(a.chars[i - 1]) == text_upper(b.chars[j - 1]);
}

// Row i, column j of the table is the distance between the first i letters of `a` and the first j
// of `b`. Only the last three rows are kept. Gives up with limit + 1 once the distance must exceed
// that.
static size_t edit_distance(Text a, Text b, size_t limit) {
    assert(b.length <= LONGEST);
    size_t rows[3][LONGEST + 1];
    for (size_t j = 0; j <= b.length; j++) {
        rows[0][j] = j;
    }
    for (size_t i = 1; i <= a.length; i++) {
        size_t *row = rows[i % 3];
        const size_t *above = rows[(i - 1) % 3];
        size_t least = row[0] = i;
        for (size_t j = 1; j <= b.length; j++) {
            size_t by_gap = smaller(above[j], row[j - 1]) + 1;
            size_t by_change = above[j - 1] + (same(a, i, b, j) ? 0 : 1);
            row[j] = smaller(by_gap, by_change);
            if (i > 1 && j > 1 && same(a, i, b, j - 1) && same(a, i - 1, b, j)) {
                row[j] = smaller(row[j], rows[(i - 2) % 3][j - 2] + 1);
            }
            least = smaller(least, row[j]);
        }
        if (least > limit) {
            return limit + 1;
        }
    }
    return rows[a.length % 3][b.length];
}

void suggest_offer(Suggestion *suggestion, Text candidate) {
    Text wanted = suggestion->wanted;
    size_t shorter = smaller(wanted.length, candidate.length);
    size_t longer = wanted.length + candidate.length - shorter;
    bool first = suggestion->best.length == 0;
    size_t limit = smaller((longer + 1) / 3, first ? MOST_EDITS : suggestion->distance);
    if (shorter == 0 || longer > LONGEST || longer - shorter > limit) {
        return;
    }
    size_t distance = edit_distance(wanted, candidate, limit);
    if (distance == 0 || distance > limit) {
        return;
    }
    if (first || distance < suggestion->distance ||
        text_compare_nocase(candidate, suggestion->best) < 0) {
        suggestion->best = candidate;
        suggestion->distance = distance;
    }
}

// Where a jump table ends, if the code does not limit its index.
#ifndef LINK_ANALYSIS_GRAPH_TABLE_EXTENT_H
#define LINK_ANALYSIS_GRAPH_TABLE_EXTENT_H

#include "link/analysis/code_view.h"

enum { TABLE_MOST_ENTRIES = 256 };

// Both write where the entries lead, and return their number. That is 0 if the end is in doubt.

// For words from `start` on, as the jump at `site` sees them.
uint32_t table_of_words(const CodeView *view, FarAddress site, FarAddress start,
                        FarAddress targets[TABLE_MOST_ENTRIES]);

// For a row of jumps that is jumped into. They are `spacing` bytes apart, or else lie together.
uint32_t table_of_jumps(const CodeView *view, FarAddress start, uint32_t spacing,
                        FarAddress targets[TABLE_MOST_ENTRIES]);

#endif

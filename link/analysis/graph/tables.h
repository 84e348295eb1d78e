// Finds where the computed jumps and calls of a draft go.
#ifndef LINK_ANALYSIS_GRAPH_TABLES_H
#define LINK_ANALYSIS_GRAPH_TABLES_H

#include "link/analysis/graph/builder.h"

// Looks at each jump of the top draft that wants a table, when no other work is left. Returns
// whether one has new targets, or has turned out to be an obstacle; it is then queued.
bool tables_find(GraphBuilder *builder);

#endif

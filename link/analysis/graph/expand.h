// Where one instruction of a draft leads.
#ifndef LINK_ANALYSIS_GRAPH_EXPAND_H
#define LINK_ANALYSIS_GRAPH_EXPAND_H

#include "link/analysis/graph/builder.h"

// Gives a node of the top draft its edges, or an obstacle, and hands its state on along them. If it
// calls a routine that has no graph yet, this opens that, and the node is expanded again later.
void expand_node(GraphBuilder *builder, uint32_t node);

#endif

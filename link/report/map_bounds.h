// The parts of the map that show the bounds on time and stack.
#ifndef LINK_REPORT_MAP_BOUNDS_H
#define LINK_REPORT_MAP_BOUNDS_H

#include "link/report/map_writer.h"

// Both need the program's final bytes.
void map_add_budgets(MapWriter *writer);
void map_add_stack(MapWriter *writer);

#endif

// Planning the form of each GCALL and the contents of the CALF area, and placing the firmware.
#ifndef LINK_LAYOUT_CALL_PLAN_H
#define LINK_LAYOUT_CALL_PLAN_H

#include "link/model/linker.h"

// Lays the firmware out by the linker's strategy. Returns false if it does not fit.
bool call_plan_lay_out(Linker *linker);

#endif

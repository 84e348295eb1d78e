// Planning the form of each GCALL and the contents of the CALF area, and placing the firmware.
#ifndef LINK_CALLS_H
#define LINK_CALLS_H

#include "link/linker.h"

// Lays the firmware out by the linker's strategy. Returns false if it does not fit.
bool calls_lay_out(Linker *linker);

#endif

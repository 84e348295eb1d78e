// Which part a link is for, and whether each module can run on it.
#ifndef LINK_RESOLVE_PART_CHOICE_H
#define LINK_RESOLVE_PART_CHOICE_H

#include "link/model/linker.h"

// Takes the part of the objects, or that of --cpu. With `cpu_is_fallback`, --cpu counts only if the
// objects disagree. Returns false after reporting that there is none.
bool part_choice_make(Linker *linker, bool cpu_is_fallback);

// Reports a module for another core, and each instruction in it that the chosen part lacks.
void part_choice_check(Linker *linker, const Unit *unit);

#endif

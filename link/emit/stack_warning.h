// The warning that the stack can grow into the data.
#ifndef LINK_EMIT_STACK_WARNING_H
#define LINK_EMIT_STACK_WARNING_H

#include "link/model/linker.h"

// Warns if the stack starts at STACK_TOP and is known to need more than STACK_FREE.
void stack_warning_check(Linker *linker);

#endif

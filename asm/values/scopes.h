// The scopes of expansions, in a dialect where a macro's labels are local to it. The names given to
// these functions have been through local_labels_qualify.
#ifndef ASM_VALUES_SCOPES_H
#define ASM_VALUES_SCOPES_H

#include "asm/state/assembler.h"

void scopes_start(Assembler *as);

// Round each expansion, and each iteration of a repeat.
void scopes_open(Assembler *as);
void scopes_close(Assembler *as);

// The symbol for a use of a name.
uint32_t scopes_find(Assembler *as, Name *name);

// Whether an open expansion has defined the name as its label.
bool scopes_has_label(const Assembler *as, const Name *name);

// The symbol for a definition in the innermost scope, and for a global one. Uses that wait in open
// expansions come to mean the global one too.
uint32_t scopes_claim_local(Assembler *as, Name *name, Span span);
uint32_t scopes_claim_global(Assembler *as, Name *name);

// Hands the uses of an undefined symbol on to the symbol that they turn out to mean.
void scopes_make_alias(Assembler *as, uint32_t symbol, uint32_t meaning);

// The symbol that an alias has been found to mean; any other symbol itself.
uint32_t scopes_meaning(const Assembler *as, uint32_t symbol);

// At the end of the source: points each alias straight at its meaning, past those of outer macros.
void scopes_shorten_aliases(Assembler *as);

#endif

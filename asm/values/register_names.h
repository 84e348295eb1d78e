// The warning `register-name`. No word is reserved, so a variable may be called `mm`. Where both
// readings make sense the register wins, and `MOV mm,A` sets the memory mapping.
#ifndef ASM_VALUES_REGISTER_NAMES_H
#define ASM_VALUES_REGISTER_NAMES_H

#include "asm/syntax/names.h"
#include "common/base/source.h"

typedef struct Assembler Assembler;

typedef enum { REGISTER_NAME_IN_CHECK, REGISTER_NAME_IN_INSTRUCTION } RegisterNameSite;

// A name that was read as the chip's, where a symbol could have stood.
typedef struct {
    uint32_t symbol; // that it would have meant; most often one that is never defined
    Span span;
    RegisterNameSite where;
} RegisterNameUse;

typedef VEC(RegisterNameUse) RegisterNameUses;

void register_names_note(Assembler *as, Name *name, Span span, RegisterNameSite where);

// At the end of the source: warns of those names that it defines.
void register_names_finish(Assembler *as);

#endif

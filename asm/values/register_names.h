// The warning `register-name`. No word is reserved, so a variable may be called `mm`. Where both
// readings make sense the register wins, and `MOV mm,A` sets the memory mapping.
#ifndef ASM_VALUES_REGISTER_NAMES_H
#define ASM_VALUES_REGISTER_NAMES_H

#include "asm/syntax/names.h"
#include "common/base/source.h"

typedef struct Assembler Assembler;

typedef enum { HIDDEN_IN_CHECK, HIDDEN_IN_INSTRUCTION } HiddenIn;

// A name that was read as the chip's, where a symbol could have stood.
typedef struct {
    uint32_t symbol; // that it would have meant; most often one that is never defined
    Span span;
    HiddenIn where;
} HiddenName;

typedef VEC(HiddenName) HiddenNames;

void hidden_note(Assembler *as, Name *name, Span span, HiddenIn where);

// At the end of the source: warns of those names that it defines.
void hidden_finish(Assembler *as);

#endif

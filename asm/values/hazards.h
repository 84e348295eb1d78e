// Warnings for this family's traps: skip-macro, overlay and fall-through.
#ifndef ASM_VALUES_HAZARDS_H
#define ASM_VALUES_HAZARDS_H

#include "common/isa/isa.h"

typedef struct Assembler Assembler;

// The end of a section's code so far.
typedef struct {
    bool is_code;  // the last statement is an instruction; the rest is about it
    bool is_data;  // or it is data, which a routine may return past
    bool labelled; // a label has come since
    bool skippable;
    bool bypassed; // a test before it may skip it on purpose
    Mnemonic mnemonic;
    IsaEffect effect;
    uint32_t line;
} LastStatement;

// The macro call that follows a skipping instruction.
typedef struct {
    uint32_t skip_line;
    uint32_t depth; // of its frame in the reader's stack; 0 if none is watched
    uint32_t source_frame;
} SkippedMacro;

// `mnemonic` is MN_COUNT for J and GCALL.
void hazards_note_instruction(Assembler *as, Mnemonic mnemonic, const IsaEffect *effect);
void hazards_note_label(Assembler *as);
void hazards_note_data(Assembler *as);
void hazards_finish(Assembler *as);

#endif

// The labels that may have been meant as operations, which the end of the source decides.
#ifndef ASM_SOURCE_AMBIGUOUS_LABELS_H
#define ASM_SOURCE_AMBIGUOUS_LABELS_H

#include "asm/state/assembler.h"

// Notes the label of an ambiguous line. `symbol` is 0 if it was not defined as a label.
void ambiguous_labels_note(Assembler *as, const ParsedLine *line, uint32_t symbol);

// Whether a block may be open only because its ENDIF or ENDM stands in column 1. The error about
// that word is the better one.
bool ambiguous_labels_explain_open_block(const Assembler *as);

// At the end of the source: reports those that it has not confirmed.
void ambiguous_labels_finish(Assembler *as);

#endif

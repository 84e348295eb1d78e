// The linked bytes as the processor sees them, by the address at which they run, for the analyses
// of time and of the stack.
#ifndef LINK_ANALYSIS_CODE_VIEW_H
#define LINK_ANALYSIS_CODE_VIEW_H

#include "link/model/linker.h"

typedef enum {
    CODE_PRESENT = 1,
    CODE_SHARED = 2,      // several pieces run here, as overlays do
    CODE_UNFINISHED = 4,  // a field that waits for an analysis
    CODE_INSTRUCTION = 8, // one was written to start here
    CODE_FIXED = 16,      // and the source gave its address
    CODE_FIRST = 32,      // and it starts its piece
    CODE_TEST = 64
} CodeMark;

typedef struct Code {
    uint8_t bytes[ADDRESS_SPACE + ISA_MAX_SIZE];
    uint8_t marks[ADDRESS_SPACE];
    const IsaDecoder *decoder;
} Code;

const Code *code_of(Linker *linker);

// Decodes the instruction at an address; a CALT becomes a call of its routine. Returns NULL, or
// what is at the address instead, such as "an illegal opcode".
const char *code_fetch(const Code *code, uint16_t address, IsaInstruction *instruction);

// What an analysis says of an instruction that it cannot follow: "a computed jump (JEA)".
const char *code_describe(Linker *linker, const char *what, const IsaInstruction *instruction);

// Likewise if the instruction goes to a computed address, else NULL.
const char *code_computed_flow(Linker *linker, const IsaInstruction *instruction);

#endif

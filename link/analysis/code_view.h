// The linked program as the processor sees it: its bytes by the address at which they run, and
// where it is entered. This is all that the analyses know of a link, and they only read it.
#ifndef LINK_ANALYSIS_CODE_VIEW_H
#define LINK_ANALYSIS_CODE_VIEW_H

#include "common/isa/isa.h"
#include "link/analysis/obstacle.h"

typedef enum {
    CODE_PRESENT = 1,     // there is a byte here
    CODE_SHARED = 2,      // several pieces run here, each after it has been copied
    CODE_UNFINISHED = 4,  // part of a field whose value waits for an analysis
    CODE_INSTRUCTION = 8, // the source has an instruction that starts here
    CODE_FIXED = 16,      // such an instruction, whose address the source gave
    CODE_FIRST = 32,      // such an instruction, which starts its piece
    CODE_TEST = 64        // part of a test, and so not in the PROM
} CodeMark;

// What a VECTOR directive says.
typedef struct {
    const Vector *vector;
    uint16_t handler;
} NamedVector;

typedef struct {
    const Part *part;
    const IsaDecoder *decoder;
    // The first bytes stand at the end again, for an instruction that wraps round memory.
    uint8_t bytes[ADDRESS_SPACE + ISA_MAX_SIZE];
    uint8_t marks[ADDRESS_SPACE]; // CodeMarks
    VEC(NamedVector) vectors;
    bool has_entry; // END names one
    uint16_t entry;
    bool has_stack_top; // the board has RAM
    uint16_t stack_top;
} CodeView;

// Decodes the instruction at an address, or says what is there instead. A CALT becomes a call of
// the routine in its entry, or a computed call if the entry is not known.
Obstacle code_view_fetch(const CodeView *view, uint16_t address, IsaInstruction *instruction);

// An obstacle that names its instruction, as in "a change to SP (SPHL)".
Obstacle code_view_obstacle(const char *what, const IsaInstruction *instruction, uint16_t address);

// The obstacle that a computed jump or call is.
Obstacle code_view_computed(const IsaInstruction *instruction, uint16_t address);

#endif

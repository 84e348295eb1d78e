// What encode/ keeps during a pass: the forms that it has found, and the guesses that it has made.
#ifndef ASM_STATE_ENCODE_STATE_H
#define ASM_STATE_ENCODE_STATE_H

#include "common/isa/isa.h"
#include "common/object/expr.h"

// The instruction table's answer for one mnemonic with operands of certain shapes.
typedef struct {
    uint64_t key; // 0 in a free entry
    const Part *part;
    IsaEncoding encoding;
} CachedForm;

enum { FORM_CACHE_BITS = 9 };

// A displacement that was not known where it stands.
typedef struct {
    const Expr *value;
    Span span;
} OpenDisplacement;

// A register's name that an instruction could take only as a symbol, which was not yet defined.
typedef struct {
    uint32_t symbol;
    Span span;
    Mnemonic mnemonic;
    IsaOperand operands[ISA_MAX_OPERANDS];
    uint32_t count;
} RegisterAsSymbol;

typedef struct {
    CachedForm *form_cache; // 1 << FORM_CACHE_BITS of them
    VEC(OpenDisplacement) displacements;
    VEC(RegisterAsSymbol) registers_as_symbols;
} InstructionState;

// The sizes of a J: in bytes, but for the last, which means that the linker will choose.
enum { JUMP_SIZE_JR = 1, JUMP_SIZE_JRE = 2, JUMP_SIZE_JMP = 3, JUMP_SIZE_BY_LINKER = 4 };

// A J in absolute code that the assembler has given a size.
typedef struct {
    const Expr *target;
    Span span;
    Location location;
    uint32_t run;   // as in a JumpMark
    uint32_t guess; // an index into the hints' jump_sizes; NO_INDEX if the target was known
    uint8_t size;
} JumpSite;

// Which sites move a point of the code if they grow: those before it in its run. A run is the code
// from an ORG, an ALIGN or their like to the next, since those fix the address anew.
typedef struct {
    uint32_t run;   // the index of the run's first site
    uint32_t sites; // how many sites come before the point, in all runs
} JumpMark;

typedef struct {
    VEC(JumpSite) sites;
    uint32_t run;     // the current one
    uint32_t guesses; // made so far in this pass
} JumpState;

#endif

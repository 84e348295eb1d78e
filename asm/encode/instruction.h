// Instructions: reading operands as registers, pointers or values, and encoding them.
#ifndef ASM_ENCODE_INSTRUCTION_H
#define ASM_ENCODE_INSTRUCTION_H

#include "asm/source/label_or_operation.h"
#include "asm/values/values.h"
#include "common/isa/isa.h"

// A form that the table has matched before.
typedef struct {
    uint64_t key; // 0 in a free entry
    const Part *part;
    IsaEncoding encoding;
} CachedForm;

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

enum { FORM_CACHE_BITS = 9 };

typedef struct {
    CachedForm *form_cache; // 1 << FORM_CACHE_BITS of them
    VEC(OpenDisplacement) displacements;
    VEC(RegisterAsSymbol) registers_as_symbols;
} InstructionState;

// The form for each open displacement, in their order.
typedef enum { DISPLACEMENT_LONG, DISPLACEMENT_SHORT, DISPLACEMENT_LONG_FOR_GOOD } DisplacementForm;
typedef VEC(uint8_t) DisplacementHints;

// Whether the instruction takes these operands. It has no effect.
bool instruction_takes(Assembler *as, Mnemonic mnemonic, NodeList operands);

void instruction_assemble(Assembler *as, Mnemonic mnemonic, ParsedLine *line);

// Emits a jump or call whose one operand is `target`.
void instruction_emit_to(Assembler *as, Mnemonic mnemonic, OperandValue target);

// At the end of the source. The first comes before undefined symbols are reported, to say the
// likelier thing of those named like registers; the second when all values are known.
void instruction_report_registers_as_symbols(Assembler *as);
void instruction_check_displacements(Assembler *as);

#endif

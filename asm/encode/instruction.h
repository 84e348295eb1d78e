// Instructions: reading operands as registers, pointers or values, and encoding them.
#ifndef ASM_ENCODE_INSTRUCTION_H
#define ASM_ENCODE_INSTRUCTION_H

#include "asm/state/assembler.h"

void instruction_start(Assembler *as);

// Whether the instruction takes these operands. It reports nothing and emits nothing.
bool instruction_takes(Assembler *as, Mnemonic mnemonic, NodeList list);

void instruction_assemble(Assembler *as, Mnemonic mnemonic, ParsedLine *line);

// Emits a jump or call, which the part must have, whose one operand is `target`.
void instruction_emit_to(Assembler *as, Mnemonic mnemonic, OperandValue target);

// At the end of the source, before undefined symbols are reported. In `MVI A,B` with no symbol B,
// the likelier mistake is a wrong operand, so that is what the error says.
void instruction_report_registers_as_symbols(Assembler *as);

#endif

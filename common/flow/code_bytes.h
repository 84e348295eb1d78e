// A read-only view of machine code: which addresses hold a byte, and what those bytes decode to.
// It is all that the recognisers of jump tables and of arguments know of a program, so they serve
// for a dump and for linked code alike.
#ifndef COMMON_FLOW_CODE_BYTES_H
#define COMMON_FLOW_CODE_BYTES_H

#include <assert.h>

#include "common/isa/isa.h"

typedef struct {
    const IsaDecoder *decoder;
    const uint8_t *bytes; // one for each of the ADDRESS_SPACE addresses
    const bool *present;  // likewise
} CodeBytes;

// Any address may be asked about, even one past the end of memory.
static inline bool code_bytes_has(const CodeBytes *code, uint32_t address) {
    return address < ADDRESS_SPACE && code->present[address];
}

static inline bool code_bytes_has_word(const CodeBytes *code, uint32_t address) {
    return code_bytes_has(code, address) && code_bytes_has(code, address + 1);
}

// The word at an address, low byte first.
static inline uint16_t code_bytes_word(const CodeBytes *code, uint32_t address) {
    assert(address < ADDRESS_MAX);
    return (uint16_t)(code->bytes[address] | code->bytes[address + 1] << 8);
}

// Returns false for an illegal opcode, and for an instruction of which a byte is missing.
bool code_bytes_decode(const CodeBytes *code, uint32_t address, IsaInstruction *instruction);

// Whether an instruction always jumps, and says where to.
static inline bool flow_is_plain_jump(const IsaInstruction *instruction) {
    return instruction->effect.flow == FLOW_JUMP && !instruction->effect.conditional;
}

#endif

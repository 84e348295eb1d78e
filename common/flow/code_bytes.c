// Decoding within the bytes that a view has.
#include "common/flow/code_bytes.h"

#include <string.h>

bool code_bytes_decode(const CodeBytes *code, uint32_t address, IsaInstruction *instruction) {
    if (!code_bytes_has(code, address)) {
        return false;
    }
    // The decoder may read ISA_MAX_SIZE bytes, which the end of memory does not have.
    const uint8_t *bytes = code->bytes + address;
    uint8_t last_bytes[ISA_MAX_SIZE] = {0};
    if (address > ADDRESS_SPACE - ISA_MAX_SIZE) {
        bytes = memcpy(last_bytes, bytes, ADDRESS_SPACE - address);
    }
    if (!isa_decode(code->decoder, bytes, (uint16_t)address, instruction)) {
        return false;
    }
    for (uint32_t i = 1; i < instruction->size; i++) {
        if (!code_bytes_has(code, address + i)) {
            return false;
        }
    }
    return true;
}

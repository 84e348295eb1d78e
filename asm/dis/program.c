// Questions about the bytes of an image that more than one stage asks.
#include "asm/dis/program.h"

#include <string.h>

bool program_is_free(const Program *program, uint32_t address, uint32_t size) {
    for (uint32_t i = address; i < address + size; i++) {
        if (!program_has(program, i) || program->cells[i].kind != CELL_UNKNOWN) {
            return false;
        }
    }
    return true;
}

void program_declare(Program *program, Content content, Range range) {
    bool in_words = content == CONTENT_WORDS || content == CONTENT_JUMPS;
    for (uint32_t at = range.start; at < range.end; at++) {
        if (in_words && at + 1 < range.end && program_is_free(program, at, 2)) {
            program->cells[at].kind = content == CONTENT_JUMPS ? CELL_POINTER : CELL_WORD;
            program->cells[++at].kind = CELL_HIGH;
        } else if (program_is_free(program, at, 1)) {
            program->cells[at].kind = content == CONTENT_TEXT ? CELL_TEXT : CELL_BYTE;
        }
    }
}

bool program_decode(const Program *program, uint32_t address, IsaInstruction *instruction) {
    const uint8_t *bytes = program->image->bytes + address;
    uint8_t last_bytes[ISA_MAX_SIZE] = {0};
    if (address > ADDRESS_SPACE - ISA_MAX_SIZE) {
        bytes = memcpy(last_bytes, bytes, ADDRESS_SPACE - address);
    }
    if (!isa_decode(program->decoder, bytes, (uint16_t)address, instruction)) {
        return false;
    }
    for (uint32_t i = 0; i < instruction->size; i++) {
        if (!program_has(program, address + i)) {
            return false;
        }
    }
    return true;
}

bool program_step_back(const Program *program, uint32_t *address, IsaInstruction *instruction) {
    uint32_t start = *address;
    while (start > 0 && program->cells[start - 1].kind == CELL_OPERAND) {
        start--;
    }
    if (start == 0 || program->cells[start - 1].kind != CELL_CODE) {
        return false;
    }
    *address = start - 1;
    return program_decode(program, *address, instruction);
}

uint32_t program_run_length(const Program *program, uint32_t address, uint32_t end) {
    const uint8_t *bytes = program->image->bytes;
    uint32_t next = address;
    while (next < end && program_has(program, next) && bytes[next] == bytes[address]) {
        next++;
    }
    return next - address;
}

bool program_is_filler(const Program *program, uint32_t address, uint32_t size) {
    return program_run_length(program, address, address + size) == size &&
           (program->image->bytes[address] == 0 || program->image->bytes[address] == ERASED);
}

bool program_reads_as_text(const Program *program, Range range) {
    uint32_t plain = 0;
    for (uint32_t i = range.start; i < range.end; i++) {
        char c = (char)program->image->bytes[i];
        plain += c == ' ' || number_digit(c) < 36;
    }
    return 3 * plain >= 2 * range_size(range);
}

// Questions about the bytes of an image that more than one stage asks.
#include "asm/dis/code_map.h"

bool code_map_is_free(const CodeMap *map, uint32_t address, uint32_t size) {
    for (uint32_t i = address; i < address + size; i++) {
        if (!code_map_has(map, i) || map->cells[i].kind != CELL_UNKNOWN) {
            return false;
        }
    }
    return true;
}

void code_map_declare(CodeMap *map, ContentKind content, Range range) {
    bool in_words = content == CONTENT_WORDS || content == CONTENT_JUMPS;
    for (uint32_t at = range.start; at < range.end; at++) {
        if (in_words && at + 1 < range.end && code_map_is_free(map, at, 2)) {
            map->cells[at].kind = content == CONTENT_JUMPS ? CELL_POINTER : CELL_WORD;
            map->cells[++at].kind = CELL_HIGH;
        } else if (code_map_is_free(map, at, 1)) {
            map->cells[at].kind = content == CONTENT_TEXT ? CELL_TEXT : CELL_BYTE;
        }
    }
}

IsaInstruction code_map_instruction(const CodeMap *map, uint32_t address) {
    IsaInstruction instruction;
    bool is_decoded = code_bytes_decode(&map->code, address, &instruction);
    assert(is_decoded && map->cells[address].is_visited);
    (void)is_decoded;
    return instruction;
}

bool code_map_step_back(const CodeMap *map, uint32_t *address, IsaInstruction *instruction) {
    uint32_t start = *address;
    while (start > 0 && map->cells[start - 1].kind == CELL_OPERAND) {
        start--;
    }
    if (start == 0 || map->cells[start - 1].kind != CELL_CODE) {
        return false;
    }
    *address = start - 1;
    *instruction = code_map_instruction(map, *address);
    return true;
}

uint32_t code_map_run_length(const CodeMap *map, uint32_t address, uint32_t end) {
    const uint8_t *bytes = map->code.bytes;
    uint32_t next = address;
    while (next < end && code_map_has(map, next) && bytes[next] == bytes[address]) {
        next++;
    }
    return next - address;
}

bool code_map_is_filler(const CodeMap *map, uint32_t address, uint32_t size) {
    return code_map_run_length(map, address, address + size) == size &&
           (map->code.bytes[address] == 0 || map->code.bytes[address] == IMAGE_ERASED);
}

bool code_map_reads_as_text(const CodeMap *map, Range range) {
    uint32_t plain = 0;
    for (uint32_t i = range.start; i < range.end; i++) {
        char c = (char)map->code.bytes[i];
        if (c == ' ' || number_is_alphanumeric(c)) {
            plain++;
        }
    }
    return 3 * plain >= 2 * range_size(range);
}

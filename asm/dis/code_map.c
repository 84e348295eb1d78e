// Questions about the bytes of an image that more than one stage asks.
#include "asm/dis/code_map.h"

#include <string.h>

bool survey_is_free(const Survey *survey, uint32_t address, uint32_t size) {
    for (uint32_t i = address; i < address + size; i++) {
        if (!survey_has(survey, i) || survey->cells[i].kind != CELL_UNKNOWN) {
            return false;
        }
    }
    return true;
}

void survey_declare(Survey *survey, Content content, Range range) {
    bool in_words = content == CONTENT_WORDS || content == CONTENT_JUMPS;
    for (uint32_t at = range.start; at < range.end; at++) {
        if (in_words && at + 1 < range.end && survey_is_free(survey, at, 2)) {
            survey->cells[at].kind = content == CONTENT_JUMPS ? CELL_POINTER : CELL_WORD;
            survey->cells[++at].kind = CELL_HIGH;
        } else if (survey_is_free(survey, at, 1)) {
            survey->cells[at].kind = content == CONTENT_TEXT ? CELL_TEXT : CELL_BYTE;
        }
    }
}

bool survey_decode(const Survey *survey, uint32_t address, IsaInstruction *instruction) {
    if (!survey_has(survey, address)) {
        return false;
    }
    const uint8_t *bytes = survey->image->bytes + address;
    uint8_t last_bytes[ISA_MAX_SIZE] = {0};
    if (address > ADDRESS_SPACE - ISA_MAX_SIZE) {
        bytes = memcpy(last_bytes, bytes, ADDRESS_SPACE - address);
    }
    if (!isa_decode(survey->decoder, bytes, (uint16_t)address, instruction)) {
        return false;
    }
    for (uint32_t i = 1; i < instruction->size; i++) {
        if (!survey_has(survey, address + i)) {
            return false;
        }
    }
    return true;
}

bool survey_step_back(const Survey *survey, uint32_t *address, IsaInstruction *instruction) {
    uint32_t start = *address;
    while (start > 0 && survey->cells[start - 1].kind == CELL_OPERAND) {
        start--;
    }
    if (start == 0 || survey->cells[start - 1].kind != CELL_CODE) {
        return false;
    }
    *address = start - 1;
    return survey_decode(survey, *address, instruction);
}

uint32_t survey_run_length(const Survey *survey, uint32_t address, uint32_t end) {
    const uint8_t *bytes = survey->image->bytes;
    uint32_t next = address;
    while (next < end && survey_has(survey, next) && bytes[next] == bytes[address]) {
        next++;
    }
    return next - address;
}

bool survey_is_filler(const Survey *survey, uint32_t address, uint32_t size) {
    return survey_run_length(survey, address, address + size) == size &&
           (survey->image->bytes[address] == 0 || survey->image->bytes[address] == ERASED);
}

bool survey_reads_as_text(const Survey *survey, Range range) {
    uint32_t plain = 0;
    for (uint32_t i = range.start; i < range.end; i++) {
        char c = (char)survey->image->bytes[i];
        plain += c == ' ' || number_digit(c) < 36;
    }
    return 3 * plain >= 2 * range_size(range);
}

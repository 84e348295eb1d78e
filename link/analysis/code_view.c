// The view is made from the extents when an analysis first needs it.
#include "link/analysis/code_view.h"

#include <string.h>

#include "link/model/piece.h"

static void add_extent(Code *code, const Extent *extent) {
    uint8_t marks = CODE_PRESENT | (extent_role(extent) == ROLE_TEST ? CODE_TEST : 0);
    memcpy(code->bytes + extent->address, extent->bytes, extent->size);
    for (uint32_t at = extent->address; at < extent->address + extent->size; at++) {
        code->marks[at] = marks | (code->marks[at] != 0 ? CODE_SHARED : 0);
    }
}

static void mark_instructions(Code *code, const Batch *batch) {
    for (uint32_t i = 0; i < batch->pieces.count; i++) {
        const Piece *piece = batch->pieces.items[i];
        uint8_t marks = CODE_INSTRUCTION | (piece_is_pinned(piece) ? CODE_FIXED : 0);
        for (Cursor cursor = {.piece = piece}; piece->bytes != NULL && piece_next(&cursor);) {
            if (cursor.statement->kind == STATEMENT_CODE && cursor.size > 0) {
                code->marks[piece->address + cursor.offset] |=
                    marks | (cursor.offset == 0 ? CODE_FIRST : 0);
            }
        }
    }
}

const Code *code_of(Linker *linker) {
    if (linker->code != NULL) {
        return linker->code;
    }
    Code *code = linker->code = ARENA_NEW(linker->arena, Code);
    code->decoder = linker_decoder(linker);
    for (uint32_t i = 0; i < linker->extents.count; i++) {
        const Extent *extent = &linker->extents.items[i];
        if (extent->bytes != NULL && !extent_is_fill(extent)) {
            add_extent(code, extent);
        }
    }
    mark_instructions(code, &linker->firmware);
    mark_instructions(code, &linker->tests);
    for (uint32_t i = 0; i < linker->unfinished.count; i++) {
        for (uint32_t at = linker->unfinished.items[i].start; at < linker->unfinished.items[i].end;
             at++) {
            code->marks[at] |= CODE_UNFINISHED;
        }
    }
    memcpy(code->bytes + ADDRESS_SPACE, code->bytes, ISA_MAX_SIZE);
    return code;
}

// Only the first `decisive` bytes must be final: an immediate value changes neither time nor flow.
static const char *check_bytes(const Code *code, uint16_t address, unsigned size,
                               unsigned decisive) {
    for (unsigned i = 0; i < size; i++) {
        uint8_t marks = code->marks[(uint16_t)(address + i)];
        if (!(marks & CODE_PRESENT)) {
            return "no code";
        }
        if (marks & CODE_SHARED) {
            return "more than one piece of code";
        }
        if ((marks & CODE_UNFINISHED) && i < decisive) {
            return "an instruction that depends on an analysis itself";
        }
    }
    return NULL;
}

const char *code_fetch(const Code *code, uint16_t address, IsaInstruction *instruction) {
    const char *trouble = check_bytes(code, address, 1, 1);
    if (trouble != NULL) {
        return trouble;
    }
    if (!isa_decode(code->decoder, code->bytes + address, address, instruction)) {
        return "an illegal opcode";
    }
    bool goes_on = instruction->effect.flow == FLOW_NEXT;
    trouble = check_bytes(code, address, instruction->size, goes_on ? 1 : instruction->size);
    if (trouble != NULL || instruction->effect.flow != FLOW_CALL_TABLE) {
        return trouble;
    }
    if (check_bytes(code, instruction->target, ENTRY_BYTES, ENTRY_BYTES) != NULL) {
        instruction->effect.flow = FLOW_COMPUTED_CALL;
    } else {
        instruction->effect.flow = FLOW_CALL;
        instruction->target = (uint16_t)field_get(FIELD_WORD, code->bytes + instruction->target, 0);
    }
    return NULL;
}

const char *code_describe(Linker *linker, const char *what, const IsaInstruction *instruction) {
    return text_format(linker->arena, "%s (%s)", what, isa_mnemonic_name(instruction->mnemonic));
}

const char *code_computed_flow(Linker *linker, const IsaInstruction *instruction) {
    Flow flow = instruction->effect.flow;
    return flow == FLOW_COMPUTED_JUMP   ? code_describe(linker, "a computed jump", instruction)
           : flow == FLOW_COMPUTED_CALL ? code_describe(linker, "a computed call", instruction)
                                        : NULL;
}

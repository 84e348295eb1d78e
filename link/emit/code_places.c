// The link's own bytes are entered first, and the given programs fill what is left.
#include "link/emit/code_places.h"

#include "link/model/piece.h"

typedef struct {
    uint8_t place; // a CodePlace
    uint8_t byte;
    bool is_given;
} PlacedByte;

struct CodePlaces {
    const BankWindows *windows;
    PlacedByte *bytes; // by banks_index
};

static PlacedByte *byte_at(const CodePlaces *places, FarAddress address) {
    return &places->bytes[banks_index_or_plain(places->windows, address)];
}

static void enter(const CodePlaces *places, FarAddress address, CodePlace place, uint8_t byte) {
    PlacedByte *there = byte_at(places, address);
    if (there->place < place) {
        *there = (PlacedByte){.place = (uint8_t)place, .byte = byte};
    }
}

static CodePlace place_in_statement(bool is_code, uint32_t offset) {
    if (!is_code) {
        return CODE_PLACE_BYTE;
    }
    return offset == 0 ? CODE_PLACE_START : CODE_PLACE_INSIDE;
}

static void enter_piece(const CodePlaces *places, const Piece *piece) {
    for (StatementCursor cursor = {.piece = piece}; piece->bytes != NULL && piece_next(&cursor);) {
        StatementKind kind = cursor.statement->kind;
        for (uint32_t i = 0; kind != STATEMENT_RESERVE && i < cursor.size; i++) {
            uint32_t offset = cursor.offset + i;
            if (!piece_is_replaced(piece, offset)) {
                enter(places, piece_far(piece) + offset,
                      place_in_statement(kind == STATEMENT_CODE, i), piece->bytes[offset]);
            }
        }
    }
}

static void enter_batch(const CodePlaces *places, const Batch *batch) {
    for (uint32_t i = 0; i < batch->pieces.count; i++) {
        enter_piece(places, batch->pieces.items[i]);
    }
}

static void enter_vectors(const CodePlaces *places, const Extents *extents) {
    for (uint32_t i = 0; i < extents->count; i++) {
        const Extent *extent = &extents->items[i];
        for (uint32_t k = 0; extent->kind == EXTENT_VECTOR && k < extent->size; k++) {
            enter(places, extent->address + k, place_in_statement(true, k), extent->bytes[k]);
        }
    }
}

static void enter_given(const CodePlaces *places, const Image *memory) {
    for (uint32_t i = 0; memory != NULL && i < banks_index_count(places->windows); i++) {
        if (memory->written[i] && places->bytes[i].place == CODE_PLACE_EMPTY) {
            places->bytes[i] = (PlacedByte){CODE_PLACE_BYTE, memory->bytes[i], .is_given = true};
        }
    }
}

// An instruction whose first byte a patch has replaced is no more, so nothing is inside it.
static void mark_given_lines(const CodePlaces *places, const Executable *executable) {
    for (uint32_t i = 0; executable != NULL && i < executable->lines.count; i++) {
        const LineEntry *line = &executable->lines.items[i];
        for (FarAddress at = line->address;
             line->is_code && !line->in_test && at <= line->last && byte_at(places, at)->is_given;
             at++) {
            byte_at(places, at)->place = (uint8_t)place_in_statement(true, at - line->address);
        }
    }
}

const CodePlaces *code_places_find(Arena *arena, const Linker *linker) {
    CodePlaces *places = ARENA_NEW(arena, CodePlaces);
    places->windows = &linker->script.windows;
    places->bytes = ARENA_ARRAY(arena, PlacedByte, banks_index_count(places->windows));
    enter_batch(places, &linker->firmware);
    enter_batch(places, &linker->tests);
    enter_vectors(places, &linker->output.extents);
    enter_given(places, linker->base.memory);
    enter_given(places, linker->resident_memory);
    mark_given_lines(places, linker->base.executable);
    for (uint32_t i = 0; i < linker->residents.count; i++) {
        mark_given_lines(places, linker->residents.items[i].executable);
    }
    return places;
}

CodePlace code_places_at(const CodePlaces *places, FarAddress address) {
    return (CodePlace)byte_at(places, address)->place;
}

bool code_places_decode(const CodePlaces *places, const IsaDecoder *decoder, FarAddress address,
                        IsaInstruction *instruction) {
    uint8_t bytes[ISA_MAX_SIZE];
    for (unsigned i = 0; i < ISA_MAX_SIZE; i++) {
        FarAddress at = banks_seen_from(places->windows, address, (uint16_t)(address + i));
        bytes[i] = byte_at(places, at)->byte;
    }
    return isa_decode(decoder, bytes, (uint16_t)address, instruction);
}

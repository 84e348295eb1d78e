// What lies at each address at which code can run, for checking the addresses that a user names.
#ifndef LINK_EMIT_CODE_PLACES_H
#define LINK_EMIT_CODE_PLACES_H

#include "link/model/linker.h"

// Where overlays share an address, the last of these that applies counts.
typedef enum {
    CODE_PLACE_EMPTY,
    CODE_PLACE_INSIDE, // a later byte of an instruction of the source
    CODE_PLACE_BYTE,   // data or a byte of a dump, which may be an instruction all the same
    CODE_PLACE_START   // the first byte of an instruction of the source
} CodePlace;

typedef struct CodePlaces CodePlaces;

// Of the batches that have been emitted, the base and the resident programs.
const CodePlaces *code_places_find(Arena *arena, const Linker *linker);

CodePlace code_places_at(const CodePlaces *places, FarAddress address);

// Returns false for an illegal opcode. A field that waits for an analysis reads as 0.
bool code_places_decode(const CodePlaces *places, const IsaDecoder *decoder, FarAddress address,
                        IsaInstruction *instruction);

#endif

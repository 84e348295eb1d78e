// Relocation: putting the final values into the fields of the code, with their ranges checked.
#ifndef LINK_EMIT_RELOCATE_H
#define LINK_EMIT_RELOCATE_H

#include "link/model/linker.h"

// A fixup at its final place.
typedef struct {
    const Piece *piece;
    const Fixup *fixup;
    uint32_t address;
    uint8_t *bytes;
} OpenField;

// Start one with its linker, and the rest zeroed.
typedef struct {
    Linker *linker;
    IsaEncoding jumps[LONGEST_FORM + 1]; // by size; 0 bytes long until first needed
    IsaEncoding calls[LONGEST_FORM + 1];
    bool is_work[PAGE_BYTES]; // the bytes of the working page that WORK segments have
    VEC(OpenField) waiting;   // for MINSTATES, MAXSTATES or STACK_NEEDED
} Relocator;

// Notes the WORK segments of a batch, whose labels may be used as working registers without ASSUME.
void relocate_note_work_segments(Relocator *relocator, const Batch *batch);

// Gives a piece its bytes. A field whose value is not known yet is added to `waiting`.
void relocate_piece(Relocator *relocator, Piece *piece);

// Finishes one field. Returns false if its value is not known yet.
bool relocate_field(const Relocator *relocator, const OpenField *field);

// For the bytes that the linker makes itself.
bool relocate_find_target(Linker *linker, Anchor anchor, Reference reference, int64_t *target);
void relocate_word(const Linker *linker, Reference reference, int64_t number, uint8_t *bytes);
void relocate_jmp(Relocator *relocator, Reference reference, int64_t target, uint32_t address,
                  uint8_t *bytes);

#endif

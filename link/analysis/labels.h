// Names for addresses, for the map and for the messages of the analyses.
#ifndef LINK_ANALYSIS_LABELS_H
#define LINK_ANALYSIS_LABELS_H

#include "link/model/linker.h"

typedef struct {
    uint32_t address;
    const Symbol *symbol;
    const Piece *piece;
} Label;

typedef struct Labels {
    VEC(Label) by_address;
} Labels;

// Every named label of what is placed.
const Labels *labels_all(Linker *linker);

// The first label at an address, or "".
const char *labels_name(Linker *linker, uint32_t address);

// The line of the bytes that run at an address; for a macro's, that of the outermost call.
Place labels_place(const Linker *linker, uint32_t address);

// The address with its label and its line, as far as it has them: "'loop' (main.asm:12, 0104H)".
const char *labels_describe(Linker *linker, uint32_t address);

// Why an analysis fails: "there is a loop at 'loop' (main.asm:12, 0104H)".
const char *labels_obstacle(Linker *linker, const char *what, uint32_t address);

#endif

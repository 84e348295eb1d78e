// What the user knows about an image: names for its addresses, and what lies there. It comes from
// a symbol file, whose lines are `ADDR NAME [KIND [LENGTH]] [; comment]`, and from an ELF file.
#ifndef ASM_DIS_SYMBOLS_H
#define ASM_DIS_SYMBOLS_H

#include "common/base/map.h"
#include "common/object/executable.h"

typedef enum {
    CONTENT_UNKNOWN,
    CONTENT_CODE,
    CONTENT_BYTES,
    CONTENT_WORDS,
    CONTENT_TEXT,
    CONTENT_JUMPS, // words that are addresses of code
    CONTENT_COUNT
} Content;

typedef struct {
    Text name;
    Text comment;
    uint16_t address;
    uint32_t length; // in bytes; 0 if not given
    Content content;
    Place place; // in the symbol file; NOWHERE for a label from an ELF file
} KnownSymbol;

// Start one as (KnownSymbols){.by_name.arena = arena}.
typedef struct {
    VEC(KnownSymbol *) by_address; // rising, with no address twice
    Map by_name;
} KnownSymbols;

// Reads a symbol file into an empty set. Reports each bad line, and then returns false.
bool known_read(KnownSymbols *symbols, const char *path, Text contents, Diag *diag);

// Adds the executable's labels, except where the name or the address is taken.
void known_add_labels(KnownSymbols *symbols, const Executable *executable);

// The symbol at an address, or NULL.
const KnownSymbol *known_at(const KnownSymbols *symbols, uint16_t address);

#endif

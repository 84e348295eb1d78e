// The symbols that come with an image: names for its addresses, and what lies there. They are from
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
} ContentKind;

typedef struct {
    Text name;
    Text comment;
    uint16_t address;
    uint32_t length; // in bytes; 0 if not given
    ContentKind content;
    Place place; // in the symbol file; NOWHERE for a label from an ELF file
} DisSymbol;

// Start one as (DisSymbols){.by_name.arena = arena}.
typedef struct {
    VEC(DisSymbol *) by_address; // rising, with no address twice
    Map by_name;
} DisSymbols;

// Reads a symbol file into an empty set. Reports each bad line, and then returns false.
bool dis_symbols_read(DisSymbols *symbols, const char *path, Text contents, Diag *diag);

// Adds the executable's labels, except where the name or the address is taken.
void dis_symbols_add_labels(DisSymbols *symbols, const Executable *executable);

// The symbol at an address, or NULL.
const DisSymbol *dis_symbols_at(const DisSymbols *symbols, uint16_t address);

#endif

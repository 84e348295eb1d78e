// Link scripts: a board's memory areas, where segments go, and checksums.
#ifndef COMMON_SCRIPT_SCRIPT_H
#define COMMON_SCRIPT_SCRIPT_H

#include "common/base/messages/diag.h"
#include "common/base/number.h"

// A spare area lies outside all the others, and only tests go there.
typedef enum { AREA_ROM, AREA_RAM, AREA_SPARE } AreaKind;

typedef struct {
    Text name; // empty unless a script gave one
    AreaKind kind;
    Range range;
    bool is_default; // the part's own
    Place place;
} Area;

// One pattern of a PLACE line.
typedef struct {
    Text pattern;
    uint32_t area; // an index into the areas
    uint32_t load; // likewise, or NO_INDEX
    Place place;
} Placing;

typedef enum { CHECKSUM_SUM8, CHECKSUM_SUM16, CHECKSUM_CRC16, CHECKSUM_KIND_COUNT } ChecksumKind;

typedef struct {
    ChecksumKind kind;
    Range range; // that is summed
    Range at;    // where the sum goes
    Place place;
    uint8_t *bytes; // where the linker stores it
} Checksum;

typedef struct {
    VEC(Area) areas;
    VEC(Placing) placings;
    VEC(Checksum) checksums;
} Script;

// Reads a script into a zeroed Script. Returns false after reporting every bad line.
bool script_read(Arena *arena, Text contents, const char *path, Diag *diag, Script *script);

// The first PLACE that names a segment, or NULL.
const Placing *script_placing(const Script *script, Text segment);

const char *script_checksum_name(ChecksumKind kind);

#endif

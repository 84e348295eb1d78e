// The reader of the opcode tables in tests/data/isa, whose README gives their columns and origin.
#ifndef TESTS_SUPPORT_OPCODE_TABLE_H
#define TESTS_SUPPORT_OPCODE_TABLE_H

#include "common/isa/isa.h"

// One opcode, with the figures that hold for one part.
typedef struct {
    const char *source;
    uint8_t bytes[ISA_MAX_SIZE];
    unsigned size;
    unsigned states;         // 0 if the table has no figure for the part
    unsigned states_taken;   // of a conditional instruction; otherwise `states`
    unsigned states_skipped; // 0 on the 8085; `states` if it is never skipped
    unsigned rom_waits;      // what the 78C06 adds when it runs this from its own ROM
    bool is_never_skipped;
    bool is_on_part;
} OpcodeRow;

typedef VEC(OpcodeRow) OpcodeRows;

// Every row of the table of the part's core. A table that is not well formed fails the test.
OpcodeRows opcode_table_of_core(Arena *arena, const Part *part);

// Only the rows that the part has.
OpcodeRows opcode_table_of_part(Arena *arena, const Part *part);

#endif

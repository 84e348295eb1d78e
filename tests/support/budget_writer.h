// Writes idioms as source, and fills their holes with other idioms at random.
#ifndef TESTS_SUPPORT_BUDGET_WRITER_H
#define TESTS_SUPPORT_BUDGET_WRITER_H

#include "tests/support/budget_idioms.h"
#include "tests/support/random.h"

// The RAM that the programs use.
enum {
    BUDGET_INPUTS = 0x7000, // a run fills these bytes at random
    BUDGET_INPUT_COUNT = 16,
    BUDGET_INDEX = 0x7100,   // from 0 to 2
    BUDGET_NEVER = 0x7101,   // 0
    BUDGET_POINTER = 0x7102, // a word that points into the buffer
    BUDGET_BUFFER = 0x7200,  // 256 bytes that anything may write
    BUDGET_TOP = 0xF000,     // of the stack
    BUDGET_VARIABLES = 0xFF80
};

enum { BUDGET_PORT = 16 }; // the input port on the 8085; the others read port B

enum { BUDGET_ALL_REGISTERS = 0xFF };

// What holds where some code is to stand.
typedef struct {
    unsigned place;  // IN_TIMED and so on
    unsigned kept;   // the registers that it must not change
    uint32_t rounds; // the most that the counts of its nested loops may multiply to
    uint32_t depth;
    unsigned mask_bits; // for a whole handler
} BudgetScope;

typedef struct {
    Random random;
    const Part *part;
    bool is_exact;              // only idioms whose time is the same in every run
    const BudgetIdiom *subject; // the idiom that the program is about, until it is written
    uint32_t spare;             // how many more idioms with holes may be written
    uint32_t names;
    uint32_t variables;
    Buffer code;
    Buffer routines;
    Buffer vectors;
} BudgetWriter;

// Adds lines to the code. A '|' ends one.
PRINTF_LIKE(2, 3) void budget_write(BudgetWriter *writer, const char *format, ...);

// Makes a vector lead to a label, in one of the ways in which a source can do that.
void budget_write_vector(BudgetWriter *writer, const char *name, const char *label);

// Writes a few idioms. The subject is among them, if it may stand there.
void budget_write_part(BudgetWriter *writer, BudgetScope scope);

// Writes a whole handler, which is the subject if that is one for this place.
void budget_write_handler(BudgetWriter *writer, BudgetScope scope);

#endif

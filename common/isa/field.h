// Fields: the parts of an instruction or of data that hold a value.
#ifndef COMMON_ISA_FIELD_H
#define COMMON_ISA_FIELD_H

#include "common/isa/part.h"

// The numbers are the relocation types of the object format.
typedef enum {
    FIELD_NONE = 0,
    FIELD_BYTE = 1,
    FIELD_WORD = 2,
    FIELD_LONG = 3,         // DD
    FIELD_WORK = 4,         // a working register
    FIELD_DISPLACEMENT = 5, // the byte of H+byte
    FIELD_PORT = 6,         // of the 7801's IN and OUT: 0-0BFH
    // These share a byte with the opcode, and start at it.
    FIELD_JR = 7,
    FIELD_JRE = 8,
    FIELD_CALF = 9,
    FIELD_CALT = 10,    // the value is the table entry's address
    FIELD_BIT = 11,     // of BIT: 0-7
    FIELD_RESTART = 12, // of RST: 0-7
    // These are relaxable: they hold one byte's place until the linker chooses their size.
    FIELD_JUMP = 13,  // J
    FIELD_CALL = 14,  // GCALL
    FIELD_ALIGN = 15, // the value is the alignment; the byte is the fill
    FIELD_COUNT
} Field;

enum { PORT_MAX = 0xBF };
enum { RESTART_SIZE = 8 }; // RST n calls n times this

static inline bool field_in_opcode(Field field) {
    return field >= FIELD_JR && field <= FIELD_RESTART;
}

static inline bool field_is_relaxable(Field field) {
    return field >= FIELD_JUMP;
}

// The bytes that a field touches; 1 for a relaxable one.
unsigned field_size(Field field);

// Whether a field at `address` can hold `value`. Relative jumps wrap round memory as the chip does.
bool field_fits(const Part *part, Field field, int64_t value, uint32_t address);

// The bytes of the shortest of JR, JRE and JMP that reaches a target from `address`.
unsigned field_jump_size(const Part *part, int64_t target, uint32_t address);

// Merges a value that fits into the field's bytes, whose value bits are 0.
void field_put(Field field, int64_t value, uint32_t address, uint8_t *bytes);

// The inverse: for a jump or call, its target; for a working register, its offset in the page.
int64_t field_get(Field field, const uint8_t *bytes, uint32_t address);

// Reports a value that does not fit, with the limit and the remedy. `written` is the operand as
// the source has it, and may be empty.
void field_explain(const Part *part, Field field, int64_t value, uint32_t address, Text written,
                   Diag *diag, Place place);

#endif

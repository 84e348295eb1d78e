// The location counter, and the sections that it fills with bytes, reservations and fixups.
#ifndef ASM_VALUES_EMIT_H
#define ASM_VALUES_EMIT_H

#include "asm/source/macro_body.h"
#include "asm/values/hazards.h"
#include "asm/values/values.h"

// Between two elastic fields, distances are known although addresses are not. Each such stretch of
// a section has a number, which is the `base` of the relative values in it.
typedef struct {
    uint32_t offset; // of the elastic field that it follows
    uint32_t base;
} Fragment;

// What the assembler knows of a section beside what the module holds.
typedef struct {
    uint32_t base; // of its first stretch
    VEC(Fragment) fragments;
    bool overflowed; // which is reported once
    LastStatement last;
} SectionState;

// Run address less load address.
typedef struct {
    int32_t offset;
    bool is_open; // the linker may yet move the load address alone
} Phase;

typedef struct {
    VEC(SectionState) states;
    uint32_t current;
    Section *section; // the current one, and its state
    SectionState *state;
    uint32_t absolute;     // the section that ASEG returns to
    uint32_t outside_test; // the section that ENDTEST returns to; NO_INDEX outside a test
    Map segments;          // from a name to its section's index
    VEC(Phase) phases;     // for each open PHASE, what it replaced
    Macro *structure;      // the STRUCT being defined, or NULL
    bool has_code;
    uint32_t bases_made;
    uint32_t line_of_here; // the last line that used $
} SectionEmitter;

void emit_start(Assembler *as);

bool emit_has_segments(const Assembler *as);

// Make an earlier section, or a new one, the current one.
void emit_return_to(Assembler *as, uint32_t section);
void emit_open_section(Assembler *as, Section section);

// Continues absolute code at another address. `flags` are the new section's.
void emit_move_to(Assembler *as, uint32_t address, uint32_t load, unsigned flags, Span span);

Location emit_location(const Assembler *as);
Value emit_value_at(const Assembler *as, Location location);

// The value of $.
Value emit_here(const Assembler *as);

// Adds a statement of the current line. Returns its bytes, which last until the next call, or NULL
// after reporting that they cannot go here. There is room past them for a whole instruction.
uint8_t *emit_bytes(Assembler *as, StatementKind kind, uint32_t size);

void emit_reserve(Assembler *as, uint32_t size);

// Adds one byte whose size is the linker's choice.
void emit_elastic(Assembler *as, Field field, StatementKind kind, OperandValue operand,
                  uint8_t byte);

// Fills a field of the current section, now if the value is known, or else later.
void emit_field(Assembler *as, Field field, uint32_t offset, const OperandValue *operand);

// Defines a member of the STRUCT being defined, `offset` bytes past its end so far.
uint32_t emit_define_member(Assembler *as, Text name, Span span, uint32_t offset);

// At the end of the source: fills the fields that can be, and leaves the rest to the linker.
void emit_finish(Assembler *as);

#endif

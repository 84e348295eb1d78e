// J and GCALL. The linker sizes them, except for a J whose own address and target the assembler
// knows: that one it sizes itself, so that $ and the labels after it stay known.
#ifndef ASM_ENCODE_JUMPS_H
#define ASM_ENCODE_JUMPS_H

#include "asm/values/values.h"

// A point among the J sites of absolute code. Sites that grow move it, back to the start of its
// run, which an ORG or ALIGN begins.
typedef struct {
    uint32_t run;   // the run's first site
    uint32_t sites; // how many come before the point
} JumpMark;

typedef struct {
    const Expr *target;
    Span span;
    Location location;
    uint32_t run;
    uint32_t guess; // an index into the lessons; NO_INDEX if the target was known
    uint8_t size;
} JumpSite;

typedef struct {
    VEC(JumpSite) sites;
    uint32_t run;
    uint32_t guesses;
} JumpState;

// The size of each J whose target is not known where it stands, in their order.
typedef VEC(uint8_t) JumpHints;

JumpMark emit_jump_mark(const Assembler *as);
void emit_start_jump_run(Assembler *as);

void jumps_emit_jump(Assembler *as, OperandValue target);
void jumps_emit_call(Assembler *as, OperandValue target);

// At the end of the source: corrects the guesses for the next round, if any was wrong, and holds
// each J to the rules that the linker holds its own to.
void jumps_check(Assembler *as);

#endif

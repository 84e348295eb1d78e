// Whether code runs on past an instruction, as its author meant it. This is for warnings and
// reports, which stay silent on an idiom; the analyses of time and stack follow every path, by
// successors.h.
#ifndef COMMON_FLOW_INTENT_H
#define COMMON_FLOW_INTENT_H

#include "common/isa/isa.h"

static inline bool flow_is_call(Flow flow) {
    return flow == FLOW_CALL || flow == FLOW_CALL_TABLE || flow == FLOW_COMPUTED_CALL;
}

static inline bool flow_is_return(Flow flow) {
    return flow == FLOW_RETURN || flow == FLOW_RETURN_SKIP || flow == FLOW_RETURN_INTERRUPT;
}

// A call is taken to return, and HLT to be an end.
static inline bool flow_runs_on(const IsaEffect *effect) {
    return effect->conditional || effect->flow == FLOW_NEXT || effect->flow == FLOW_REPEAT ||
           flow_is_call(effect->flow);
}

// Whether an instruction is meant to skip the `next` one. INR and DCR skip only when they
// wrap, which code that merely counts does not expect. DCR before a jump is a loop, though.
static inline bool flow_skips_on_purpose(Mnemonic mnemonic, const IsaEffect *effect,
                                         const IsaEffect *next) {
    bool counts_up = mnemonic == MN_INR || mnemonic == MN_INRW;
    bool counts_down = mnemonic == MN_DCR || mnemonic == MN_DCRW;
    return effect->may_skip && !counts_up && (!counts_down || next->flow == FLOW_JUMP);
}

// Whether execution goes on behind `last`, through it or by a skip in the instruction `before` it.
// That is zeroed if there is none.
static inline bool flow_passes(const IsaInstruction *before, const IsaInstruction *last) {
    return flow_runs_on(&last->effect) ||
           flow_skips_on_purpose(before->mnemonic, &before->effect, &last->effect);
}

#endif

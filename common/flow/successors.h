// The one account of control flow: what can run after an instruction. The analyses of time and of
// the stack and the disassembler all build their graphs from it.
//
// On the 7800 family an instruction can be reached in two ways: to be executed, or with a skip
// pending, to be fetched and ignored. So a node of the graph is an address together with that flag.
//
//     0100  EQI  A,1      NEXT 0102, and NEXT 0102 with a skip pending
//     0102  CALL beep     CALL beep; with a skip pending, only NEXT 0105
//     0105  RETS          RETURN_SKIP
//
// Where a call leads afterwards depends on how its routine returns; see flow_after_call.
#ifndef COMMON_FLOW_SUCCESSORS_H
#define COMMON_FLOW_SUCCESSORS_H

#include "common/isa/isa.h"

typedef enum {
    SUCCESSOR_NEXT, // the following instruction
    SUCCESSOR_WAKE, // the same, if an interrupt ends the HLT or STOP
    SUCCESSOR_JUMP,
    SUCCESSOR_CALL,
    SUCCESSOR_CALL_TABLE, // `address` is that of the CALT entry which holds the routine's
    // The instruction does not say where these lead.
    SUCCESSOR_RETURN,
    SUCCESSOR_RETURN_SKIP,
    SUCCESSOR_RETURN_INTERRUPT,
    SUCCESSOR_COMPUTED_JUMP,
    SUCCESSOR_COMPUTED_CALL
} SuccessorKind;

typedef struct {
    SuccessorKind kind;
    uint16_t address;
    bool skip_pending; // for the instruction at `address`
    uint8_t states;    // what the instruction takes when it goes this way, without waits for data
} Successor;

enum { FLOW_MAX_SUCCESSORS = 2 };

// The way that neither branches nor skips comes first.
typedef struct {
    Successor items[FLOW_MAX_SUCCESSORS];
    uint8_t count;
} Successors;

// Whether an instruction takes effect when it is reached.
static inline bool flow_executes(const IsaInstruction *instruction, bool skip_pending) {
    return !skip_pending || instruction->effect.is_unskippable;
}

// The successors of the instruction at `address`. A BLOCK counts as one step.
Successors flow_successors(const IsaInstruction *instruction, uint16_t address, bool skip_pending);

// The pair that holds the address to which a computed jump or call goes, or REG_NONE.
Register flow_target_pair(const IsaInstruction *instruction);

// Where the call at `address` goes on when its routine returns by `kind`, which is one of the three
// kinds of return. The step takes no time of its own.
Successor flow_after_call(const IsaInstruction *call, uint16_t address, bool skip_pending,
                          SuccessorKind kind);

#endif

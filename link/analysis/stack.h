// STACK_NEEDED: how deep the firmware's stack can get.
#ifndef LINK_ANALYSIS_STACK_H
#define LINK_ANALYSIS_STACK_H

#include "link/model/linker.h"

// One routine of a chain of calls.
typedef struct {
    uint16_t entry;
    uint32_t bytes; // its return address, and what it has pushed at the deepest point
} StackFrame;

typedef struct {
    const Vector *vector; // NULL if the program has no such chain, or it starts at END's entry
    uint32_t bytes;
    VEC(StackFrame) frames;
} StackChain;

typedef enum { CHAIN_RESET, CHAIN_MASKABLE, CHAIN_NON_MASKABLE, CHAIN_COUNT } ChainKind;

typedef struct StackUse {
    const char *obstacle; // why it cannot be known, or NULL
    uint32_t needed;      // the sum of the chains
    StackChain chains[CHAIN_COUNT];
    uint32_t top_loaded_at; // the address of an LXI SP,STACK_TOP that reset reaches, or NO_INDEX
} StackUse;

// The firmware's bytes must be written. The answer is kept.
const StackUse *stack_analyse(Linker *linker);

// Warns if the stack starts at STACK_TOP and is known to reach the data.
void stack_check(Linker *linker);

#endif

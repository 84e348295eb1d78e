// Recursive traversal: follows the flow of control from an address, and marks what it reaches as
// code. A byte keeps the first meaning that it is given.
#ifndef ASM_DIS_TRAVERSE_H
#define ASM_DIS_TRAVERSE_H

#include "asm/dis/code_map.h"

// What a traversal has met. A fault is a sign that the bytes are no code: an illegal opcode, two
// instructions that overlap, or a step into data or out of the image.
typedef struct {
    uint32_t instructions;
    uint32_t faults;
    bool ends_handler; // it met RETI, or the 8085's EI
} TrialScore;

typedef struct {
    uint16_t address;
    Cell cell;
} SavedCell;

// Start one as (Traversal){.map = map}.
typedef struct {
    CodeMap *map;

    // The work lists. An address is taken from one only when those above it are empty.
    Indexes edges_to_rets; // edges that lead to a RETS, whose starts have yet to learn of it
    Indexes straight_on;   // addresses that the code runs into
    Indexes targets;       // later, so that a jump into an instruction does not hide it
    Indexes after_calls;   // last, since data may follow a call

    // The addresses of instructions at which the traversal has stopped, for guess.h to go on from.
    Indexes computed; // computed jumps and calls
    Indexes halts;    // HLT and STOP: many programs end with one, before their data

    TrialScore score;
    bool on_trial;
    VEC(SavedCell) undo_log;     // the cells as they were before the trial changed them
    uint32_t trial_instructions; // of all trials so far
} Traversal;

// Marks the code that is reached from `address`.
void traverse_from(Traversal *traversal, uint16_t address);

// Likewise, and gives the address a label.
void traverse_entry(Traversal *traversal, uint16_t address, LabelReason label);

// Likewise, by an edge from one of the `computed` or `halts`.
void traverse_edge(Traversal *traversal, uint16_t from, uint16_t to, LabelReason label);

// A trial: traverses from `address`, takes back all that this has changed, and gives the score.
// Returns whether the code is sound, which means that it has hardly any faults.
bool traverse_on_trial(Traversal *traversal, uint16_t address, TrialScore *score);

// Marks a word as an address of code, unless its bytes are taken.
void traverse_claim_pointer(Traversal *traversal, uint16_t address);

#endif

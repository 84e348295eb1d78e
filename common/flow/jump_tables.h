// The idioms round a computed jump or call (JB, JEA, CALB, PCHL) that show where it may lead.
//
// These are patterns and prove nothing. In particular, nothing in the code gives a table's length:
// the caller must check each entry against what else it knows of the program.
#ifndef COMMON_FLOW_JUMP_TABLES_H
#define COMMON_FLOW_JUMP_TABLES_H

#include "common/flow/code_bytes.h"

typedef enum {
    CLUE_NONE,
    CLUE_TABLE,          // TABLE, JB: a table of words lies at `address`, directly behind the jump
    CLUE_TARGET,         // LXI B,f then CALB: `address` is the one target
    CLUE_CONSTANT,       // any other LXI: `address` may be a table of words, or a row of jumps
    CLUE_PUSHED_CONSTANT // likewise, but it is pushed, so it may be where the target returns to
} JumpClueKind;

typedef struct {
    JumpClueKind kind;
    uint32_t address; // ADDRESS_SPACE for the table behind a JB at 0FFFFH
} JumpClue;

// A backward scan from a computed jump. Code cannot be decoded backwards, so the caller, who knows
// where the instructions start, hands them over one by one:
//
//     JumpScan scan = jump_scan_start(&jump, address);
//     while (!scan.is_done && step_back(&earlier)) {
//         JumpClue clue = jump_scan_back(&scan, &earlier);
//     }
typedef struct {
    Mnemonic jump;
    Register target_pair;
    uint32_t jump_end;
    unsigned distance; // how many instructions have been handed over
    Register pushed;   // the pair that the last of them pushes, or REG_NONE
    bool is_done;      // a clue has settled the matter, or the scan has gone far enough
} JumpScan;

JumpScan jump_scan_start(const IsaInstruction *jump, uint16_t address);

// Takes the instruction before those that it has had, and returns what that one suggests.
JumpClue jump_scan_back(JumpScan *scan, const IsaInstruction *earlier);

// A table is often followed directly by its routines, and then it gives its own length away.
// Returns the end of such a table at `start`, or `start` if the words there do not form one.
uint32_t jump_table_enclosed_end(const CodeBytes *code, uint32_t start);

// A row of jumps is a table that is jumped into. Returns the size of the instruction at `address`
// if it can be an entry of one, and otherwise 0.
uint32_t jump_row_entry_size(const CodeBytes *code, uint32_t address);

#endif

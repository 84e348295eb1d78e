// The method is a short backward scan for constants, without following the data: every LXI shortly
// before the jump is a clue, whether or not its value reaches the jump.
//
//     0000    LXI     D,back      CLUE_PUSHED_CONSTANT
//     0003    PUSH    D
//     0004    LXI     H,table     CLUE_CONSTANT
//     0007    DAD     B
//             ...                 (the entry is loaded into HL)
//     000C    PCHL                the scan starts here, and goes up
//     000D    back:   RET
//     000E    table:  DW  one,two
//     0012    one:    RET
//     0013    two:    RET
//
// The table is an enclosed one. Its words point shortly behind it, and the lowest of them, 0012H,
// is where the second word ends. Code starts there, so there can be no third entry.
#include "common/flow/jump_tables.h"

#include "common/flow/successors.h"

enum {
    LOOK_BACK = 12, // instructions
    NEARBY = 0x400  // bytes from the start of an enclosed table, within which its routines lie
};

JumpScan jump_scan_start(const IsaInstruction *jump, uint16_t address) {
    assert(jump->effect.flow == FLOW_COMPUTED_JUMP || jump->effect.flow == FLOW_COMPUTED_CALL);
    return (JumpScan){.jump = jump->mnemonic,
                      .target_pair = flow_target_pair(jump),
                      .jump_end = (uint32_t)address + jump->size,
                      .pushed = REG_NONE};
}

static JumpClue clue_of(const JumpScan *scan, const IsaInstruction *earlier) {
    bool is_adjacent = scan->distance == 0;
    // TABLE loads BC from a table that starts one byte behind it, which leaves room for the JB.
    if (is_adjacent && scan->jump == MN_JB && earlier->mnemonic == MN_TABLE) {
        return (JumpClue){CLUE_TABLE, scan->jump_end};
    }
    if (earlier->mnemonic != MN_LXI) {
        return (JumpClue){.kind = CLUE_NONE};
    }
    Register pair = earlier->arguments[0].name;
    uint16_t value = (uint16_t)earlier->arguments[1].value;
    if (is_adjacent && pair == scan->target_pair) {
        return (JumpClue){CLUE_TARGET, value};
    }
    return (JumpClue){pair == scan->pushed ? CLUE_PUSHED_CONSTANT : CLUE_CONSTANT, value};
}

JumpClue jump_scan_back(JumpScan *scan, const IsaInstruction *earlier) {
    assert(!scan->is_done);
    JumpClue clue = clue_of(scan, earlier);
    scan->distance++;
    scan->pushed = earlier->mnemonic == MN_PUSH ? earlier->arguments[0].name : REG_NONE;
    scan->is_done =
        clue.kind == CLUE_TABLE || clue.kind == CLUE_TARGET || scan->distance == LOOK_BACK;
    return clue;
}

uint32_t jump_table_enclosed_end(const CodeBytes *code, uint32_t start) {
    uint32_t lowest_target = UINT32_MAX;
    uint32_t end = start;
    for (; end < lowest_target && code_bytes_has_word(code, end); end += 2) {
        uint16_t target = code_bytes_word(code, end);
        if (!code_bytes_has(code, target) ||
            !range_holds((Range){end + 2, start + NEARBY}, target)) {
            break;
        }
        lowest_target = target < lowest_target ? target : lowest_target;
    }
    return end == lowest_target ? end : start;
}

// JR does not count: a quarter of all bytes decode to one, so a row of them shows nothing.
uint32_t jump_row_entry_size(const CodeBytes *code, uint32_t address) {
    IsaInstruction jump;
    bool is_entry = code_bytes_decode(code, address, &jump) &&
                    (jump.mnemonic == MN_JMP || jump.mnemonic == MN_JRE);
    return is_entry ? jump.size : 0;
}

# What MINSTATES and MAXSTATES cannot time.
. "$TOP/tests/scripts/link_helpers.sh"

refuse '--cpu 7810' 'loop: DCR B' ' JR loop' 'copy: BLOCK' 'nap: HLT' 'last: RET' \
    'jump: JB' 'via_b: CALB' ' RET' 'self: SK Z' ' CALL self' ' RET' 'spin: JR spin' \
    'wrong: DB 6' 'away: JMP 2000H' 'via_t: CALT 0BEH' ' RET' \
    ' DW MAXSTATES(loop,copy)' ' DW MINSTATES(copy,nap)' ' DW MAXSTATES(nap,last)' \
    ' DW MAXSTATES(jump)' ' DW MAXSTATES(via_b)' ' DW MAXSTATES(self)' ' DW MAXSTATES(spin)' \
    ' DW MAXSTATES(last,jump)' ' DW MAXSTATES(wrong)' ' DW MAXSTATES(away)' ' DW MAXSTATES(via_t)'
refuse '--cpu 7810' ' DW MAXSTATES(10000H)'
refuse '--cpu 7810' 'trick: PUSH H' ' RET' ' DW MAXSTATES(trick)'
refuse '--cpu 7810' 'ten: MVI C,9' 'wait: DCR C' ' JR wait' ' RET' ' LOOPS wait,4' \
    'copy: MVI C,9' 'move: BLOCK' ' RET' ' LOOPS move,4' ' DW MAXSTATES(ten),MAXSTATES(copy)'
refuse '--cpu 7810' 'first: JMP MAXSTATES(first)'
refuse '--cpu 7810' ' CSEG' 'first: J MAXSTATES(first)'
refuse '--cpu 7801' 'trap: SOFTI' ' RET' ' DW MAXSTATES(trap)' ' ORG 60H' ' RETI'
refuse '--cpu 7810' ' PHASE 0FF00H' 'one: RET' ' DEPHASE' ' PHASE 0FF00H' 'two: RET' ' DEPHASE' \
    ' DW MAXSTATES(one)'

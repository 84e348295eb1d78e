        TITLE   "Reports"
        INCLUDE "ports.inc"
        PUBLIC  main,limit
        EXTRN   print,tick
        VECTOR  RESET,main
        VECTOR  INTT0,tick
limit   EQU     100000
name    EQU     "text"
size    EQU     SIZEOF(table)

twice   MACRO   routine
        GCALL   routine
        GCALL   routine
        ENDM

vars    DSEG    WORK
count:  DS      2

boot    CSEG
main:   LXI     SP,STACK_TOP
        MVI     V,WORK_PAGE
again:
        MVIW    count,pattern
        twice   print
        twice   print
        GCALL   tiny
        GCALL   3000H
        CALT    SLOT(once)
        J       again

short   CSEG
tiny:   RET

single  CSEG
once:   PUSH    B
        POP     B
        RET

table   CSEG    ALIGN 16, KEEP
        DB      "Hello, world",0
        LISTING OFF
        DB      1
        LISTING ON

spare   CSEG
unused: J       unused

        ASEG
        ORG     3000H
        RET

        TEST    "counts"
        CALL    once
        CHECK   size == 14
        ENDTEST

; With library.asm, this uses each kind of record that an object and an executable have.
        CPU     78C14
        TITLE   "Format 1"
        EXTRN   double, limit
        PUBLIC  main, twice_limit
        VECTOR  RESET, main
twice_limit EQU limit*2
big     EQU     123456789AH

store   MACRO   where
        STAW    where
        ENDM

vars    DSEG    WORK
result: DS      1

boot    CSEG    AT 100H
main:   LXI     SP,STACK_TOP
        MVI     A,8
        MOV     MM,A
        MVI     V,WORK_PAGE
        MVI     A,limit+1
        GCALL   double
        store   result
done:   J       done
        ALIGN   4,0FFH
        DW      $, twice_limit, SIZEOF(vars)
        ASSERT  limit < 100, "too high"

        ASEG
        LISTING OFF
        ORG     200H
        PHASE   8000H
        DB      "moved"
        DEPHASE
        LISTING ON

        TEST    "doubles twice"
        MVI     A,1
        MVI     B,1
        RAISE   INT1
        CHECK   B == 1
again:  CALL    double
        DCR     B
        JR      again
        CHECK   A == 4 && PEEK(result) == 0, "not doubled"
        ENDTEST
        END     main

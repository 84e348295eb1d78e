; With board.ld, this uses what version 2 adds: RAM areas, the fill byte and a checksum's fill.
        EXTRN   double
        VECTOR  RESET, main
        DSEG
result: DS      1
        CSEG    AT 40H
main:   LXI     SP,STACK_TOP
        MVI     A,21
        CALL    double
        STA     result
done:   JMP     done

        TEST    "doubles"
        MVI     A,3
        CALL    double
        CHECK   A == 6
        ENDTEST

        TEST    "runs into the checksum's fill"
        CALL    20H
        CHECK   A == 0
        ENDTEST

        CPU     78C14
        CSEG
times:  MUL     B
        RET
spin:   JR      spin
wrong:  NOP
        DB      6

expect  MACRO   value
        CHECK   EA == value
        ENDM

        TEST    "6 times 7"
        MVI     A,6
        MVI     B,7
        CALL    times
        expect  42
        ENDTEST

        TEST    "a wrong answer"
        expect  42
        ENDTEST

        TEST    "<slow> & \"odd\"\t\x01\xFF\xC3\xA9"
        NOP
        CHECK   A == 0 && STATES < 4, "too slow"
        ENDTEST

        TEST    "no comparison"
        CHECK   CY
        ENDTEST

        TEST    "a fault"
        CHECK   PEEK(HL+10000H)
        ENDTEST

        TEST    "hangs"
        CALL    spin
        CHECK   1
        ENDTEST

        TEST    "halts"
        HLT
        CHECK   1
        ENDTEST

        TEST    "illegal"
        CALL    wrong
        CHECK   1
        ENDTEST

        TEST    "checks nothing"
        NOP
        ENDTEST

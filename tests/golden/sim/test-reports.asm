        CPU     8085
        CSEG
larger: CMP     B
        RNC
        MOV     A,B
        RET

        TEST    "first"
        MVI     A,2
        CALL    larger
        CHECK   A == 2
        ENDTEST

        TEST    "second"
        MVI     B,3
        CZ      larger
        CNZ     larger
        CHECK   A == 3
        ENDTEST

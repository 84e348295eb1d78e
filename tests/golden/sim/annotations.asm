        CPU     8085
        LXI     SP,8100H
        CALL    long
        CALL    long
        CALL    short
        CALL    stray
        MVI     B,3
        CALL    deep
        CALL    never
        HLT
long:   MVI     B,3
again:  DCR     B
        JNZ     again
        RET
short:  MVI     B,1
once:   DCR     B
        JNZ     once
        RET
stray:  LXI     H,other
go:     PCHL
named:  NOP
other:  RET
deep:   DCR     B
        CNZ     deep
never:  RET

        LOOPS   again,2
        LOOPS   once,2,8
        TARGETS go,named
        NESTS   deep,2
        NESTS   never,0

        TEST    'a "long" <loop>'
        CALL    long
        CHECK   B == 0
        ENDTEST

        TEST    "no loop"
        PUSH    B
        CHECK   SP == 80FEH
        ENDTEST

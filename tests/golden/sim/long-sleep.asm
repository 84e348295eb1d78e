        CPU     8085
        VECTOR  TRAP,wake
        CSEG
wake:   RET
        TEST    "sends, then sleeps"
        IRP     byte,3CH,0DH,0AH,0,0FFH
        MVI     A,byte
        OUT     1
        ENDM
        HLT
        CHECK   STATES > 10000000
        ENDTEST

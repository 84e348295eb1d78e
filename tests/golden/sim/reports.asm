; A timer interrupt wakes the main loop, which then counts through a macro and two routines.
        CPU     7810
pair    MACRO
        GTI     C,0
        INR     C
        ENDM
        JMP     main
        ORG     8
        JMP     tick
        ORG     100H
main:   LXI     SP,8000H
        MVI     A,0
        MVI     A,1
        MOV     MA,A
        MVI     A,20
        MOV     TM0,A
        MVI     TMM,0E3H
        ANI     MKL,0FDH
        EI
        HLT
        CALL    outer
        CALL    outer
done:   JR      done
outer:  CALL    inner
        RET
inner:  pair
        RET
tick:   MVI     PA,5AH
        RETI
unused: EQI     A,1
        RET

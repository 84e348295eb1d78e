; The work of mixed_78c11.asm on an 8080, which has no timer.
        CPU     8080

COUNT   EQU     32
buffer  EQU     0FF00H
seed    EQU     0FF40H
total   EQU     0FF44H

        ORG     0
        LXI     SP,0
again:  CALL    fill
        CALL    sort
        CALL    sum
        JMP     again

; A = seed = 5 * seed + 17
random: LDA     seed
        MOV     B,A
        ADD     A
        ADD     A
        ADD     B
        ADI     17
        STA     seed
        RET

fill:   LXI     H,buffer
        MVI     C,COUNT
filling:
        CALL    random
        MOV     M,A
        INX     H
        DCR     C
        JNZ     filling
        RET

; Passes over the buffer, each swapping neighbours that are out of order.
sort:   MVI     E,4
pass:   LXI     H,buffer
        MVI     C,COUNT-1
pair:   MOV     A,M
        INX     H
        CMP     M
        JC      ordered
        MOV     B,M
        MOV     M,A
        DCX     H
        MOV     M,B
        INX     H
ordered:
        DCR     C
        JNZ     pair
        DCR     E
        JNZ     pass
        RET

sum:    LXI     D,buffer
        LXI     H,0
        MVI     C,COUNT
summing:
        LDAX    D
        INX     D
        RRC
        RLC
        JNC     even
        XRI     55H
even:   PUSH    D
        MOV     E,A
        MVI     D,0
        DAD     D
        POP     D
        DCR     C
        JNZ     summing
        SHLD    total
        RET

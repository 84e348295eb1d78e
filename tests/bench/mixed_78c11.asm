; A 78C11 at ordinary work: it fills a buffer with random bytes, sorts it and sums it, for ever,
; under a timer interrupt. It needs no memory but the chip's own, so MAME's gmaster runs it too.
        CPU     78C11

COUNT   EQU     32
buffer  EQU     0FF00H
seed    EQU     0FF40H
ticks   EQU     0FF42H
total   EQU     0FF44H

        ORG     0
        JMP     main
        ORG     8
        JMP     on_tick

        ORG     100H
main:   MVI     A,8             ; on-chip RAM on
        MOV     MM,A
        LXI     SP,0
        MVI     V,0FFH
        MVI     A,250           ; an interrupt in 1,000 states
        MOV     TM0,A
        MVI     TMM,0E3H
        ANI     MKL,0FDH
        EI
again:  CALL    fill
        CALL    sort
        CALL    sum
        JR      again

on_tick:
        INRW    ticks
        JR      ticked
        INRW    ticks+1
        NOP
ticked: EI
        RETI

; A = seed = 5 * seed + 17
random: LDAW    seed
        MOV     B,A
        ADD     A,A
        ADD     A,A
        ADD     A,B
        ADI     A,17
        STAW    seed
        RET

fill:   LXI     H,buffer
        MVI     C,COUNT-1
filling:
        CALL    random
        STAX    H+
        DCR     C
        JR      filling
        RET

; Passes over the buffer, each swapping neighbours that are out of order.
sort:   MVI     E,3
pass:   LXI     H,buffer
        MVI     C,COUNT-2
pair:   LDAX    H+
        GTAX    H
        JR      ordered
        MOV     B,A
        LDAX    H-
        STAX    H+
        MOV     A,B
        STAX    H
ordered:
        DCR     C
        JR      pair
        SUINB   E,1
        RET
        JR      pass

sum:    LXI     H,buffer
        LXI     EA,0
        MVI     C,COUNT-1
summing:
        LDAX    H+
        OFFI    A,1
        XRI     A,55H
        EADD    EA,A
        DCR     C
        JR      summing
        LXI     H,total
        STEAX   H
        RET

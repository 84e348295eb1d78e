; A clock that counts milliseconds. Timer 0 divides by 250, and timer 1 counts its matches.
        INCLUDE "board.inc"
        PUBLIC  tick_start,read_ticks,ticks
        EXTRN   on_receive

PRESCALE EQU    250
TICK    EQU     STATE_RATE/1000         ; in states

        VECTOR  INTT1,on_tick

; The timing budget. The linker works the figures out from the final bytes.
        ASSERT  MAXSTATES(on_tick) <= TICK/50,"the tick takes more than 2% of the time"
        ASSERT  MAXSTATES(on_tick)+MAXSTATES(on_receive) <= BYTE_STATES/4,"a byte could be lost"

vars    DSEG    WORK
ticks:  DS      2

        CSEG
tick_start:
        MVIW    ticks,0
        MVIW    ticks+1,0
        MVI     A,PRESCALE
        MOV     TM0,A
        MVI     A,TICK/4/PRESCALE
        MOV     TM1,A
        MVI     TMM,TMM_T0_PHI12 OR TMM_T1_TIMER0 OR TMM_FF_RESET
        ANI     MKL,0FFH XOR MKL_MKT1
        RET

on_tick:
        INRW    ticks                   ; skips on a carry
        JR      .done
        INRW    ticks+1
        NOP
.done:  EI
        RETI

; Returns the count in DE. One instruction reads it, so no tick can fall between its halves.
read_ticks:
        LDED    ticks
        RET

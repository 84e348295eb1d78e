; Plays a rising chord on the TO pin, once, after reset.
        INCLUDE "tone.inc"
        EXTRN   play

        VECTOR  RESET,main
        ASSERT  STACK_NEEDED <= STACK_FREE,"the stack can reach the variables"

        CSEG
main:   LXI     SP,STACK_TOP
        LXI     H,tune
        GCALL   play
silence:
        JR      silence

tune:   note    440,125
        note    554,125
        note    659,125
        note    880,500
        tune_end

; Square waves from the timer. TO changes by itself at each match, so the pitch does not depend on
; the program; the interrupt only counts the half cycles, to end the note.
        INCLUDE "tone.inc"
        INCLUDE "78c05.inc"
        PUBLIC  play

        VECTOR  INTT,on_timer
        ASSERT  MAXSTATES(on_timer) <= STATE_RATE/(2*HIGHEST)/2,"too slow for the highest note"

vars    DSEG    WORK
left:   DS      2                       ; half cycles, less one
playing: DS     1

        CSEG
; Plays the notes at HL. Changes A and HL, and leaves interrupts disabled.
play:   MVI     A,TMM_FAST OR TMM_TO_TOGGLE
        MOV     TMM,A
        ANI     MK,0FFH XOR MK_INTT
.note:  DI
        LDAX    H+
        NEI     A,0
        JR      .done
        MOV     TM,A
        STM
        SKNIT   FT                      ; forget a match from before this note
        NOP
        LDAX    H+
        STAW    left
        LDAX    H+
        STAW    left+1
        ORIW    playing,1
        EI
        ASSERT  MAXSTATES(.note,.wait) <= STATE_RATE/(2*HIGHEST),"a half cycle could be missed"
.wait:  OFFIW   playing,1
        JR      .wait
        J       .note
        LOOPS   .wait,STATE_RATE/31     ; a round takes 31 states, and no note lasts a second
        ASSERT  MAXSTATES(.note,.note) <= STATE_RATE*101/100,"the gap between notes has grown"
.done:  MVI     A,TMM_SLOW OR TMM_TO_OFF
        MOV     TMM,A
        ORI     MK,MK_INTT
        RET

on_timer:
        DCRW    left                    ; skips on a borrow
        JR      .done
        DCRW    left+1
        JR      .done
        ANIW    playing,0
.done:  EI
        RETI

        TEST    "a note lasts as long as it is written, to 1%"
        LXI     H,long
        CALL    play
        CHECK   STATES > STATE_RATE/2*99/100 && STATES < STATE_RATE/2*101/100
        JR      played
long:   note    440,500
        tune_end
played:
        ENDTEST

        TEST    "the end of the tune turns the output and the interrupt off"
        LXI     H,short
        CALL    play
        CHECK   (TMM AND TMM_TO_OFF) == TMM_TO_OFF && (MK AND MK_INTT) <> 0
        JR      ended
short:  note    HIGHEST,1
        tune_end
ended:
        ENDTEST

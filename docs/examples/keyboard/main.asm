; Scans 32 keys, sends a MIDI note for each that goes down or up, and shows the last that went down.
        INCLUDE "board.inc"
        PUBLIC  scan
        EXTRN   lcd_start,lcd_order,lcd_put,lcd_print

NOTE_ON  EQU    90H
VELOCITY EQU    64                      ; 0 ends a note

        VECTOR  RESET,main
        ASSERT  STACK_NEEDED <= STACK_FREE,"the stack can reach the variables"
        ASSERT  32us == 8*16,"MIDI's bit time needs another serial clock with this crystal"

        DSEG
before: DS      ROWS                    ; the keys that were down at the last scan

        CSEG
main:   LXI     SP,STACK_TOP
        MVI     A,MCC_TXD
        MOV     MCC,A
        MVI     A,SML_1_STOP OR SML_8_BITS OR SML_X16
        MOV     SML,A
        MVI     SMH,SMH_TXE OR SMH_SCK_PHI24
        MVI     PA,0FFH
        MVI     A,0F0H                  ; the rows are outputs
        MOV     MA,A
        LXI     H,0
        SHLD    before
        SHLD    before+2
        CALL    lcd_start
        LXI     H,title
        CALL    lcd_print

; D selects a row, E is the note of the key in hand, and HL points at the row's byte in `before`.
scan:   MVI     D,11111110B
        MVI     E,LOWEST_NOTE
        LXI     H,before
.row:   MOV     A,D
        MOV     PA,A
        MOV     A,PB
        XRI     A,0FFH
        MOV     B,A                     ; the keys that are down
        XRAX    H
        MOV     C,A                     ; those that have changed
        MOV     A,B
        STAX    H+
.key:   OFFI    C,1
        CALL    play
        SLR     B
        SLR     C
        ADI     E,1
        OFFI    E,7
        JR      .key
        STC
        MOV     A,D
        RLL     A
        MOV     D,A
        EQI     E,LOWEST_NOTE+8*ROWS
        JRE     .row
        JRE     scan
; A round in which all keys change sends 96 bytes, and writes to the LCD 128 times.
        ASSERT  MAXSTATES(scan,scan) <= 260ms,"a scan has become too slow"
        ASSERT  MINSTATES(scan,scan) <= 1ms,"a key would be seen too late"

; Starts note E if bit 0 of B is set, and ends it otherwise. Changes A.
play:   MVI     A,NOTE_ON
        CALL    send
        MOV     A,E
        CALL    send
        MVI     A,0
        ONI     B,1
        JRE     send
        MVI     A,VELOCITY
        CALL    send
; Shows note E on the second line, as its name and its octave.
        PUSH    B
        PUSH    H
        MVI     A,0C0H
        CALL    lcd_order
        MVI     A,0
        MOV     EAH,A
        MOV     A,E
        MOV     EAL,A
        MVI     B,12
        DIV     B
        MOV     A,B
        SLL     A
        LXI     H,names
        MOV     B,A
        LDAX    H+B
        CALL    lcd_put
        INX     H
        LDAX    H+B
        CALL    lcd_put
        MOV     A,EAL
        ADI     A,'0'-1
        POP     H
        POP     B
        JMP     lcd_put

send:   SKIT    FST
        JR      send
        MOV     TXB,A
        RET
        LOOPS   send,320us/18+2         ; a round takes 18 states, and a byte of MIDI 320 us

title:  DB      "MIDI keyboard",0
names:  DB      "C-C#D-D#E-F-F#G-G#A-A#B-"

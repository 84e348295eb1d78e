; These go into the ELF file only: the image is the same with and without this module.
        INCLUDE "board.inc"
        EXTRN   command,serial_start,enqueue,get_char,tick_start,ticks,hex_value

; Types `keys` at the monitor, and waits until its answer has left the transmitter.
type    MACRO   keys
        CALL    serial_start
        IRPC    key,keys
        MVI     A,'key'
        CALL    enqueue
        ENDM
        CALL    command
        MVI     C,2*BYTE_STATES/14
drain:  DCR     C
        JR      drain
        ENDM

; Leaves the value of `char` in A, or 0FFH if hex_value refuses it.
value   MACRO   char
        MVI     A,char
        CALL    hex_value
        MVI     A,0FFH
        ENDM

        TEST    "hex digits of either case"
        value   '9'
        CHECK   A == 9
        value   'a'
        CHECK   A == 10
        value   'F'
        CHECK   A == 15
        ENDTEST

        TEST    "their neighbours are no digits"
        IRPC    char,"/:@G`g"
        value   'char'
        CHECK   A == 0FFH
        ENDM
        ENDTEST

        TEST    "a full queue keeps its oldest bytes"
        CALL    serial_start
        MVI     C,40
fill:   MOV     A,C
        CALL    enqueue
        DCR     C
        JR      fill
        CALL    get_char
        CHECK   A == 40
        ENDTEST

        TEST    "ten ticks take ten milliseconds"
        CALL    tick_start
        EI
sleep:  HLT
        EQIW    ticks,10
        JR      sleep
        CHECK   STATES >= STATE_RATE/100 && STATES < STATE_RATE/100+300
        ENDTEST

        TEST    "w writes a byte"
        type    "wFF80c3"
        CHECK   PEEK(0FF80H) == 0C3H
        ENDTEST

        TEST    "d shows eight bytes"
        LXI     H,0BEEFH
        SHLD    0FF86H
        type    "dFF80"
        CHECK   SERIAL == "dFF80 00 00 00 00 00 00 EF BE"
        ENDTEST

        TEST    "a wrong digit ends the command"
        type    "d1x"
        CHECK   SERIAL == "d1x ?"
        ENDTEST

; A monitor on the serial line. It echoes what is typed, and knows three commands:
;
;       dAAAA   shows eight bytes from address AAAA
;       wAAAAVV writes VV to address AAAA
;       t       shows the milliseconds since reset
        INCLUDE "board.inc"
        PUBLIC  command
        EXTRN   serial_start,get_char,put_char,tick_start,read_ticks
        EXTRN   print_text,print_byte,print_word,hex_value

        VECTOR  RESET,main
        ASSERT  STACK_NEEDED <= STACK_FREE,"the stack can reach the variables"

        CSEG
main:   MVI     A,MM_RAE
        MOV     MM,A
        LXI     SP,STACK_TOP
        MVI     V,WORK_PAGE
        GCALL   serial_start
        GCALL   tick_start
        EI
        LXI     H,banner
        GCALL   print_text
.next:  LXI     H,prompt
        GCALL   print_text
        GCALL   command
        J       .next

; Reads one command and carries it out.
command:
        GCALL   get_char
        GTI     A,' '                   ; line ends and spaces between commands
        J       command
        GCALL   put_char
        NEI     A,'d'
        J       dump
        NEI     A,'w'
        J       write
        NEI     A,'t'
        J       time
refuse: LXI     H,what
        J       print_text

dump:   GCALL   read_address
        J       refuse
.count: MVI     C,8-1
.byte:  MVI     A,' '
        GCALL   put_char
        LDAX    D+
        GCALL   print_byte
        DCR     C
        JR      .byte
.done:  RET
        ASSERT  MAXSTATES(.count,.done) <= 28*BYTE_STATES,"24 characters take too long"

write:  GCALL   read_address
        J       refuse
        GCALL   read_byte
        J       refuse
        STAX    D
        RET

time:   MVI     A,' '
        GCALL   put_char
        GCALL   read_ticks
        J       print_word

; These three read hex digits: four into DE, two into A, one into A. They skip on success.
read_address:
        GCALL   read_byte
        RET
        MOV     D,A
        GCALL   read_byte
        RET
        MOV     E,A
        RETS

read_byte:
        GCALL   read_digit
        RET
        REPT    4
        SLL     A
        ENDM
        MOV     B,A
        GCALL   read_digit
        RET
        ORA     A,B
        RETS

read_digit:
        GCALL   get_char
        GCALL   put_char
        J       hex_value

texts   CSEG
banner: DB      "78C10 monitor",0
prompt: DB      "\r\n> ",0
what:   DB      " ?",0

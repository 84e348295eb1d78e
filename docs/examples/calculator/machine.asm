; A calculator that runs tables of operations on a stack of 16-bit values. It is made of small
; routines that call each other often, which is where GCALL saves most: see the map.
        CPU     7801
        EXTRN   print_start,print_number

        VECTOR  RESET,main
        ASSERT  STACK_NEEDED <= STACK_FREE,"the stack can reach the variables"

        ENUM    STOP,NUMBER,COPY,PLUS,MINUS,TIMES,SHOW

value   MACRO   n
        DB      NUMBER
        DW      n
        ENDM

        DSEG
cursor: DS      2                       ; the next operation
values: DS      16*2                    ; the stack; DE points past its top

sums    CSEG
program:
        value   6
        value   7
        DB      TIMES,SHOW              ; 6 x 7
        value   88
        DB      COPY,TIMES
        value   57
        DB      PLUS,SHOW,STOP          ; 88 x 88 + 57

        CSEG
main:   LXI     SP,STACK_TOP
        GCALL   print_start
        LXI     H,program
        GCALL   run
.halt:  HLT
        JR      .halt

; Runs the table at HL.
run:    SHLD    cursor
        LXI     D,values
.next:  GCALL   step
        JR      .next                   ; skipped after STOP
        RET

step:   GCALL   fetch
        ADD     A,A
        TABLE                           ; BC = the word at index A, after the JB
        JB
        DW      do_stop,do_number,do_copy,do_plus,do_minus,do_times,do_show

do_stop:
        RETS

do_number:
        GCALL   fetch
        MOV     C,A
        GCALL   fetch
        MOV     B,A
        J       push_value

do_copy:
        GCALL   pop_value
        GCALL   push_value
        J       push_value

do_plus:
        GCALL   pop_two
        MOV     A,L
        ADD     C,A
        MOV     A,H
        ADC     B,A
        J       push_value
        ASSERT  MAXSTATES(do_plus) <= 300,"an addition has become too slow"

do_minus:
        GCALL   pop_two
        MOV     A,L
        SUB     C,A
        MOV     A,H
        SBB     B,A
        J       push_value

do_times:
        GCALL   pop_two
        GCALL   multiply
        J       push_value

do_show:
        GCALL   pop_value
        J       print_number

helpers CSEG
; Returns the table's next byte in A.
fetch:  LHLD    cursor
        LDAX    H+
        SHLD    cursor
        RET

; Pushes BC.
push_value:
        MOV     A,C
        STAX    D+
        MOV     A,B
        STAX    D+
        RET

; Pops into HL, then into BC.
pop_two:
        GCALL   pop_value
        PUSH    B
        POP     H
; Pops into BC.
pop_value:
        DCX     D
        LDAX    D-
        MOV     B,A
        LDAX    D
        MOV     C,A
        RET

; BC = BC x HL, by shifting and adding.
multiply:
        PUSH    D
        LXI     D,0
.bit:   MOV     A,H
        SHAR
        MOV     H,A
        MOV     A,L
        RAR
        MOV     L,A
        SKC
        JR      .shift
        MOV     A,C
        ADD     E,A
        MOV     A,B
        ADC     D,A
.shift: MOV     A,C
        ADD     C,A
        MOV     A,B
        ADC     B,A
        MOV     A,H
        ORA     A,L
        SKZ
        J       .bit
        PUSH    D
        POP     B
        POP     D
        RET
        LOOPS   .bit,16                 ; once for each bit of HL, up to its highest 1
        ASSERT  MAXSTATES(multiply) <= 2400,"a product has become too slow"

; Checks the value that `left operation right` leaves on the stack.
expect  MACRO   left,operation,right,result
        LXI     H,table
        CALL    run
        CHECK   PEEKW(values) == result && DE == values+2
        JR      after
table:  value   left
        value   right
        DB      operation,STOP
after:
        ENDM

        TEST    "sums carry and borrow"
        expect  255,PLUS,1,256
        expect  256,MINUS,1,255
        ENDTEST

        TEST    "products"
        expect  255,TIMES,257,65535
        expect  1234,TIMES,0,0
        ENDTEST

; Prints numbers in decimal through the shift register.
        CPU     7801
        INCLUDE "7801.inc"
        PUBLIC  print_start,print_number

        CSEG
print_start:
        MVI     A,0FFH XOR MC_HOLD      ; this bit also chooses the internal serial clock
        MOV     MC,A
        RET

; Prints BC and a line feed. Changes A, BC and HL.
print_number:
        PUSH    D
        LXI     H,powers
        MVI     E,'0'                   ; the digit to leave out, until another has been printed
.digit: MVI     D,'0'-1
.count: ADI     D,1
        GCALL   subtract
        SKC
        JR      .count
        GCALL   add_back
        MOV     A,D
        NEA     A,E
        JR      .next
        MVI     E,0
        GCALL   send
.next:  INX     H
        INX     H
        LDAX    H
        EQI     A,1
        J       .digit
        MOV     A,C
        ADI     A,'0'
        GCALL   send
        POP     D
        MVI     A,'\n'

; Sends A.
send:   MOV     S,A
        SIO
.wait:  SKIT    FS
        JR      .wait
        RET

; BC = BC - the word at HL; CY shows a borrow.
subtract:
        LDAX    H+
        SUB     C,A
        LDAX    H-
        SBB     B,A
        RET

add_back:
        LDAX    H+
        ADD     C,A
        LDAX    H-
        ADC     B,A
        RET

powers: DW      10000,1000,100,10,1

        TEST    "only leading zeros are left out"
        CALL    print_start
        IRP     n,0,1002,65535
        LXI     B,n
        CALL    print_number
        ENDM
        CHECK   SERIAL == "0\n1002\n65535\n"
        ENDTEST

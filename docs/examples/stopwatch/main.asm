; A button starts and stops the watch, and so does any key of the terminal. An LED on riot.PA0 is
; lit while it runs. At each stop it prints the seconds, as in 01.34.
        CPU     8085
        PUBLIC  idle

UART_DATA    EQU 08H
UART_CONTROL EQU 09H
RIOT_COMMAND EQU 20H
LED          EQU 21H
BUTTON       EQU 22H
RIOT_TIMER   EQU 24H

BYTE_TIME    EQU 1042us                 ; ten bits at 9600 bit/s
TICK         EQU 5ms                    ; the timer's 14 bits cannot count 10 ms
        ASSERT  TICK < 4000H
        ASSERT  MAXSTATES(on_tick) <= 100us
        ASSERT  STACK_NEEDED <= STACK_FREE,"the stack can reach the variables"

        VECTOR  RESET,main
        VECTOR  RST75,on_tick

        DSEG
time:   DS      2                       ; hundredths and seconds, in BCD
half:   DS      1                       ; bit 0 changes at each tick

        CSEG
main:   LXI     SP,STACK_TOP
        MVI     A,4EH                   ; 8 data bits, 1 stop bit, clock / 16
        OUT     UART_CONTROL
        MVI     A,37H
        OUT     UART_CONTROL
        MVI     A,LOW TICK
        OUT     RIOT_TIMER
        MVI     A,0C0H+(HIGH TICK)      ; a pulse at the end of each count
        OUT     RIOT_TIMER+1
idle:   MVI     A,41H                   ; the timer stops, and port A is an output
        OUT     RIOT_COMMAND
        CALL    wait
        LXI     H,0
        SHLD    time
        XRA     A
        STA     half
        MVI     A,0C1H                  ; the timer starts
        OUT     RIOT_COMMAND
        MVI     A,1
        OUT     LED
        MVI     A,1BH                   ; only RST7.5, and none from before
        SIM
        EI
        CALL    wait
        DI
        XRA     A
        OUT     LED
        LDA     time+1
        CALL    print_bcd
        MVI     A,'.'
        CALL    print
        LDA     time
        CALL    print_bcd
        MVI     A,0AH
        CALL    print
        JMP     idle

; Waits until the button goes down, or a key comes.
wait:   MVI     B,0                     ; the button's last level
.look:  IN      UART_CONTROL
        ANI     2
        JZ      .button
        IN      UART_DATA
        RET
.button:
        IN      BUTTON
        ANI     1
        CMP     B
        MOV     B,A
        JNC     .look
        RET

on_tick:
        PUSH    PSW
        LDA     half
        XRI     1
        STA     half
        JNZ     .done
        LDA     time
        ADI     1
        DAA
        STA     time
        LDA     time+1
        ACI     0
        DAA
        STA     time+1
.done:  POP     PSW
        EI
        RET

print_bcd:
        PUSH    PSW
        REPT    4
        RRC
        ENDM
        CALL    print_digit
        POP     PSW
print_digit:
        ANI     0FH
        ADI     '0'
; Sends A. Changes B.
print:  MOV     B,A
.full:  IN      UART_CONTROL
        RRC
        JNC     .full
        MOV     A,B
        OUT     UART_DATA
        RET
        LOOPS   .full,BYTE_TIME/24+2    ; a round takes 24 states
        ASSERT  MAXSTATES(print_bcd) <= 3*BYTE_TIME,"two digits take too long"

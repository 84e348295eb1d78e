; The serial line. An interrupt puts what arrives in a queue; sending waits for the transmitter.
        INCLUDE "board.inc"
        PUBLIC  serial_start,get_char,put_char,enqueue,on_receive

QUEUE_SIZE EQU  32                      ; a power of two; it holds one byte less

        VECTOR  INTSR,on_receive

vars    DSEG    WORK
head:   DS      1                       ; where the next byte goes
tail:   DS      1                       ; the oldest byte; the queue is empty if tail = head

buffers DSEG
queue:  DS      QUEUE_SIZE

        CSEG
        ASSERT  STATE_RATE/8/16 == BIT_RATE,"this crystal needs another serial clock"
serial_start:
        MVIW    head,0
        MVIW    tail,0
        MVI     A,MCC_TXD OR MCC_RXD
        MOV     MCC,A
        MVI     A,SML_1_STOP OR SML_8_BITS OR SML_X16
        MOV     SML,A
        MVI     SMH,SMH_TXE OR SMH_RXE OR SMH_SCK_PHI24
        ANI     MKH,0FFH XOR MKH_MKSR
        RET

on_receive:
        PUSH    V
        PUSH    B
        PUSH    H
        MOV     A,RXB
        GCALL   enqueue
        POP     H
        POP     B
        POP     V
        EI
        RETI

; Adds A to the queue, or drops it if the queue is full. Changes A, B and HL.
enqueue:
        MOV     L,A
        LDAW    head
        MOV     B,A
        MOV     A,L
        LXI     H,queue
        STAX    H+B                     ; the place at the head is always free
        MOV     A,B
        ADI     A,1
        ANI     A,QUEUE_SIZE-1
        EQAW    tail
        STAW    head
        RET

; Waits for a byte and returns it in A. Changes HL.
get_char:
        JR      .look
.sleep: HLT                             ; a byte that came just now waits for the next tick
.look:  LDAW    tail
        NEAW    head
        JR      .sleep
        LXI     H,queue
        LDAX    H+A
        MOV     L,A
        LDAW    tail
        ADI     A,1
        ANI     A,QUEUE_SIZE-1
        STAW    tail
        MOV     A,L
        RET

; Sends A.
put_char:
        SKIT    FST
        JR      put_char
        MOV     TXB,A
        RET
        LOOPS   put_char,BYTE_STATES/18+2 ; a round takes 18 states

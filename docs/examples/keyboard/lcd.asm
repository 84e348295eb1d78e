; The LCD, which lies on the bus.
        INCLUDE "board.inc"
        PUBLIC  lcd_start,lcd_order,lcd_put,lcd_print

        CSEG
; Waits until the LCD is ready. Changes nothing.
ready:  PUSH    V
.busy:  MOV     A,LCD_CONTROL
        OFFI    A,80H
        JR      .busy
        POP     V
        RET
        LOOPS   .busy,1640us/34+2       ; a round takes 34 states, and clearing takes longest

; The LCD is deaf for its first 15 ms. Changes A and BC.
lcd_start:
        LXI     B,15ms/14
.wait:  DCR     C
        JR      .wait
        DCR     B
        JR      .wait
        ASSERT  MINSTATES(lcd_start,.awake) >= 15ms,"the LCD is not awake yet"
.awake: MVI     A,38H                   ; eight bits, two lines
        CALL    lcd_order
        MVI     A,0CH                   ; on, without a cursor
        CALL    lcd_order
        MVI     A,01H                   ; clear
; Gives it the instruction in A.
lcd_order:
        CALL    ready
        MOV     LCD_CONTROL,A
        RET

; Shows the character in A.
lcd_put:
        CALL    ready
        MOV     LCD_DATA,A
        RET

; Shows the text at HL, up to a zero. Changes A and HL.
lcd_print:
        LDAX    H+
        NEI     A,0
        RET
        CALL    lcd_put
        JR      lcd_print

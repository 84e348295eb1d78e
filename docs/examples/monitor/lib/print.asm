; Text and numbers, through the program's put_char. Each routine has its own segment, so that
; --gc-sections drops those that a program does not use.
        CPU     78C10
        PUBLIC  print_text,print_word,print_byte
        EXTRN   put_char,hex_digit

text    CSEG
; Prints the text at HL, up to a zero.
print_text:
        LDAX    H+
        NEI     A,0
        RET
        GCALL   put_char
        J       print_text

word    CSEG
; Prints DE in hex.
print_word:
        MOV     A,D
        GCALL   print_byte
        MOV     A,E
        J       print_byte

byte    CSEG
; Prints A in hex.
print_byte:
        PUSH    V
        REPT    4
        SLR     A
        ENDM
        GCALL   .digit
        POP     V
.digit: GCALL   hex_digit
        J       put_char

        CPU     78C11
main:   LXI     SP,0
        PUSH    B
        PUSH    D
        MOV     main,A
        MOV     main+1,A
        MVI     A,3
        MOV     MM,A
        MVI     A,0FH
        MOV     SML,A
        MVI     SMH,0F3H
        CALL    astray
astray: DB      48H,0FFH

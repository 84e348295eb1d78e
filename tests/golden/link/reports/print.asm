        PUBLIC  print,tick
        CSEG
print:  MOV     TXB,A
        RET
loader  CSEG
tick:   CALL    print
        EI
        RETI

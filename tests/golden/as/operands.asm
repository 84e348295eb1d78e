; flags: --cpu 7801
start:  MVY     A,1
        LDAX    SP
        NEGA
        MOV     B,C
        JR      strat
        JR      $+40
        MVI     A,(1+2
start:  CALT    81H
        MVI     A,1,2

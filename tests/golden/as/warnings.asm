; flags: --cpu 7810
two     MACRO
        INX     H
        INX     H
        ENDM
        DB      1+2<<3,-200
        LDAX    H-5
        LDAW    8010H           ; see C:\
        NEI     A,0
        two
        MVI     A,1
        MVI     A,2
        WARNING "size ",$
        MESSAGE "done"
        CSEG
        NOP

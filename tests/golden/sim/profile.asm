        CPU     8080
        LXI     SP,0
        INCLUDE "start.inc"
drop:   POP     H               ; returns without RET
        PCHL
down:   DCR     B               ; calls itself
        CNZ     down
        RET
main:   CALL    drop
        MVI     B,2
        CALL    down
        HLT

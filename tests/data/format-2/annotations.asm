        CPU     8085
        CSEG
count:  MVI     B,3
again:  DCR     B
        JNZ     again
        LXI     H,done
go:     PCHL
done:   RET
        LOOPS   again,2,2
        TARGETS go,done

        TEST    "counts"
        NESTS   count,1
        CALL    count
        CHECK   B == 0
        ENDTEST

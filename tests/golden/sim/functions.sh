# lcov's functions. A loop back to a routine's first instruction is no entry, so `wait` has two and
# not six. The macro's two routines both have the label `inner`, and must differ in name.
cat >t.asm <<'END'
        CPU     8085
pause   MACRO
        CALL    inner
        RET
inner:  RET
        ENDM
main:   LXI     SP,8000H
        MVI     B,3
        CALL    wait
        MVI     B,3
        CALL    wait
        CALL    one
        HLT
wait:   DCR     B
        JNZ     wait
        RET
one:    NOP
        pause
two:    NOP
        pause
END
as7800 -o t.elf t.asm
sim7800 --coverage t.info t.elf
grep '^FN' t.info

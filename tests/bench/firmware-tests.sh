# 1,000 small firmware tests in one run, against 100 starts of sim7800 that run one instruction.
. "$TOP/tests/bench/helpers.sh"

cat >tests.asm <<'END'
        CPU     78C14
        CSEG
square: MUL     A
        RET
n       SET     0
        REPT    1000
        TEST    "a square"
        MVI     A,LOW n
        CALL    square
        CHECK   EA == (LOW n)*(LOW n)
        ENDTEST
n       SET     n+1
        ENDM
END
printf '\tCPU 78C14\n\tHLT\n' >halt.asm
as7800 -o tests.elf tests.asm
as7800 -o halt.elf halt.asm
sim7800 --test tests.elf | grep -qx '1000 passed, 0 failed'

ratio "1,000 firmware tests, in starts of sim7800" \
    "sim7800 --test tests.elf" "sim7800 halt.elf" '<=' 100

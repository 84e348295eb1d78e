# --until, --input, --filter and --dump add up, and a report on standard output is alone there.
cat >t.asm <<'END'
        CPU     8085
        IN      2
        MOV     B,A
        IN      3
        OUT     1
first:  NOP
second: JMP     second
never:  HLT
        TEST    "one"
        CHECK   A == 0
        ENDTEST
        TEST    "two"
        CHECK   A == 0
        ENDTEST
        TEST    "three"
        CHECK   A == 1
        ENDTEST
END
as7800 --ram 2000H-20FFH -o t.elf -o t.hex t.asm
echo '0 IN2 7' >a.pins
echo '0 IN3 0AH' >b.pins
sim7800 --until first --until second --input a.pins --input b.pins --console 1 \
    --dump 0-1 --dump 2-2 --dump 0-3 --dump 2-2 --json - t.elf 2>serial
test "$(od -An -tx1 serial)" = ' 0a'
fails 1 sim7800 --until never --until 100H --max-states 100 t.elf
sim7800 --test --filter one --filter two t.elf
fails 1 sim7800 --test --filter four --filter five t.elf
sim7800 --until first --json - --trace - t.elf >/dev/null
sim7800 --until 7 --cpu 8085 --load 100H t.hex

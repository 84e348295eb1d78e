# Code inserted after any label of a disassembly moves the rest, and the program still computes 42.
cat >in.asm <<'END'
        CPU     7810
        JMP     main
        ORG     8
        JMP     tick
        ORG     80H
        DW      double
        ORG     100H
main:   LXI     SP,8000H
        MVI     A,2
        TABLE
        JB
        DW      stop,work
work:   LXI     H,seven
        LDAX    H
        CALT    80H
        JR      stop
        CALF    triple
stop:   HLT
        JR      stop
double: ADD     A,A
        RETS
tick:   RETI
seven:  DB      7
        ORG     800H
triple: MOV     B,A
        ADD     A,B
        ADD     A,B
        RET
END
as7800 --range 0-0FFFH -o in.bin in.asm
dis7800 --cpu 7810 -o plain.asm in.bin
labels=$(grep -E '^(RESET|INTT0|loc_|sub_).*:' plain.asm)
[ "$(echo "$labels" | wc -l)" = 8 ]
for label in $labels; do
    awk -v label="$label" '{ print } $1 == label { print "\tNOP" }' plain.asm >patched.asm
    as7800 -o patched.bin patched.asm
    fails 1 cmp -s in.bin patched.bin
    [ "$(wc -c <patched.bin)" -eq 4096 ]
    sim7800 --cpu 7810 --max-states 1000 --json - patched.bin | grep -q '"A": *42,'
done

# Every format gives the same source; an ELF file adds its labels and the code that no flow reaches.
cat >in.asm <<'END'
        CPU     7801
        ORG     2000H
start:  MOV     A,count
        JR      start
unused: RET
        ORG     0FF80H
count:  DS      1
        TEST    "stays out of the source"
inside: CHECK   A == 0
        ENDTEST
        END     start
END
as7800 -o in.hex -o in.s19 -o in.bin -o in.elf in.asm
dis7800 --cpu 7801 -o hex.asm in.hex
dis7800 --cpu 7801 --load 2000H - <in.bin | cmp - hex.asm
dis7800 --cpu 7801 in.s19 | sed 's/END  *loc_2000/END/' | cmp - hex.asm
cat hex.asm
echo '2000H begin ; the user wins' >in.sym
dis7800 --symbols in.sym in.elf | tee elf.asm
as7800 -o again.s19 elf.asm
cmp in.s19 again.s19
fails 1 dis7800 --cpu 7810 in.elf

# Images of every format make one memory.
printf '\tCPU 7810\n\tJMP 100H\n' >boot.asm
printf '\tCPU 7810\n\tORG 100H\n\tDB "HEX"\n' >hex.asm
printf '\tCPU 7810\n\tORG 104H\n\tDB "S19"\n' >srec.asm
as7800 -o boot.elf boot.asm
as7800 -o a.hex hex.asm
as7800 -o a.s19 srec.asm
printf 'at' >at.bin
printf 'ld' >odd@1.bin
printf 'in' | sim7800 --until 100H --load 10AH --dump 100H-10DH \
    boot.elf a.hex a.s19 at.bin@108H odd@1.bin -- -@10CH

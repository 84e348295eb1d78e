# Wrong command lines have status 2, and wrong inputs status 1.
printf '\tCPU 7810\ndone:\tJR done\n' >a.asm
printf '\tCPU 7811\n\tORG 10H\n\tNOP\n' >b.asm
as7800 -o a.elf -o a.hex -o a.bin a.asm
as7800 -o b.elf b.asm
as7800 -o a.o a.asm
fails 2 sim7800
fails 2 sim7800 --cpu 7809x a.hex 2>/dev/null
fails 2 sim7800 --clock fast a.elf
fails 2 sim7800 --test --until 0 a.elf
fails 2 sim7800 --filter x a.elf
fails 2 sim7800 --handshake a.elf
fails 2 sim7800 --serial-in - -
fails 2 sim7800 --trace x --json ./x a.elf
fails 2 sim7800 --console 1 a.elf
fails 2 sim7800 --cpu 8080 --serial-in a.asm a.bin
fails 2 sim7800 --until 10000H a.elf
fails 2 sim7800 --cpu 7810 a.bin@10000H
fails 1 sim7800 a.hex
fails 1 sim7800 missing.elf
fails 1 sim7800 a.o
fails 1 sim7800 --cpu 7801 a.elf
fails 1 sim7800 a.elf b.elf
fails 1 sim7800 --cpu 7810 a.hex@100H
fails 1 sim7800 --until dome a.elf
fails 1 sim7800 --cpu 7810 --until done a.hex
fails 1 sim7800 --cpu 7810 --coverage x a.hex
fails 1 sim7800 --cpu 7810 --test a.hex
fails 1 sim7800 --test a.elf
fails 1 sim7800 --until 1 --max-states 100 a.elf
fails 1 sim7800 --trace a.elf a.elf
fails 1 sim7800 --serial-in missing a.elf
sim7800 --until done a.elf

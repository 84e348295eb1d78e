# Each kind of file names a character that cannot be seen.
printf '\tCPU\t7810\n\342\200\213\tNOP\n\tLOST\t; caf\303\251\302\240here is harmless\n' >bad.asm
fails 1 as7800 -o t.hex bad.asm
printf '\tCPU\t7810\n\tHLT\n' >t.asm
printf 'MEMORY\302\240rom ROM 0-0FFFH\n' >board.ld
fails 1 as7800 -T board.ld -o t.hex t.asm
as7800 -o t.elf t.asm
printf '10\343\200\200INT1 1\n' >pins
fails 1 sim7800 --input pins t.elf
printf '0 start\n\357\273\2772 more\n' >t.sym
fails 1 dis7800 --symbols t.sym t.elf
printf ':01000000\302\25500FF\n:00000001FF\n' >t.hex
fails 1 sim7800 --cpu 7810 t.hex
fails 1 as7800 -o t.hex "$(printf 't.asm\342\200\216')"

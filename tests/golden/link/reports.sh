# The map and the listings, of a link and of one module. Objects give what one process gives.
as7800 --cpu 78c14 -l reports.unlinked -o main.o main.asm
as7800 --cpu 78c14 -o print.o print.asm
ld7800 -T board.ld --gc-sections --map reports.map -l reports.lst -o reports.elf main.o print.o
as7800 --cpu 78c14 -T board.ld --gc-sections -l one.lst -o one.elf main.asm print.asm
cmp reports.lst one.lst
cmp reports.elf one.elf
nm -n reports.elf
addr2line -s -e reports.elf 0x4002

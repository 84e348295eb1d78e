# Bad images, options and symbol files. None of them may replace the output.
printf '\300\377' >rom.bin
echo kept >out.asm
: >empty.bin
head -c 65537 /dev/zero >large.bin
fails 2 dis7800 --cpu 7810
fails 2 dis7800 --cpu 7810 rom.bin rom.bin
fails 1 dis7800 -o out.asm rom.bin
fails 1 dis7800 --cpu 7810 -o out.asm empty.bin
fails 1 dis7800 --cpu 7810 -o out.asm large.bin
fails 1 dis7800 --cpu 7810 -o out.asm --load 0FFFFH rom.bin
fails 1 dis7800 --cpu 7810 -o out.asm --entry 2 rom.bin
fails 1 dis7800 --cpu 7810 -o out.asm --symbols bad.sym rom.bin
fails 2 dis7800 --cpu 7812 -o out.asm rom.bin 2>/dev/null
fails 1 dis7800 --cpu 7810 -o rom.bin rom.bin 2>/dev/null
[ "$(cat out.asm)" = kept ]

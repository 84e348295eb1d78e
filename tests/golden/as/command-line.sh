printf '\tNOP\n' >a.asm
fails 2 as7800 -o a.hex
fails 2 as7800 --cpu 7810 a.asm
fails 2 as7800 --cpu 7810 -o a.o a.asm a.asm
fails 2 as7800 --cpu 7810 --gc-sections -o a.o a.asm
fails 2 as7800 --cpu 7810 --syntax zilog -o a.o a.asm
fails 2 as7800 --cpu 7810 -D 1=2 -o a.o a.asm
fails 2 as7800 --cpu 7810 --sintax as -o a.o a.asm
fails 1 as7800 --cpu 7810 -D n=1+ -o a.o a.asm
fails 1 as7800 --cpu 7810 -o a.o b.asm
fails 1 as7800 -o a.o a.asm
fails 1 as7800 --cpu 7810 --format hex -o a.asm a.asm
test ! -e a.o
as7800 --cpu 7810 --format hex -o - - <a.asm
as7800 --cpu 7810 --format obj -o - a.asm >b.o
printf '\tORG\t1\n\tRET\n' | as7800 --cpu 7810 -o c.o -o c.hex -l c.lst -
printf '\tORG\t2\n\tRET\n' | as7800 --cpu 7810 --format hex -o - - b.o c.o

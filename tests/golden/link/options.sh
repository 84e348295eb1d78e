# The command line of ld7800.
. "$TOP/tests/scripts/link_helpers.sh"

ld7800 --help
write t.asm ' ORG 7FFH' ' DW 1'
as7800 --cpu 7810 -o t.o t.asm
fails 2 ld7800 -o t.hex
fails 2 ld7800 t.o
fails 2 ld7800 -o t.out t.o
fails 2 ld7800 -o - t.o
fails 2 ld7800 --format coff -o t.out t.o
fails 2 ld7800 --format bin -o t.hex t.o
fails 2 ld7800 --prom 2708 -o t.hex t.o
fails 2 ld7800 --cpu z80 -o t.hex t.o
fails 1 ld7800 --prom 2716 -o t.hex t.o
for option in --pack '--fill 0' '--range 0-1' '--rom 0-1' '--map t.map'; do
    fails 2 as7800 --cpu 7810 $option -o u.o t.asm
done
test ! -e t.hex

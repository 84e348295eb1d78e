# Members are pulled on demand, in any order, and those that only tests need are not burned.
. "$TOP/tests/scripts/link_helpers.sh"

write main.asm ' EXTRN first,helper,idle' ' VECTOR RESET,main' ' CSEG' 'main: CALL first' ' JR main' \
    'spare CSEG' ' JMP idle' ' TEST "helped"' ' CALL helper' ' CHECK B == 7' ' ENDTEST'
write first.asm ' PUBLIC first' ' EXTRN second' ' CSEG' 'first: JMP second'
write second.asm ' PUBLIC second' ' EXTRN third' ' CSEG' 'second: JMP third'
write third.asm ' PUBLIC third' ' CSEG' 'third: RET'
write idle.asm ' PUBLIC idle' ' CSEG' 'idle: JR idle'
write helper.asm ' PUBLIC helper' ' ORG 2000H' 'helper: MVI B,7' ' RET'
write unused.asm ' PUBLIC unused,main' ' EXTRN missing' 'main:' 'unused: JMP missing'
# A member may be for another part of the same core.
as7800 --cpu 7811 -o main.o main.asm
for name in first second third idle helper unused; do
    as7800 --cpu 78c14 -o $name.o $name.asm
done
ar rc one.a third.o unused.o first.o
ar rcS two.a second.o helper.o idle.o

ld7800 --gc-sections --map t.map -o t.hex -o t.elf one.a main.o two.a
sed -n '/^Segments/,/^Vectors/p' t.map
cat t.hex
sim7800 --test t.elf
ld7800 --cpu 7811 -o plain.hex third.o first.o main.o second.o idle.o helper.o
as7800 --cpu 78c14 -o mixed.hex main.asm one.a two.a
srec_info plain.hex -intel | tail -n 3
srec_info mixed.hex -intel | tail -n 2

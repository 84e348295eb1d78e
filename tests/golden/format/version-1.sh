# Files of format version 1 still link, run and pass their test. The old objects give what their
# sources give today, listing and all, so every record in them has been read rightly.
cp "$TOP"/tests/data/format-1/* .
ld7800 -o old.hex -o relinked.elf -l old.lst main.o library.a
cat old.hex
for program in program.elf relinked.elf; do
    sim7800 --until done --dump 0FF00H-0FF00H --dump 200H-204H $program
    sim7800 --test $program
done
as7800 -o main.o main.asm
ld7800 -o new.hex -l new.lst main.o library.a
cmp old.hex new.hex
cmp old.lst new.lst

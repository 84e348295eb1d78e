# An option that holds one value takes the last and says so; -l is a listing, and not a library.
printf '\tCPU\t7810\n\tEXTRN\tring\n\tJMP\tring\n' >main.asm
printf '\tCPU\t7810\n\tCSEG\nring::\tRET\n' >ring.asm
as7800 -o main.o main.asm
as7800 -o ring.o ring.asm
ar rc --record-libdeps=-lm libring.a ring.o
ld7800 -Werror --map a.map --map b.map --fill 0 --fill 0 -o t.hex main.o libring.a
test -e b.map -a ! -e a.map
ld7800 --map a.map --map b.map -w -o t.hex main.o libring.a
fails 1 ld7800 --fill 0 --fill 1 -Werror=all -o e.hex main.o libring.a
test ! -e e.hex
fails 1 ld7800 -o t.hex main.o -lring
ld7800 -o t.hex main.o libring.a -lother
ld7800 --format hex -o - --map - main.o libring.a >/dev/null

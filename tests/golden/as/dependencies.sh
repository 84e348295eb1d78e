# make itself must read the names back.
mkdir 'a b'
printf '\tDB\t1\n' >'a b/x#$.inc'
printf 'data' >c:d.bin
printf '\tCPU\t7810\n\tINCLUDE\t"a b/x#$.inc"\n\tINCLUDE\t"a b/x#$.inc"\n\tBINCLUDE\t"./c:d.bin"\n' >main.asm
as7800 -MD -o main.o main.asm
cat main.d
as7800 -MF - -MP -o 'fw 1.hex' -o fw.bin main.asm
printf 'main.o:\n\t@echo remade\ninclude main.d\n' >Makefile
unset MAKEFLAGS MAKELEVEL
touch -t 200001010000 main.asm c:d.bin 'a b/x#$.inc'
touch -t 200101010000 main.o
make -q
touch 'a b/x#$.inc'
make

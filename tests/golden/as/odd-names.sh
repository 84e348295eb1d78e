# make itself reads the dependency file: it rebuilds when the include is newer or gone, and only then.
printf 'x.o:\n\t@echo again\ninclude x.d\n' >Makefile
for name in 'a=b' 'a;b' 'a|b' 'a[1]' 'a*b' 'a b#$%:c'; do
    printf '\tCPU\t7810\n\tINCLUDE\t"%s.inc"\n' "$name" >"$name.asm"
    printf '\tNOP\n' >"$name.inc"
    as7800 -MD -MP -MF x.d -o x.o "$name.asm"
    touch -t 200101010000 "$name.asm" "$name.inc"
    touch -t 200201010000 x.o
    test -z "$(MAKEFLAGS= make -s)"
    touch "$name.inc"
    test "$(MAKEFLAGS= make -s)" = again
    rm "$name.inc"
    test "$(MAKEFLAGS= make -s)" = again
done

# In a profile, "(1)" would stand for an earlier name. In JUnit, a dot ends the package.
mkdir -p src/v1.2
printf '\tCPU\t7810\n\tTEST\t"t"\n\tNOP\n\tCHECK\tA == 0\n\tENDTEST\n' >'(1).asm'
cp '(1).asm' src/v1.2/uart.test.asm
as7800 -o t.elf '(1).asm' ./src/../src/v1.2/uart.test.asm
sim7800 --test --profile t.out --junit t.xml t.elf >/dev/null
grep '^fl=' t.out
grep -o 'classname="[^"]*"' t.xml

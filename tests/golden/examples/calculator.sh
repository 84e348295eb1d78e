# 6 x 7 and 88 x 88 + 57; the map's saving is the difference to an image with plain calls.
unset MAKEFLAGS MAKELEVEL
cp -R "$TOP/docs/examples/calculator/." .
make -s clean
make -s run | sed -n 1,2p
make -s test | tail -n 1

bytes_used() {
    sed -n 's/.*ROM: \([0-9]*\) of.*/\1/p' build/calculator.map
}
saved=$(sed -n 's/ *\([0-9]*\) bytes saved against plain calls.*/\1/p' build/calculator.map)
small=$(bytes_used)
for source in *.asm; do
    sed 's/GCALL/CALL /; s/ J  / JMP/' "$source" >plain && mv plain "$source"
done
jumps=$(sed -n 's/.* \([0-9]*\) bytes saved against plain jumps.*/\1/p' build/calculator.map)
make -s clean all
test "$saved" -gt 0
test $(($(bytes_used) - small)) -ge $((saved + jumps))

# The tune has (440 + 554 + 659) / 8 + 880 / 2 cycles: 1,293 edges on TO, give or take one a note.
unset MAKEFLAGS MAKELEVEL
cp -R "$TOP/docs/examples/tone/." .
make -s clean
make -s run >/dev/null
edges=$(awk '$1 == "$var" && $5 == "TO" { id = $4 } substr($0, 2) == id && id != "" { n++ } END { print n }' build/tone.vcd)
test "$edges" -ge 1289
test "$edges" -le 1297
make -s test | tail -n 1

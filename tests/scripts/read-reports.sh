#!/bin/sh
# read-reports.sh TOP: runs the programs of sim7800's golden cases and the monitor example, and has
# other tools read the reports. The figures follow from the sources.
cp "$1/tests/golden/sim/reports.asm" "$1/tests/golden/sim/results.asm" .
cp -R "$1/docs/examples/monitor" .

# shows PATTERN COMMAND...: the command succeeds, warns of nothing, and prints a line that matches.
shows() {
    pattern=$1
    shift
    "$@" >said 2>warned && [ ! -s warned ] && grep -Eq -- "$pattern" said && return
    echo "'$*' did not show '$pattern':" >&2
    cat said warned >&2
    exit 1
}

as7800 -o results.elf results.asm
sim7800 --test --max-states 1000 --junit tests.xml --vcd tests.vcd --profile tests.out \
    results.elf >/dev/null 2>&1 || [ $? = 1 ]
shows '^9$' xmllint --xpath 'count(//testcase)' tests.xml
shows '^8$' xmllint --xpath 'count(//failure)' tests.xml
shows '^<slow> & "odd"' xmllint --xpath 'string(//testcase[3]/@name)' tests.xml
shows '^ *72 .*test 6 times 7' callgrind_annotate --inclusive=yes --threshold=100 --auto=no tests.out

as7800 -w -o fw.elf reports.asm
sim7800 --until done --coverage fw.info --profile fw.out --vcd fw.vcd --json fw.json fw.elf
shows 'lines.*\(19 of 23 lines\)' genhtml --branch-coverage -o html fw.info
shows 'branches.*\(3 of 6 branches\)' genhtml --branch-coverage -o html fw.info
# The routines are the jumps at the two vectors and five labels, of which "unused" never runs.
shows 'functions.*\(6 of 7 functions\)' genhtml -o html fw.info
lcov -q -a fw.info -a fw.info -o twice.info
shows '^FNDA:4,outer$' cat twice.info
states=$(sed -n 's/.*"states": \([0-9]*\).*/\1/p' fw.json)
shows "^ *$states .*PROGRAM TOTALS" callgrind_annotate fw.out
shows '^ *52 .*reports.asm:outer' callgrind_annotate fw.out
shows '^ *102 .*reports.asm:outer' callgrind_annotate --inclusive=yes fw.out

vcd2fst tests.vcd tests.fst >/dev/null
vcd2fst fw.vcd fw.fst >/dev/null
shows 'wire 8 .* PA ' fst2vcd fw.fst
shows "^#$((states * 250))\$" fst2vcd fw.fst
shows '^b01011010 ' fst2vcd fw.fst

# What a logic analyser would decode on the monitor's lines is what it was sent and what it printed.
rm -rf monitor/build
MAKEFLAGS= make -s -C monitor
sim7800 --serial-in monitor/session.txt --max-states 400000 --vcd uart.vcd --vcd-wires \
    monitor/build/monitor.elf >printed
grep -q '^78C10 monitor' printed
decode() {
    sigrok-cli -I vcd:downsample=250 -i uart.vcd -P uart:tx=TXD:rx=RXD:baudrate=31250 -B "uart=$1"
}
decode tx | cmp - printed
decode rx | cmp - monitor/session.txt
echo "xmllint, lcov, genhtml, callgrind_annotate, vcd2fst and sigrok-cli read the reports"

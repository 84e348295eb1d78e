#!/bin/sh
# read-reports.sh FOLDER: runs the programs of sim7800's golden cases, and has xmllint, genhtml,
# callgrind_annotate and vcd2fst read the reports. The figures follow from the sources there.
cp "$1/reports.asm" "$1/results.asm" .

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
states=$(sed -n 's/.*"states": \([0-9]*\).*/\1/p' fw.json)
shows "^ *$states .*PROGRAM TOTALS" callgrind_annotate fw.out
shows '^ *52 .*reports.asm:outer' callgrind_annotate fw.out
shows '^ *102 .*reports.asm:outer' callgrind_annotate --inclusive=yes fw.out

vcd2fst tests.vcd tests.fst >/dev/null
vcd2fst fw.vcd fw.fst >/dev/null
shows 'wire 8 .* PA ' fst2vcd fw.fst
shows "^#$((states * 250))\$" fst2vcd fw.fst
shows '^b01011010 ' fst2vcd fw.fst
echo "xmllint, genhtml, callgrind_annotate and vcd2fst read the reports"

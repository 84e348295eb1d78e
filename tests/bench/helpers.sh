# What the benchmarks share. Each begins with: . "$TOP/tests/bench/helpers.sh"

# seconds COMMAND: the median wall time of a whole process, started without a shell.
# RUNS fixes the number of runs; otherwise hyperfine takes about three seconds.
seconds() {
    hyperfine -N --warmup "${WARMUP:-2}" ${RUNS:+--runs "$RUNS"} --style none \
        --export-csv times.csv --command-name it "$1" >hyperfine.log 2>&1 ||
        { cat hyperfine.log >&2 && return 1; }
    awk -F, 'NR == 2 { print $4 }' times.csv
}

# megabytes COMMAND: its peak resident memory.
megabytes() {
    eval "/usr/bin/time -f %M -o memory.txt $1" >/dev/null && calculate "$(cat memory.txt) / 1024"
}

# calculate EXPRESSION: in floating point.
calculate() {
    awk "BEGIN { print $1 }"
}

# report LABEL VALUE '<='|'>=' TARGET [DETAIL]: one line of results. A miss is shown, not fatal.
report() {
    verdict=$(calculate "($2 $3 $4 ? \"met\" : \"MISSED\")")
    printf '%-58s %7.2f  (target %s %s: %s)  %s\n' "$1" "$2" "$3" "$4" "$verdict" "${5:-}"
}

# ratio LABEL COMMAND_A COMMAND_B '<='|'>=' TARGET: reports A's time divided by B's.
ratio() {
    first=$(seconds "$2")
    second=$(seconds "$3")
    report "$1" "$(calculate "$first / $second")" "$4" "$5" \
        "$(calculate "sprintf(\"%.2f ms / %.2f ms\", $first * 1000, $second * 1000)")"
}

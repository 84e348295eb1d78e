# What the benchmarks share. Each begins with: . "$TOP/tests/bench/helpers.sh"

# seconds COMMAND: the median wall time of RUNS runs of a whole process, started without a shell.
seconds() {
    hyperfine -N --warmup "${WARMUP:-1}" --runs "${RUNS:-9}" --style none \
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

# race LABEL '<='|'>=' TARGET COMMAND...: runs COMMAND, which prints a ratio and its two sides, in
# ROUNDS rounds, and reports the median. Short rounds keep a machine's drift out of the ratio.
race() {
    label=$1 relation=$2 target=$3 rounds=${ROUNDS:-15}
    shift 3
    : >rounds.txt
    for _ in $(seq "$rounds"); do
        "$@" >>rounds.txt
    done
    sort -g rounds.txt | sed -n "$(((rounds + 1) / 2))p" | {
        read -r value sides
        report "$label" "$value" "$relation" "$target" "$sides"
    }
}

# quotient A B UNIT: what a round prints.
quotient() {
    calculate "sprintf(\"%f %.2f / %.2f $3\", ($1) / ($2), $1, $2)"
}

time_both() {
    first=$(seconds "$1")
    second=$(seconds "$2")
    quotient "$first * 1000" "$second * 1000" ms
}

# ratio LABEL COMMAND_A COMMAND_B '<='|'>=' TARGET: reports A's time divided by B's.
ratio() {
    race "$1" "$4" "$5" time_both "$2" "$3"
}

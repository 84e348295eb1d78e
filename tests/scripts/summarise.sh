#!/bin/sh
# summarise.sh LOG...: shows the logs that hold a failure, then the totals.
if [ $# = 0 ]; then
    echo "no test has that name" >&2
    exit 1
fi

# cmocka writes a skipped test as "not ok N # SKIP name".
failure='^not ok [0-9]* [^#]'
for log in $(grep -al "$failure" "$@"); do
    name=${log#*/results/}
    echo "==== ${name%.log}"
    grep -av -e '^ok [0-9]' -e '^1\.\.[0-9]' -e '^# \(not \)\{0,1\}ok - ' -e '^$' "$log"
done
passed=$(cat "$@" | grep -ac '^ok [0-9]* [^#]')
failed=$(cat "$@" | grep -ac "$failure")
skipped=$(cat "$@" | grep -ac '^\(not \)\{0,1\}ok [0-9]* # SKIP')
[ "$skipped" = 0 ] || echo "$skipped skipped"
echo "$passed passed, $failed failed"
[ "$failed" = 0 ]

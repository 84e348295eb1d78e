#!/bin/sh
# golden.sh tests/golden/AREA/NAME: runs one golden case in an empty folder, and compares what it
# prints and writes with the files beside it. tests/README.md has the rules.
export TOP=$PWD
stem=$TOP/$1
name=${stem##*/}
scratch=$(mktemp -d) || exit
trap 'rm -rf "$scratch"' EXIT
trap 'exit 1' INT TERM

# fails STATUS COMMAND...: for scripts; ends the case unless the command ends with that status.
fails() {
    wanted=$1 got=0
    shift
    "$@" || got=$?
    [ $got = "$wanted" ] && return
    echo "status $got, not $wanted: $*" >&2
    exit 1
}

# What a case without a script does: it assembles and links its source.
assemble() {
    source=$name.asm status=0
    [ -f "$source" ] || source=$name.mac
    eval "set -- $(sed -n 's/^; flags://p' "$source")"
    [ ! -f "$stem.lst" ] || set -- "$@" -l "$name.lst"
    [ ! -f "$stem.map" ] || set -- "$@" --map "$name.map"
    if grep -aqs 'error: ' "$stem.err"; then
        status=1
    fi
    fails $status as7800 "$@" -o "$name.hex" "$source"
    [ $status = 0 ] || fails 1 test -e "$name.hex"
}

# compare EXPECTED ACTUAL
compare() {
    compared=yes
    cmp -s "$1" "$2" && return
    if [ -n "$UPDATE" ] && cp "$2" "$1"; then
        return
    fi
    diff -au "$1" "$2" | head -n 100
    result=1
}

mkdir "$scratch/work" && cd "$scratch/work" || exit
[ ! -d "$stem" ] || cp -R "$stem/." .
for source in "$stem.asm" "$stem.mac"; do
    [ ! -f "$source" ] || cp "$source" .
done
(
    set -e
    if [ -f "$stem.sh" ]; then . "$stem.sh"; else assemble; fi
) >../out 2>../err
result=$?
[ $result = 0 ] || { echo "the case stopped with status $result:" && tail -n 20 ../err; }

compared=
for stream in out err; do
    if [ -f "$stem.$stream" ]; then
        compare "$stem.$stream" ../$stream
    elif [ -s ../$stream ]; then
        echo "there is no $name.$stream, but the case printed:" && head -n 100 ../$stream
        result=1
    fi
done
for expected in "$stem".*; do
    case ${expected#"$stem".} in
    asm | mac | sh | out | err) ;;
    *) compare "$expected" "${expected##*/}" ;;
    esac
done
if [ -z "$compared" ] && [ ! -f "$stem.sh" ]; then
    echo "nothing is expected of $name: add $name.hex or $name.err"
    result=1
fi
exit $result

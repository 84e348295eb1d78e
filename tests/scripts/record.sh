#!/bin/sh
# record.sh NAME LOG COMMAND...: runs one suite and keeps what it prints for summarise.sh.
#
# A suite may report its tests as TAP lines ("ok ...", "not ok ..."); one that does not is a single
# test. A bad status always counts, so that a crash, a leak or a hang cannot pass.
name=$1 log=$2
shift 2
mkdir -p "${log%/*}"
if command -v timeout >/dev/null; then
    set -- timeout "${TEST_SECONDS:-300}" "$@"
fi
CMOCKA_MESSAGE_OUTPUT=TAP "$@" >"$log" 2>&1 </dev/null
status=$?
if [ $status = 0 ]; then
    grep -aq '^ok [0-9]' "$log" || printf '\nok 1 - %s\n' "$name" >>"$log"
elif ! grep -aq '^not ok [0-9]* [^#]' "$log"; then
    printf '\nnot ok 1 - %s ended with status %s\n' "$name" $status >>"$log"
fi

sh "$TOP/tests/scripts/replay.sh" "$TOP/docs/calls.md"

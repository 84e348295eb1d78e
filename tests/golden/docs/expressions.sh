sh "$TOP/tests/scripts/replay.sh" "$TOP/docs/expressions.md"

sh "$TOP/tests/scripts/replay.sh" "$TOP/docs/testing.md"

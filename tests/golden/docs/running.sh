sh "$TOP/tests/scripts/replay.sh" "$TOP/docs/running.md"

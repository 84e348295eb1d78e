sh "$TOP/tests/scripts/replay.sh" "$TOP/docs/architecture.md"

sh "$TOP/tests/scripts/replay.sh" "$TOP/docs/macros.md"

sh "$TOP/tests/scripts/replay.sh" "$TOP/docs/warnings.md"

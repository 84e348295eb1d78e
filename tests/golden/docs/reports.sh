sh "$TOP/tests/scripts/replay.sh" "$TOP/docs/reports.md"

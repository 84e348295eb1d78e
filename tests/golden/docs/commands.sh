sh "$TOP/tests/scripts/replay.sh" "$TOP/docs/commands.md"

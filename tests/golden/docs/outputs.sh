sh "$TOP/tests/scripts/replay.sh" "$TOP/docs/outputs.md"

sh "$TOP/tests/scripts/replay.sh" "$TOP/docs/link-scripts.md"

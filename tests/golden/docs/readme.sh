sh "$TOP/tests/scripts/replay.sh" "$TOP/README.md"

sh "$TOP/tests/scripts/replay.sh" "$TOP/docs/linking.md"

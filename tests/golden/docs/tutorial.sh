sh "$TOP/tests/scripts/replay.sh" "$TOP/docs/tutorial.md"

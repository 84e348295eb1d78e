sh "$TOP/tests/scripts/replay.sh" "$TOP/docs/budgets.md"

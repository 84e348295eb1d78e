sh "$TOP/tests/scripts/replay.sh" "$TOP/docs/disassembling.md"

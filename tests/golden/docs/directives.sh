sh "$TOP/tests/scripts/replay.sh" "$TOP/docs/directives.md"

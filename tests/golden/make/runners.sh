# The test runners can fail: each of these cases and golden files is wrong in one way.
cat >wrong.cases <<'END'
=== a byte
bytes: 0: 01
=== a byte too many
bytes: 0: 00
=== a byte among others
has: 1: 00
=== the size
size: 1
=== no error
error: -
=== no warning
warning: -
=== a key
byte: 0: 00
=== a register
run: --max-states 1
then: A=01
=== memory
run: --max-states 1
then: @0000=01
=== the output
run: --max-states 1
prints: this
=== the status
run: --max-states 1
status: 1
END
awk '/^===/ && NR > 1 { print source } { print } END { print source }' \
    source='---\n\tCPU 7810\n\tNOP\n\tRET' wrong.cases >all.cases
printf '=== the %s\nerror: %s\n---\n\tCPU 7810\n\tJMP lost\n' line '1 lost' word '2 found' >>all.cases
sh "$TOP/tests/scripts/record.sh" cases results/cases.log \
    "$(dirname "$(command -v as7800)")/../tests/run_cases" all.cases

mkdir golden
for name in bytes message nothing; do
    printf '\tCPU 7810\n\tNOP\n' >golden/$name.asm
done
echo ':00000001FF' >golden/bytes.hex
echo 'error: none' >golden/message.err
echo 'echo unexpected' >golden/output.sh
printf 'false\ntrue\n' >golden/status.sh
for name in bytes message nothing output status; do
    UPDATE= sh "$TOP/tests/scripts/record.sh" $name results/$name.log \
        sh "$TOP/tests/scripts/golden.sh" golden/$name
done
fails 1 sh "$TOP/tests/scripts/summarise.sh" results/*.log >summary
tail -n 1 summary

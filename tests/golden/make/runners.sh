# The test runners can fail: each of these cases and golden files but one is wrong in one way.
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
# This source gives an error at line 2, another at line 3, and a warning at line 4.
messages() {
    printf '=== %s\n' "$1"
    shift
    printf '%s\n' "$@" --- '	CPU 7810' '	JMP lost' '	JMP gone' '	WARNING "odd"'
}
{
    messages 'nothing: this one holds' 'error: main.asm:2 lost' 'error: 3 gone' 'warning: - odd'
    messages 'an error too many' 'error: 2 lost' 'warning: 4 odd'
    messages 'a warning too many' 'error: 2 lost' 'error: 3 gone'
    messages 'a word of another message' 'error: 2 gone' 'error: 3 gone' 'warning: 4 odd'
    messages 'one message for two keys' 'error: 2' 'error: 2' 'error: 3' 'warning: 4'
    messages 'the file' 'error: other.asm:2' 'error: 3' 'warning: 4'
    messages 'bytes beside an error' 'error: 2' 'error: 3' 'warning: 4' 'bytes: 0: 54'
} >>all.cases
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

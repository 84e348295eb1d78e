# A sleep of many slices is one line of the trace, and five seconds in the waveform.
as7800 --ram 8000H-80FFH -o fw.elf long-sleep.asm
echo '10000000 TRAP 1' | sim7800 --test --console 1 --input - --trace trace --vcd vcd --junit xml fw.elf
tail -n 4 trace
tail -n 3 vcd
sed -n '/<system-out>/,/<\/system-out>/p' xml

# Each report of one plain run.
as7800 -w -o fw.elf reports.asm
sim7800 --until done --trace reports.trace --coverage reports.info --profile reports.callgrind \
    --vcd reports.vcd --json reports.json --junit reports.xml --dump 7FFCH-7FFFH --dump 0-2 fw.elf
sim7800 --until done --dump 100H-112H fw.elf

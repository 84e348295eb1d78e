# Reports add up over the tests, and coverage leaves out the tests' own lines.
as7800 --ram 8000H-80FFH -o fw.elf test-reports.asm
sim7800 --test --trace test-reports.trace --coverage test-reports.info --clock 2M \
    --profile test-reports.callgrind --vcd test-reports.vcd fw.elf

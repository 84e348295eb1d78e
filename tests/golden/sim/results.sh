# Every way in which a test can end. The tests after a failure still run.
as7800 -o fw.elf results.asm
fails 1 sim7800 --test --max-states 1000 --junit results.xml fw.elf
sim7800 --test --filter times --clock 6MHz fw.elf
fails 1 sim7800 --test --filter Times fw.elf
# With a report on standard output, the results move to standard error.
sim7800 --test --filter times --junit - fw.elf

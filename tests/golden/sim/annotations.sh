# Each annotation is reported once in a plain run. In a test it is a failure, in every report.
as7800 --ram 8000H-80FFH -o fw.elf annotations.asm
sim7800 fw.elf
sim7800 -Wno-annotation fw.elf
fails 1 sim7800 --test --json annotations.json --junit annotations.xml fw.elf

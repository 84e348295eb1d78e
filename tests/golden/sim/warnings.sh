# Each warning comes once, with its line; so does the illegal opcode, with what led to it.
as7800 -o fw.elf warnings.asm
fails 1 sim7800 fw.elf

# Routines that are jumped to, that recurse or that drop their return address; and no symbols.
as7800 -o fw.elf -o fw.hex profile.asm
sim7800 --profile - fw.elf
sim7800 --cpu 8080 --profile - fw.hex | grep '^f[ln]='

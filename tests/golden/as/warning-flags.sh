printf '\tCPU\t7810\n\tDB\t2^3\n\tLDAX\tH-1\n' >w.asm
as7800 -w -o w.hex w.asm
as7800 -Wno-precedence -o w.hex w.asm
fails 1 as7800 -Werror -Wno-displacement -o e.hex w.asm
test ! -e e.hex

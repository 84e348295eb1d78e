printf '\tCPU\t7810\n\tERROR\t"\\e[2J\\a"\n\tDB\t\033[31m ; \233\377 caf\303\251\n' >c.asm
fails 1 as7800 -o c.hex c.asm

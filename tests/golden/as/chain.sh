mkdir inc
printf 'load\tMACRO\tn\n\tREPT\t1\n\tMVI\tB,n\n\tENDM\n\tENDM\n\tload\t300\n\tload\tmissing\n' >inc/defs.inc
printf '\tCPU\t7810\n\tINCLUDE\t"inc/defs.inc"\n' >main.asm
fails 1 as7800 -o main.hex main.asm

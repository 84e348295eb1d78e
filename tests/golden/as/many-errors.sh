printf '\tCPU\t7810\n\tREPT\t70\n\tDB\t256+$\n\tENDM\n' >m.asm
fails 1 as7800 -o m.hex m.asm 2>said
grep -c ': error: ' said
tail -n 1 said
# One mistake that is repeated is one message.
printf '\tCPU\t7810\n\tREPT\t70\n\tDB\t256\n\tENDM\n' >m.asm
fails 1 as7800 -o m.hex m.asm 2>said
grep -c ': error: ' said

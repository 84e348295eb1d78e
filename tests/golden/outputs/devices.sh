# A device is written to, not replaced. The links stand in for it, should that go wrong.
printf '\tCPU 7810\n\tRET\n' >main.asm
ln -s /dev/null null.hex
as7800 -o null.hex main.asm
test -h null.hex
test -c null.hex

as7800 -o /dev/null main.asm
test -c /dev/null
as7800 -o /dev/stdout main.asm | cat

# Standard output may be a file that has something in it already.
{ echo first && as7800 --format hex -o /dev/stdout main.asm; } >both.txt
cat both.txt
as7800 --format hex -o - - <main.asm

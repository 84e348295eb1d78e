# With --vcd-wires a port is eight wires, and only those that change are written. An NMI of 8 us
# is too short for a CMOS part, however many states the clock makes of that.
printf '\tCPU\t78C10\n\tMVI\tA,0\n\tMOV\tMA,A\n\tMVI\tPA,81H\n\tMVI\tPA,83H\ndone:\tJR\tdone\n' >t.asm
as7800 -o t.elf t.asm
sim7800 --until done --vcd t.vcd --vcd-wires t.elf
fails 1 grep -q '^b\|wire [^1]' t.vcd
grep ' PA' t.vcd
sed -n '/^#[1-9]/,$p' t.vcd
fails 2 sim7800 --vcd-wires t.elf
printf '100 NMI 0\n140 NMI 1\n' >pins
sim7800 --clock 15MHz --input pins --max-states 200 t.elf

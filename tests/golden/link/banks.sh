# A program in banks, in every output and every report. srec_cmp and binutils read them.
. "$TOP/tests/scripts/link_helpers.sh"

write board.ld 'MEMORY fixed ROM 0-0FFFH' 'MEMORY page ROM 4000H-7FFFH BANKS 4-5' \
    'MEMORY disk RAM 8000H-80FFH BANKS 0-1' 'MEMORY sram RAM 0C000H-0C0FFH' \
    'DEVICE latch REGISTER PORT 40H' 'WIRE latch.Q TO latch.D' \
    'SELECT page BY latch MASK 07H' 'SELECT disk BY latch MASK 08H'
write main.asm ' CPU 8085' ' VECTOR RESET,main' ' CSEG' 'main: LXI SP,STACK_TOP' \
    ' MVI A,8*BANKOF(kept)+4' ' OUT 40H' ' GCALL five' ' STA kept' 'done: HLT' ' JMP done' \
    'one CSEG BANK 4' 'four: INR A' ' RET' 'two CSEG BANK 5' 'five: MVI A,41' ' GCALL four' ' RET' \
    'vars DSEG BANK 1' 'kept: DS 1'
as7800 -T board.ld --print-memory-usage --map banks.map -o a.elf -o a.hex -o a.s19 -o a.bin \
    -o a.sym -o a.mame -o a.ghidra main.asm
grep -h 'four\|kept\|main' a.sym a.mame a.ghidra

# Bank 5 lies at 5 times 4000H.
srec_cmp a.hex -intel a.s19 -motorola
srec_cmp a.hex -intel -fill 0xFF 0 0x14006 a.bin -binary
grep -c '^:020000040001F9' a.hex
cut -c 1-2 a.s19 | uniq
addr2line -e a.elf 0x44000 0x54000 | sed 's|.*/||'
nm a.elf | grep 'five$\|four$\|kept$'

sim7800 --until done --trace - --coverage a.info a.elf | grep ':400'
grep '^DA:1[2-7]' a.info
for image in a.hex a.s19 a.bin; do
    sim7800 --cpu 8085 -T board.ld --symbols a.sym --until done --dump 0:8000H-8000H \
        --dump 1:8000H-8000H $image
done
sim7800 --until 4:4001H --dump 5:4000H-4001H --json - a.elf | grep -e memory -e banks
fails 1 sim7800 --until 3:4000H a.elf
fails 1 sim7800 --dump 5:7FFFH-8000H a.elf
fails 1 sim7800 --cpu 8085 a.hex
fails 1 dis7800 a.elf

# Messages name the bank.
write wrong.asm ' CPU 8085' ' LXI SP,0C100H' ' MVI A,5' ' OUT 40H' ' JMP bad' ' BANK 5' ' ORG 4000H' \
    'bad: STA 4100H' ' MVI A,2' ' OUT 40H'
as7800 -T board.ld -o wrong.elf wrong.asm
sim7800 --max-states 100 wrong.elf

# The page has a bar for each area and bank, keeps a file's name as text, and needs no other file.
cp main.asm '<b>&"x.asm'
as7800 -T board.ld --map a.html -o a.hex '<b>&"x.asm'
grep -c '<figure' a.html
fails 1 grep -i '<b>&\|src=\|href=\|url(\|<script' a.html
grep -q '&#60;b&#62;&#38;&#34;x.asm' a.html

# SHADOW takes its variable from a library.
write shadow.ld 'MEMORY fixed ROM 0-0FFFH' 'MEMORY page ROM 4000H-7FFFH BANKS 1-2' \
    'MEMORY sram RAM 8000H-80FFH' 'DEVICE latch REGISTER PORT 40H' 'SELECT page BY latch SHADOW copy'
write copy.asm ' CPU 8085' ' PUBLIC copy' ' DSEG' 'copy: DS 1'
write caller.asm ' CPU 8085' ' GCALL far' ' HLT' 'two CSEG BANK 2' 'far: RET'
as7800 -o copy.o copy.asm && ar rcs copy.a copy.o
as7800 -T shadow.ld --gc-sections --format sym -o - caller.asm copy.a | grep copy

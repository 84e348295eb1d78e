# Mistakes in link scripts and in memory areas.
. "$TOP/tests/scripts/link_helpers.sh"

write bad.ld 'MEMROY boot ROM 0-1' 'MEMORY boot ROM' 'MEMORY boot ROM 0-' 'MEMORY 5 ROM 0-1' \
    'PLACE code boot' 'PLACE code IN boot = 3' 'MEMORY boot EPROM 0-0FFFH' 'MEMORY Boot ROM 0-1' \
    'MEMORY high ROM 8000H-10000H' 'MEMORY back ROM 20H-10H' 'CHECKSUM MD5 0-1 AT 2' \
    'CHECKSUM SUM16 0-1 AT 0FFFFH' 'CHECKSUM SUM16 0-10H AT 10H' 'CHECKSUM SUM8 20H-30H AT 0' \
    'PLACE code IN boto LOAD nowhere' 'MEMORY größe ROM 0-1'
refuse '--cpu 7810 -T bad.ld' ' NOP'
printf 'MEMORY a\0 ROM 0-1\nPLACE x%0255d IN a\n' 0 >odd.ld
fails 1 as7800 --cpu 7810 -T odd.ld -o t.hex t.asm 2>odd.txt
grep error: odd.txt
yes 'PLACE a,b IN c' | head -n 501 >long.ld
refuse '--cpu 7810 -T long.ld' ' NOP'
refuse '--cpu 7810 -T absent.ld' ' NOP'

write twice.ld 'MEMORY boot ROM 0-0FFFH' 'MEMORY sram RAM 0F00H-1FFFH'
refuse '--cpu 7810 -T twice.ld' ' NOP'
refuse '--cpu 7810 --rom 0-0FFFH --ram 800H-8FFH' ' NOP'
write sum.ld 'CHECKSUM SUM8 0-0 AT 1'
refuse '--cpu 7810 -T sum.ld' ' NOP' ' NOP'

# As Windows saves it.
printf '\357\273\277MEMORY boot ROM 100H-1FFH\r\n\r\n\tPLACE code IN boot ; here' >dos.ld
write t.asm ' CSEG' ' RET'
as7800 --cpu 7810 -T dos.ld --format hex -o - t.asm

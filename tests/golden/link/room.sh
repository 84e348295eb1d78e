# What does not fit, and what lies where it must not.
. "$TOP/tests/scripts/link_helpers.sh"

refuse '--cpu 7811' 'tables CSEG' ' DS 5000,0'
refuse '--cpu 7811 --pack --gc-sections' 'a CSEG KEEP' ' DS 3000,0' 'b CSEG KEEP' ' DS 1500,0' \
    'c CSEG KEEP' ' DS 2000,0'
refuse '--cpu 7811' ' ORG 800H' ' DB 0' 'wide CSEG ALIGN 2' ' DS 3000,0'
refuse '--cpu 78c14' 'fast CSEG CALF' ' DS 2049,0'
refuse '--cpu 78c14' 'page CSEG INPAGE' ' DS 257,0'
refuse '--cpu 7810' 'all DSEG' ' DS 256' 'more DSEG' ' DS 1'
refuse '--cpu 78c18' 'one DSEG WORK' ' DS 200' 'two DSEG WORK' ' DS 57'
refuse '--cpu 8085' ' DSEG' ' DS 1' 'more DSEG' ' DS 1'
refuse '--cpu 8085' ' LXI SP,STACK_TOP'
refuse '--cpu 8085 -o t.elf' ' TEST "t"' ' CHECK 1' ' ENDTEST'
refuse '--cpu 7810 -o t.elf' ' DS 0FF00H,0' ' TEST "t"' ' NOP' ' CHECK 1' ' ENDTEST'
refuse '--cpu 7810' ' ORG 80H' ' DW 30 DUP (0)' ' ORG 100H' \
    ' DB SLOT(1),SLOT(2),SLOT(3),SLOT(4),SLOT(3)'

write board.ld 'MEMORY boot ROM 100H-103H' 'MEMORY sram RAM 4000H-40FFH' \
    'PLACE loader IN sram LOAD boot' 'PLACE small IN boot'
refuse '--cpu 7810 -T board.ld' 'loader CSEG' ' DS 5,0'
refuse '--cpu 7810 -T board.ld' 'small CSEG AT 200H' ' RET'
refuse '--cpu 7810 -T board.ld' 'small DSEG' ' DS 1' 'loader DSEG' ' DS 1'

refuse '--cpu 78c18' 'a CSEG AT 1FFH, INPAGE' ' DW 0' 'b CSEG AT 300H, CALF' ' RET' \
    'c CSEG AT 401H, ALIGN 2' ' RET' 'd DSEG AT 0FC00H, WORK' ' DS 1' 'e DSEG AT 0FD00H, WORK' ' DS 1'
write first.asm 'table CSEG AT 1000H' ' DB 1'
refuse '--cpu 7810 first.asm' ' DW SIZEOF(table)' 'table CSEG AT 1000H' ' DB 2'
refuse '--cpu 7810' ' ORG 0FFFEH' ' GCALL 2000H'
refuse '--cpu 7810' ' CSEG' ' TABLE' ' J 2000H' ' DW 0'

refuse '--cpu 7810 first.asm' ' ORG 0FFEH' ' GCALL 2000H'
refuse '--cpu 7810' ' VECTOR RESET,100H' ' ORG 2' ' NOP'
refuse '--cpu 7810' ' VECTOR INTT0,100H' ' VECTOR INTT1,200H' ' VECTOR NMI,100H' ' VECTOR NMI,200H'
write t.asm ' ORG 0FF00H' ' DS 8' 'vars DSEG AT 0FF07H' ' DS 2' 'code CSEG AT 0FF08H' ' RET'
as7800 --cpu 7810 -o warned.hex t.asm

# One module is checked without a link, as far as its addresses are known.
write t.asm ' ORG 10H' ' DW 1' ' GCALL 2000H' ' DS 1' ' NOP' ' ORG 11H' ' NOP' ' ORG 14H' ' NOP'
fails 1 as7800 --cpu 7810 -o t.o t.asm

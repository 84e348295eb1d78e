# Names that are missing, doubled or circular, and objects that do not go together.
. "$TOP/tests/scripts/link_helpers.sh"

write lib.asm ' PUBLIC print,loop_b' ' EXTRN loop_a' 'loop_b EQU loop_a+1' ' CSEG' 'print: RET' \
    'hidden: RET' ' END print'
write quiet.asm ' PUBLIC loop_a' 'loop_a EQU 1'
refuse '--cpu 7810 lib.asm quiet.asm' ' EXTRN prnit,hidden' ' CALL prnit' ' CALL prnit' ' CALL hidden'
refuse '--cpu 7810 lib.asm quiet.asm' ' PUBLIC Print' 'Print: RET'
refuse '--cpu 7810 lib.asm' ' PUBLIC loop_a' ' EXTRN loop_b' 'loop_a EQU loop_b*2'
refuse '--cpu 7810 lib.asm quiet.asm' 'main: RET' ' END main'
refuse '--cpu 7810 lib.asm quiet.asm' ' EXTRN loop_a' 'share EQU 5/(loop_a-1)' ' DB share,share' \
    ' DB loop_a+255' ' CALF loop_a' ' J loop_a+10000H' ' DW SIZEOF(cod)'
refuse '--cpu 7810' ' DW inside' ' TEST "t"' 'inside: CHECK 1' ' ENDTEST'
refuse '--cpu 7810' ' TEST "t"' ' CALT SLOT(2000H)' ' CHECK 1' ' ENDTEST'
write piece.asm 'table CSEG' ' DB 1'
refuse '--cpu 7810 piece.asm' 'table CSEG' ' DB 2' ' TEST "t"' ' CHECK STARTOF(table)' ' ENDTEST'
refuse '--cpu 7810 piece.asm' ' DW SIZEOF(table)' 'table DSEG' ' DS 1'

write stop.asm ' CSEG' ' STOP' ' RET'
as7800 --cpu 78c10 -o cmos.o stop.asm
as7800 --cpu 7810 -o nmos.o piece.asm
as7800 --cpu 7801 -o old.o piece.asm
fails 1 ld7800 -o t.hex cmos.o nmos.o
fails 1 ld7800 -o t.hex cmos.o old.o
fails 1 ld7800 --cpu 7810 -o t.hex cmos.o nmos.o
fails 1 ld7800 --cpu 7810 -o t.hex old.o
fails 1 ld7800 -o t.hex piece.asm absent.o
fails 1 ld7800 -o t.hex piece.asm
ar rc only.a nmos.o
fails 1 ld7800 -o t.hex only.a

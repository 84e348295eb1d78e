# Why STACK_NEEDED cannot be known, and the warning if it is too much.
. "$TOP/tests/scripts/link_helpers.sh"

# unknown CPU LINE...: the lines follow the start of a program whose reset code calls `first`.
unknown() {
    cpu=$1
    shift
    refuse "--cpu $cpu" ' VECTOR RESET,main' ' CSEG' ' DW STACK_NEEDED' 'main: LXI SP,8000H' \
        ' CALL first' ' JMP main' "$@" 2>message.txt
    grep error: message.txt
}

unknown 7810 'first: CALL first' ' RET'
unknown 7810 'first: JEA'
unknown 7810 'first: CALB' ' RET'
unknown 7810 'first: PUSH H' ' RET'
unknown 7810 'first: LSPD 4000H' ' RET'
unknown 7810 'first: DCX SP' ' RET'
unknown 7810 'first: LXI SP,4000H' ' RET'
unknown 8085 'first: XTHL' ' RET'
unknown 8085 'first: LXI H,7FF0H' ' SPHL' ' JMP $'
unknown 7810 'first: PUSH B' ' JR first'
unknown 7810 'first: RETI'
unknown 7810 'first: JMP 2000H'
unknown 7810 'first: MVI MKL,0F7H' ' RET' ' VECTOR INT1,key' 'key: EI' ' NOP' ' RETI'
unknown 7810 'first: ANI MKL,0F7H' ' EI' ' RET' ' VECTOR INT1,key' 'key: CALL first' ' RETI'
unknown 7810 'first: ANI MKL,0F7H' ' RET' ' VECTOR INT1,key' ' VECTOR NMI,key' 'key: EI' ' RETI'
unknown 7810 'first: RET' ' VECTOR INT1,key' 'key: POP H' ' INX H' ' PUSH H' ' RETI'
unknown 7810 'first: RET' ' VECTOR INT1,key' 'key: LXI SP,4000H' ' RETI'
unknown 7810 'first: RET' ' VECTOR INT1,first'
refuse '--cpu 7810' ' CSEG' ' DW STACK_NEEDED'

write t.asm ' DSEG' ' DS 255' ' ASEG' ' LXI SP,STACK_TOP' ' CALL leaf' ' JR $' 'leaf: RET'
as7800 --cpu 7810 -o warned.hex t.asm
fails 1 as7800 --cpu 7810 -Werror -o t.hex t.asm
test ! -e t.hex

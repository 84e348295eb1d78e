# Each include file reads in both syntaxes, twice over, and gives the constants of NEC's examples.
check() {
    printf '\tINCLUDE "%s.inc"\n\tINCLUDE "%s.inc"\n\tDB %s\n' "$1" "$1" "$2" >a.asm
    for syntax in as intel; do
        as7800 --cpu "$1" --syntax $syntax -I "$TOP/asm/include" -o a.bin a.asm
        [ "$(od -An -tx1 a.bin | tr -d ' ')" = "$3" ]
    done
}
check 7810 'SML_2_STOP OR SML_EP OR SML_PEN OR SML_8_BITS OR SML_X16' fe
check 7810 'TMM_T1_TIMER0 OR TMM_T0_PHI12 OR TMM_FF_TIMER1' 61
check 7810 'ETMM_PHI12 OR ETMM_CLEAR_ETM1 OR ETMM_CO0_EITHER' 3c
check 7810 'MCC_TXD OR MCC_RXD OR MCC_SCK, 0FFH XOR MKL_MKEIN' 077f
check 7801 'MK_INTT OR MK_ES' 22
check 78c05 'MK_INT0 OR MK_INT1' 05
check 8085 'SIM_MSE OR SIM_M55 OR SIM_M65' 0b

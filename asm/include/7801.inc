; The bits of the special registers of the 7800, 7801 and 7802.
;
; A name is the register's, then the bit's; its value is a mask. Combine masks with OR, which has
; one meaning in both syntaxes:
;
;       ANI     MK,0FFH XOR (MK_INTT OR MK_INT2)

        IFNDEF  REGISTERS_7801_INCLUDED
REGISTERS_7801_INCLUDED EQU 1

; MK: 1 masks the interrupt. All are masked after reset.
MK_INT0             EQU     01H
MK_INTT             EQU     02H
MK_INT1             EQU     04H
MK_INT2             EQU     08H
MK_INTS             EQU     10H
MK_ES               EQU     20H   ; INT2 on the rising edge, not the falling

; MC: port C. 0FFH after reset. In bits 2-7 it is 0 that selects the control function.
MC_PC0_INPUT        EQU     01H
MC_PC1_INPUT        EQU     02H
MC_SCS              EQU     04H
MC_SAK              EQU     08H
MC_TO               EQU     10H
MC_IOM              EQU     20H
MC_HLDA             EQU     40H
MC_HOLD             EQU     80H

; PSW, as an interrupt pushes it
PSW_CY              EQU     01H
PSW_L0              EQU     04H   ; after MVI L or LXI H
PSW_L1              EQU     08H   ; after MVI A
PSW_HC              EQU     10H
PSW_SK              EQU     20H   ; the next instruction is skipped
PSW_Z               EQU     40H

        ENDIF

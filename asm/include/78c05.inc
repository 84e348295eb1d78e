; The bits of the special registers of the 78C05 and 78C06. Those of SM and SC are not known.
;
; A name is the register's, then the bit's; its value is a mask. Combine masks with OR, which has
; one meaning in both syntaxes:
;
;       MVI     A,TMM_FAST OR TMM_TO_TOGGLE
;       MOV     TMM,A

        IFNDEF  REGISTERS_78C05_INCLUDED
REGISTERS_78C05_INCLUDED EQU 1

; MK: 1 masks the interrupt. NEC's text does not confirm the places of INT0 and INT1.
MK_INT0             EQU     01H
MK_INTT             EQU     02H
MK_INT1             EQU     04H

; TMM: the timer.
TMM_TO_TOGGLE       EQU     00H   ; TO changes at each match
TMM_TO_OFF          EQU     03H
TMM_FAST            EQU     00H   ; one count in 8 states
TMM_SLOW            EQU     04H   ; one count in 128 states

; PSW, as an interrupt pushes it
PSW_CY              EQU     01H
PSW_L0              EQU     04H   ; after MVI L or LXI H
PSW_L1              EQU     08H   ; after MVI A
PSW_HC              EQU     10H
PSW_SK              EQU     20H   ; the next instruction is skipped
PSW_Z               EQU     40H

        ENDIF

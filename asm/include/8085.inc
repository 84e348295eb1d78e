; The bits of the 8085's RIM and SIM bytes, and of the flags of the 8080 and 8085.
;
; A name is the byte's, then the bit's; its value is a mask. Combine masks with OR, which has
; one meaning in both syntaxes:
;
;       MVI     A,SIM_MSE OR SIM_M55 OR SIM_M65
;       SIM

        IFNDEF  REGISTERS_8085_INCLUDED
REGISTERS_8085_INCLUDED EQU 1

; A, for SIM. In the masks, 1 masks the interrupt.
SIM_M55             EQU     01H
SIM_M65             EQU     02H
SIM_M75             EQU     04H
SIM_MSE             EQU     08H   ; take the three masks
SIM_R75             EQU     10H   ; clear a pending RST 7.5
SIM_SOE             EQU     40H   ; take SOD
SIM_SOD             EQU     80H

; A, after RIM
RIM_M55             EQU     01H
RIM_M65             EQU     02H
RIM_M75             EQU     04H
RIM_IE              EQU     08H   ; interrupts are enabled
RIM_I55             EQU     10H   ; RST 5.5 is pending
RIM_I65             EQU     20H
RIM_I75             EQU     40H
RIM_SID             EQU     80H

; The flags, as PUSH PSW stores them
PSW_CY              EQU     01H
PSW_V               EQU     02H   ; 8085, undocumented: overflow
PSW_P               EQU     04H
PSW_AC              EQU     10H
PSW_K               EQU     20H   ; 8085, undocumented: signed less than
PSW_Z               EQU     40H
PSW_S               EQU     80H

        ENDIF

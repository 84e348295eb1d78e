; The bits of the special registers of the 7810, 7811 and 78C1x.
;
; A name is the register's, then the bit's; its value is a mask. Combine masks with OR, which has
; one meaning in both syntaxes:
;
;       MVI     MKL,0FFH XOR MKL_MKT0
;       MVI     SMH,SMH_TXE OR SMH_RXE OR SMH_SCK_PHI24

        IFNDEF  REGISTERS_7810_INCLUDED
REGISTERS_7810_INCLUDED EQU 1

; MKL and MKH: 1 masks the interrupt. Both are 0FFH after reset.
MKL_MKT0            EQU     02H   ; INTT0
MKL_MKT1            EQU     04H   ; INTT1
MKL_MK1             EQU     08H   ; INT1
MKL_MK2             EQU     10H   ; INT2
MKL_MKE0            EQU     20H   ; INTE0
MKL_MKE1            EQU     40H   ; INTE1
MKL_MKEIN           EQU     80H   ; INTEIN
MKH_MKAD            EQU     01H   ; INTAD
MKH_MKSR            EQU     02H   ; INTSR
MKH_MKST            EQU     04H   ; INTST

; TMM: the two timers and the timer flip-flop. 0FFH after reset.
; PHI12 is one count in 4 states, PHI384 one in 128.
TMM_TF0             EQU     01H
TMM_TF1             EQU     02H
TMM_CK00            EQU     04H
TMM_CK01            EQU     08H
TMM_TS0             EQU     10H   ; clears and stops timer 0
TMM_CK10            EQU     20H
TMM_CK11            EQU     40H
TMM_TS1             EQU     80H   ; clears and stops timer 1
TMM_FF_TIMER0       EQU     00H   ; what toggles the flip-flop
TMM_FF_TIMER1       EQU     01H
TMM_FF_PHI3         EQU     02H
TMM_FF_RESET        EQU     03H
TMM_T0_PHI12        EQU     00H   ; timer 0's clock
TMM_T0_PHI384       EQU     04H
TMM_T0_TI           EQU     08H
TMM_T0_NONE         EQU     0CH
TMM_T1_PHI12        EQU     00H   ; timer 1's clock
TMM_T1_PHI384       EQU     20H
TMM_T1_TI           EQU     40H
TMM_T1_TIMER0       EQU     60H

; ETMM: the event counter. 0 after reset.
ETMM_ET0            EQU     01H
ETMM_ET1            EQU     02H
ETMM_EM0            EQU     04H
ETMM_EM1            EQU     08H
ETMM_CO00           EQU     10H
ETMM_CO01           EQU     20H
ETMM_CO10           EQU     40H
ETMM_CO11           EQU     80H
ETMM_PHI12          EQU     00H   ; its clock
ETMM_PHI12_IF_CI    EQU     01H
ETMM_CI             EQU     02H
ETMM_CI_IF_TO       EQU     03H
ETMM_STOPPED        EQU     00H   ; what clears it
ETMM_FREE_RUN       EQU     04H
ETMM_CLEAR_EIN      EQU     08H
ETMM_CLEAR_ETM1     EQU     0CH
ETMM_CO0_ETM0       EQU     00H   ; what updates CO0
ETMM_CO0_ETM0_CI    EQU     20H
ETMM_CO0_EITHER     EQU     30H
ETMM_CO1_ETM1       EQU     00H   ; what updates CO1
ETMM_CO1_ETM1_CI    EQU     80H
ETMM_CO1_EITHER     EQU     0C0H

; EOM: the event counter's outputs. 0 after reset; only LD0 and LD1 keep their value.
EOM_LO0             EQU     01H   ; update CO0 now
EOM_LD0             EQU     02H   ; invert the level for CO0 after each update
EOM_LRE0            EQU     04H   ; reset that level
EOM_LRE1            EQU     08H   ; set it
EOM_LO1             EQU     10H   ; likewise for CO1
EOM_LD1             EQU     20H
EOM_LRE2            EQU     40H
EOM_LRE3            EQU     80H

; SMH: the serial interface. 0 after reset.
SMH_SK1             EQU     01H
SMH_SK2             EQU     02H
SMH_TXE             EQU     04H   ; transmit
SMH_RXE             EQU     08H   ; receive
SMH_SE              EQU     10H   ; search mode
SMH_IOE             EQU     20H   ; I/O interface mode
SMH_TSK             EQU     40H   ; start eight clocks
SMH_SCK_TIMER       EQU     00H   ; its clock
SMH_SCK_PHI384      EQU     01H
SMH_SCK_PHI24       EQU     02H
SMH_SCK_EXTERNAL    EQU     03H

; SML: the serial frame. 48H after reset.
SML_B1              EQU     01H
SML_B2              EQU     02H
SML_L1              EQU     04H
SML_L2              EQU     08H
SML_PEN             EQU     10H   ; parity on
SML_EP              EQU     20H   ; even parity
SML_S1              EQU     40H
SML_S2              EQU     80H
SML_SYNC            EQU     00H   ; synchronous, or clocks for each bit
SML_X1              EQU     01H
SML_X16             EQU     02H
SML_X64             EQU     03H
SML_7_BITS          EQU     08H
SML_8_BITS          EQU     0CH
SML_1_STOP          EQU     40H
SML_2_STOP          EQU     0C0H

; ANM: the A/D converter. 0 after reset.
ANM_MS              EQU     01H   ; 0 scans four channels, 1 converts one four times
ANM_ANI0            EQU     02H   ; the channel
ANM_ANI1            EQU     04H
ANM_ANI2            EQU     08H
ANM_FR              EQU     10H   ; 144 states for a conversion, not 192

; MM: ports D and F, and the on-chip RAM.
MM_MM0              EQU     01H
MM_MM1              EQU     02H
MM_MM2              EQU     04H
MM_RAE              EQU     08H   ; set it before using the on-chip RAM
MM_PD_INPUT         EQU     00H   ; also for the parts without ROM
MM_PD_OUTPUT        EQU     01H
MM_BUS_256          EQU     02H   ; the external memory that the bus reaches
MM_BUS_4K           EQU     04H
MM_BUS_16K          EQU     06H
MM_BUS_FULL         EQU     07H

; MCC: 1 gives a line of port C its control function. 0 after reset.
MCC_TXD             EQU     01H
MCC_RXD             EQU     02H
MCC_SCK             EQU     04H
MCC_INT2            EQU     08H
MCC_TI              EQU     08H
MCC_TO              EQU     10H
MCC_CI              EQU     20H
MCC_CO0             EQU     40H
MCC_CO1             EQU     80H

; ZCM, on the 78C1x only: 1 turns the zero-cross bias on. Both are on after reset.
ZCM_ZC1             EQU     02H   ; INT1
ZCM_ZC2             EQU     04H   ; INT2 and TI

; PSW, as an interrupt pushes it
PSW_CY              EQU     01H
PSW_L0              EQU     04H   ; after MVI L or LXI H
PSW_L1              EQU     08H   ; after MVI A
PSW_HC              EQU     10H
PSW_SK              EQU     20H   ; the next instruction is skipped
PSW_Z               EQU     40H

        ENDIF

MM_RAE          equ     3
SML_8N1         equ     %01001101
SMH_TXE         equ     4

; What every module must know of the board.
        CPU     78C10
        INCLUDE "7810.inc"

CRYSTAL     EQU 12000000
STATE_RATE  EQU CRYSTAL/3               ; states in a second
BIT_RATE    EQU 31250                   ; MIDI's
BYTE_STATES EQU 10*STATE_RATE/BIT_RATE  ; a start bit, eight data bits and a stop bit

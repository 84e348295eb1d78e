; Notes, as the table that `play` takes.
        CPU     78C06

CRYSTAL    EQU  6000000
STATE_RATE EQU  CRYSTAL/4               ; states in a second
COUNT_RATE EQU  STATE_RATE/8            ; of the timer's fast clock

; The timer's counts in half a cycle, rounded to the nearest.
half_cycle FUNCTION hertz,(COUNT_RATE+hertz)/(2*hertz)

HIGHEST    EQU  2100                    ; in hertz; the lowest is what fits in the timer's 8 bits

note    MACRO   hertz,milliseconds
        ASSERT  hertz <= HIGHEST && half_cycle(hertz) <= 256,"the timer cannot play this note"
        DB      half_cycle(hertz)-1
        DW      2*hertz*milliseconds/1000-1
        ENDM

tune_end MACRO
        DB      0
        ENDM

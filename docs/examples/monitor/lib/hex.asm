; Hex digits.
        CPU     78C10
        PUBLIC  hex_digit,hex_value

digit   CSEG
; Turns the low four bits of A into their digit.
hex_digit:
        ANI     A,0FH
        LTI     A,10
        ADI     A,'A'-10-'0'
        ADI     A,'0'
        RET

value   CSEG
; Turns the digit in A, of either case, into its value and skips; does not skip if it is no digit.
hex_value:
        SUI     A,'0'
        GTI     A,9
        RETS
        ADI     A,'0'
        ORI     A,'a'-'A'
        SUI     A,'a'
        LTI     A,6
        RET
        ADI     A,10
        RETS

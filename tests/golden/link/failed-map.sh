# The map explains a link that failed, and one that had to do without shorter calls.
. "$TOP/tests/scripts/link_helpers.sh"

refuse '--cpu 7811 --map -' 'small CSEG' 'here: RET' 'tables CSEG' 'there: DS 5000,0' 2>/dev/null
refuse '--cpu 8085 --map - -l -' 'main: JZ main' ' PCHL' ' CSEG' 'far: RET' ' ASSERT far == 0' 2>/dev/null
write t.asm ' CSEG' ' GCALL near' ' JR near' 'more CSEG' 'near: RET' ' ASSERT STARTOF(code) < 800H'
as7800 --cpu 78c14 --map - -o t.hex t.asm | grep -A4 '^GCALL'

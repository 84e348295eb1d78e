# One source for each message, since some of these mistakes would hide the others.
refused() {
    printf "$1" >a.asm
    fails 1 as7800 --cpu 8085 -o a.hex a.asm
}
refused 'one\tEQU\ttwo+1\ntwo\tEQU\tone+1\n\tDB\tone\n'
refused '\tEXTRN\tsize\n\tDS\tsize\n'
refused '\tDS\tsize\n\tEXTRN\tsize\n'
refused '\tPUBLIC\tx\n\tEXTRN\tx\n'
refused '\tDB\t1,\302\2402\n'
refused '\tDB\t1*\n'
refused '\tDB\t(1 2)\n'
refused 'r:\tRET\n\tDB\tSLOT(r)\n'

two_lines=$(printf 'x\ny.asm')
printf '\tNOP\n' >"$two_lines"
fails 1 as7800 --cpu 8085 -MD -o a.hex "$two_lines"
test ! -e a.hex
test ! -e a.d

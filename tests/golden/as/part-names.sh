# Parts and PROMs as they are printed. MOMCPU shows which part a name has found.
printf '\tMESSAGE\t"",MOMCPU == wanted\n' >t.asm
part() {
    test "$(as7800 --cpu "$1" -D wanted="$2" -o t.hex t.asm 2>&1)" = 't.asm:1:1: note: 1'
}
part 8085AH-2 8085H
part uPD8085AHC-2 8085H
part D8080AFC 8080H
part "$(printf '\316\274')PD78C10" 78C10H
part "$(printf '\302\265')PD7802" 7802H
part 78C10ACW 78C10H
part 78c11agf-123-3be 78C11H
part 78CG14E 78C14H
part 78C06AG-12 78C06H
part 7810H 7810H
fails 1 as7800 --cpu 7807 -o t.hex t.asm
printf '\tCPU\tuPD7809G\n' >t.asm
fails 1 as7800 -o t.hex t.asm
fails 2 as7800 --cpu 78C100 -o t.hex t.asm 2>/dev/null

printf '\tCPU\t8085AH-2\n\tNOP\n' >t.asm
for prom in 27C256A M27C256B-12F1 2732A uPD27C64D; do
    as7800 --prom $prom -o t.bin t.asm
done
fails 2 as7800 --prom 27C160 -o t.bin t.asm 2>/dev/null

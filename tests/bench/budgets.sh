# ld7800 on a program with 4,000 budgets, beside itself on that program with a tenth of them; and on
# 1,000 counted loops of 60,000 rounds, beside itself on loops of 6 and of 600.
. "$TOP/tests/bench/helpers.sh"

# program NAME BUDGETS ROUNDS: makes NAME.o. Its main loop calls 1,000 routines, each of which has a
# branch, a counted loop, and a call of one of 50 shared routines. The budgets are spread evenly
# over the routines, and take turns at four kinds of span.
program() {
    awk -v budgets="$2" -v rounds="$3" 'BEGIN {
        print " CPU 78C10\n JMP main\n ORG 100H\nmain: LXI SP,0"
        for (i = 0; i < 1000; i++) print "call" i ": CALL work" i
        print "call1000: JMP call0"
        for (i = 0; i < 1000; i++) {
            print "work" i ": OFFI PB,1\n CALL shared" i % 50 "\n LXI B," rounds
            print "loop" i ": XRI PA," i % 256 "\n DCX B\n MOV A,B\n ORA A,C\n SK Z\n JR loop" i
            print "last" i ": RET"
        }
        for (i = 0; i < 50; i++) print "shared" i ": PUSH D\n MVI D," i "\n POP D\n RET"
        for (k = 0; k < budgets / 4; k++) {
            i = k * 4000 / budgets
            print " ASSERT MAXSTATES(work" i ") > 0"
            print " ASSERT MINSTATES(work" i ",last" i ") > 0"
            print " ASSERT MAXSTATES(call" i ",call" i + 1 ") > 0"
            print " ASSERT MAXSTATES(call" i - i % 10 ",call" i + 1 ") > 0"
        }
        print " ASSERT STACK_NEEDED > 0"
    }' >"$1.asm"
    as7800 -o "$1.o" "$1.asm"
}

program whole 4000 6
program tenth 400 6
program middle 4000 600
program long 4000 60000

ratio "ld7800 with 4,000 budgets / with 400" "ld7800 -o whole.hex whole.o" \
    "ld7800 -o tenth.hex tenth.o" '<=' 12
ratio "ld7800 on loops of 60,000 rounds / of 6" "ld7800 -o long.hex long.o" \
    "ld7800 -o whole.hex whole.o" '<=' 3
ratio "ld7800 on loops of 60,000 rounds / of 600" "ld7800 -o long.hex long.o" \
    "ld7800 -o middle.hex middle.o" '<=' 1.2

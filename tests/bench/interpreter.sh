# The interpreter beside MAME on one ROM, and its 8080 core beside its 7810 core.
. "$TOP/tests/bench/helpers.sh"
ROUNDS=${ROUNDS:-5} RUNS=1 WARMUP=0

mkdir gmaster
as7800 --range 0-0FFFH -o gmaster/d78c11agf_e19.u1 --format bin "$TOP/tests/bench/mixed_78c11.asm"
as7800 -o 8080.bin "$TOP/tests/bench/mixed_8080.asm"

# The gmaster's crystal has 12 MHz, and a state takes three periods. MAME's time for one emulated
# second stands for its start-up; ours is not taken off.
emulated=250
their_states=$((emulated * 4000000))
states=1000000000
mame="mame gmaster -rompath . -video none -sound none -nothrottle -skip_gameinfo -noreadconfig"
on_7810="sim7800 --cpu 78c11 --max-states $states --json 7810.json gmaster/d78c11agf_e19.u1"
on_8080="sim7800 --cpu 8080 --max-states $states --json 8080.json 8080.bin"

beside_mame() {
    start_up=$(seconds "$mame -seconds_to_run 1")
    theirs=$(seconds "$mame -seconds_to_run $((emulated + 1))")
    ours=$(seconds "$on_7810")
    quotient "$states / $ours / 1e6" "$their_states / ($theirs - $start_up) / 1e6" million
}

# rate COMMAND REPORT: millions of instructions in a second.
rate() {
    taken=$(seconds "$1")
    calculate "$(sed -n 's/.*"instructions": *\([0-9]*\).*/\1/p' "$2") / $taken / 1e6"
}

both_cores() {
    rate_8080=$(rate "$on_8080" 8080.json)
    rate_7810=$(rate "$on_7810" 7810.json)
    quotient "$rate_8080" "$rate_7810" million
}

seconds "$mame -seconds_to_run 1" >/dev/null # its first start is slow
race "sim7800 beside MAME, states in a second" '>=' 4 beside_mame
race "8080 core beside 7810 core, instructions in a second" '>=' 1 both_cores

# The interpreter beside MAME on one ROM, and its 8080 core beside its 7810 core.
. "$TOP/tests/bench/helpers.sh"
RUNS=${RUNS:-5} WARMUP=1

mkdir gmaster
as7800 --range 0-0FFFH -o gmaster/d78c11agf_e19.u1 --format bin "$TOP/tests/bench/mixed_78c11.asm"
as7800 -o 8080.bin "$TOP/tests/bench/mixed_8080.asm"

# The gmaster's crystal has 12 MHz, and a state takes three periods. MAME's time for one emulated
# second stands for its start-up; ours is not taken off.
emulated=50
their_states=$((emulated * 4000000))
states=1000000000
mame="mame gmaster -rompath . -video none -sound none -nothrottle -skip_gameinfo -noreadconfig"
on_7810="sim7800 --cpu 78c11 --max-states $states --json 7810.json gmaster/d78c11agf_e19.u1"
on_8080="sim7800 --cpu 8080 --max-states $states --json 8080.json 8080.bin"

start_up=$(seconds "$mame -seconds_to_run 1")
theirs=$(calculate "$(seconds "$mame -seconds_to_run $((emulated + 1))") - $start_up")
ours=$(seconds "$on_7810")
report "sim7800 beside MAME, states in a second" \
    "$(calculate "$states / $ours / ($their_states / $theirs)")" '>=' 4 \
    "$(calculate "sprintf(\"%.0f / %.0f million\", $states / $ours / 1e6, $their_states / $theirs / 1e6)")"

# rate REPORT SECONDS: millions of instructions in a second.
rate() {
    calculate "$(sed -n 's/.*"instructions": *\([0-9]*\).*/\1/p' "$1") / $2 / 1e6"
}
ours_8080=$(seconds "$on_8080")
rate_8080=$(rate 8080.json "$ours_8080")
rate_7810=$(rate 7810.json "$ours")
report "8080 core beside 7810 core, instructions in a second" \
    "$(calculate "$rate_8080 / $rate_7810")" '>=' 1 \
    "$(calculate "sprintf(\"%.0f / %.0f million\", $rate_8080, $rate_7810)")"

# A session over the serial line; the budgets are assertions in the link.
unset MAKEFLAGS MAKELEVEL
cp -R "$TOP/docs/examples/monitor/." .
make -s clean
# The time of "t" is about 80 bytes at 0.32 ms each.
make -s run | tr -d '\r' | sed 's/t 001[89A]$/t 25 ms/'
echo
make -s test | tail -n 1
make -s prom >/dev/null
test "$(wc -c <build/monitor.bin)" -eq 8192

# A changed include file rebuilds what uses it, and a crystal too slow breaks the build.
make -q
touch -t 200001010000 Makefile ./*.* lib/*
find build -type f -exec touch -t 200101010000 {} +
sed 's/12000000/6000000/' board.inc >changed && mv changed board.inc
fails 2 make -s 2>messages
grep -q 'another serial clock' messages

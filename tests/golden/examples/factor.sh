# The example in Intel's syntax.
unset MAKEFLAGS MAKELEVEL
cp -R "$TOP/docs/examples/factor/." .
make -s clean
make -s run | tr -d '\r'
make -s test | tail -n 1

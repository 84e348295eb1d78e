# What make setup does, against stand-ins for apt-get, sudo and id on a PATH of their own.
mkdir bin
for tool in sh env ln; do
    ln -s "$(command -v $tool)" bin
done
stand_in() {
    printf '#!/bin/sh\n%s\n' "$2" >"bin/$1" && chmod +x "bin/$1"
}
need() {
    PATH=$PWD/bin sh "$TOP/tests/scripts/need.sh" "$@"
}
stand_in id 'echo 1000'

echo "nothing is missing"
need sh ln=coreutils

echo "another system"
fails 1 need sh one two=second 2>&1

echo "no sudo"
stand_in apt-get 'for last; do :; done; echo "apt-get $last" >&2; [ $last != second ] || ln -s sh bin/two'
fails 1 need one 2>&1

echo "only what is missing, through sudo"
stand_in sudo 'echo sudo >&2; "$@"'
need sh two=second 2>&1

echo "a package that does not help"
stand_in id 'echo 0'
fails 1 need one 2>&1

# An installation works wherever it is moved, and make uninstall takes all of it away.
make -C "$TOP" DESTDIR="$PWD/a stage" PREFIX=/opt/tools install >log 2>&1
mv "a stage/opt/tools" moved
printf '\tCPU 7810\n\tINCLUDE "7810.inc"\n\tMVI A,MM_RAE\n' >main.asm
moved/bin/as7800 --format hex -o - main.asm
moved/bin/as7800 -o moved.o main.asm
as7800 -o here.o main.asm
cmp moved.o here.o
mv moved "a stage/opt/tools"
(cd "a stage/opt/tools" && find . -type f ! -path "*/man/*" | LC_ALL=C sort)
for page in "$TOP"/docs/man/*; do
    cmp "$page" "a stage/opt/tools/share/man/man${page##*.}/${page##*/}"
done
make -C "$TOP" DESTDIR="$PWD/a stage" PREFIX=/opt/tools uninstall >log 2>&1
find "a stage" ! -type d

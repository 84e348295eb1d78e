# Whatever stops a command, its earlier outputs stay whole and no temporary file is left.
printf '\tCPU 7810\n\tINCLUDE "data.inc"\n\tHLT\n' >main.asm
printf '\tDS 3000,0\n' >data.inc
printf '\tCPU 7810\n\tWRONG\n' >bad.asm
as7800 -o main.o main.asm
as7800 -o main.bin main.asm
mkdir out
for name in old.o old.hex old.bin old.asm old.json; do
    echo before >out/$name
done
state() {
    ls -A . out && cksum main.* data.inc out/*
}
before=$(state)

# refused WORDS COMMAND...: status 1, a message with those words, and every file as it was.
refused() {
    words=$1
    shift
    said=$(fails 1 "$@" 2>&1) || { echo "$said" >&2 && exit 1; }
    case $said in *"$words"*) ;; *) echo "'$words' is not in: $said" >&2 && exit 1 ;; esac
    [ "$(state)" = "$before" ] || { echo "files changed: $*" >&2 && exit 1; }
}

# A limit on the size of files makes a write fail part-way, as a full disk does. Coverage counts
# would meet it too.
on_full_disk() {
    (ulimit -f 1 && GCOV_PREFIX=/dev/null "$@")
}

# The reader has gone before the command starts.
into_closed_pipe() {
    mkfifo ../pipe
    (exec 3<>../pipe 4>../pipe 3<&- && rm ../pipe && "$@" >&4)
}

refused WRONG as7800 -o out/old.hex -o out/old.bin bad.asm
refused WRONG as7800 -MD -o out/old.o bad.asm

refused 'cannot write' on_full_disk as7800 -o out/old.o main.asm
refused 'cannot write' on_full_disk ld7800 --range 0-300 -o out/old.bin -o out/old.hex main.o
refused 'cannot write' on_full_disk dis7800 --cpu 7810 -o out/old.asm main.bin
refused 'cannot write' on_full_disk sim7800 --cpu 7810 --dump 0-0FFFH --json out/old.json main.bin

refused missing/new.bin as7800 -o out/old.hex -o missing/new.bin main.asm
refused missing/new.lst as7800 -o out/old.o -l missing/new.lst main.asm
refused missing/new.map ld7800 -o out/old.hex --map missing/new.map main.o

refused 'cannot write' into_closed_pipe as7800 --format hex -o out/old.hex -o - main.asm
refused 'cannot write' into_closed_pipe dis7800 --cpu 7810 main.bin
refused 'cannot write' into_closed_pipe sim7800 --cpu 7810 --trace - main.bin
refused 'cannot write' into_closed_pipe ld7800 --help

refused overwrite as7800 --format hex -o main.asm main.asm
refused overwrite as7800 --format hex -o out/../data.inc main.asm
refused overwrite as7800 -o out/old.o -l data.inc main.asm
refused overwrite as7800 -o out/old.o -MD -MF data.inc main.asm
refused overwrite ld7800 -o out/old.hex --map main.o main.o
refused overwrite dis7800 --cpu 7810 -o main.bin main.bin
refused overwrite sim7800 --cpu 7810 --trace main.bin main.bin
refused overwrite sim7800 --cpu 7810 --json main.bin main.bin

# A signal, while the command waits for a source. Opening the pipe waits until it has done so too.
mkfifo ../source.asm
as7800 -o out/old.hex ../source.asm &
exec 3>../source.asm
kill -TERM $!
fails 143 wait $! 2>/dev/null
[ "$(state)" = "$before" ]

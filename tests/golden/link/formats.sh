# Every format, --fill, --range, --prom and the checksums, as SRecord makes them from our HEX.
. "$TOP/tests/scripts/link_helpers.sh"

write t.asm ' ORG 1010H' ' DB "The quick brown fox jumps over the lazy dog"' ' ORG 17F0H' \
    ' DB 1,2,3,4' ' ORG 1800H' ' DW 1234H'
as7800 --cpu 7810 -o t.o t.asm
ld7800 -o all.hex -o all.s19 -o all.bin -o all.elf --format srec -o all.other t.o
# same FILE FORMAT FILTER...: the file holds what the filters make of all.hex.
same() {
    file=$1 format=$2
    shift 2
    srec_cmp "$file" "$format" all.hex -intel "$@" 2>srec.txt || { cat srec.txt >&2 && false; }
}
same all.s19 -motorola
same all.other -motorola
same all.bin -binary -fill 0xFF 0x1010 0x1802 -offset -0x1010

ld7800 --fill 0 -o fill.hex -o fill.bin t.o
same fill.hex -intel -fill 0 0x1010 0x1802
same fill.bin -binary -fill 0 0x1010 0x1802 -offset -0x1010

ld7800 --range 1000H-17F1H -o part.hex -o part.bin t.o
same part.hex -intel -crop 0x1000 0x17F2
same part.bin -binary -crop 0x1000 0x17F2 -fill 0xFF 0x1000 0x17F2 -offset -0x1000
ld7800 --range 1000H-1FFFH --fill 55H -o part.hex t.o
same part.hex -intel -fill 0x55 0x1000 0x2000

# sum FILE: of its bytes, in 16 bits.
sum() {
    od -An -v -tu1 "$1" | awk '{ for (i = 1; i <= NF; i++) s += $i } END { printf "%04XH", s % 65536 }'
}
ld7800 --prom 2732 -o prom.hex -o prom.bin t.o >said.txt
same prom.hex -intel -fill 0xFF 0x1000 0x2000 -offset -0x1000
same prom.bin -binary -fill 0xFF 0x1000 0x2000 -offset -0x1000
grep "$(sum prom.bin)" said.txt
ld7800 --prom 27c16 --range 1800H-1FFFH --fill 0 --format bin -o - t.o >prom.bin
same prom.bin -binary -crop 0x1800 0x2000 -fill 0 0x1800 0x2000 -offset -0x1800

# check KIND FILTER...
check() {
    echo "CHECKSUM $1 1000H-1FFDH AT 1FFEH" >sum.ld
    shift
    ld7800 -T sum.ld -o sum.hex t.o
    same sum.hex -intel -fill 0xFF 0x1000 0x1FFE "$@"
}
check SUM8 -checksum-positive-little-endian 0x1FFE 1 1
check SUM16 -checksum-positive-little-endian 0x1FFE 2 1
check CRC16 -crc16-little-endian 0x1FFE -broken

# For the linker's golden cases, which need many small sources.

# write FILE LINE...
write() {
    file=$1
    shift
    printf '%s\n' "$@" >"$file"
}

# refuse FLAGS LINE...: a source of these lines must fail to link.
refuse() {
    flags=$1
    shift
    write t.asm "$@"
    # shellcheck disable=SC2086
    fails 1 as7800 $flags -o t.hex t.asm
    test ! -e t.hex
}

# ld7800 on 1,000 objects with 15,000 GCALL and J sites that fill 60K, beside cat on the same files
# and beside itself on a tenth of that work.
. "$TOP/tests/bench/helpers.sh"

# objects FOLDER COUNT: makes the objects and prints their paths.
objects() {
    python3 "$TOP/tests/bench/link_modules.py" "$1" "$2"
    for source in "$1"/*.asm; do
        as7800 --cpu 78c10 -o "${source%.asm}.o" "$source"
    done
    echo "$1"/*.o
}

whole=$(objects whole 1000)
tenth=$(objects tenth 100)

ratio "ld7800 on 1,000 objects / cat on them" "ld7800 -o whole.hex $whole" "cat $whole" '<=' 3
ratio "ld7800 on 1,000 objects / on 100" "ld7800 -o whole.hex $whole" \
    "ld7800 -o tenth.hex $tenth" '<=' 12

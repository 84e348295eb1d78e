# Checks that the includes of the given files follow the arrows: a folder may use itself and what
# this table names, and only common/base may use a system header that reaches past the process.
BEGIN {
    may["common/base"] = ""
    may["common/isa"] = "common/base"
    may["common/image"] = "common/base"
    may["common/interp"] = "common/base common/isa"
    may["common/object"] = "common/base common/isa common/image"
    may["link"] = may["common/object"] " common/object"
    may["link/sim"] = may["link"] " link common/interp"
    may["asm"] = may["link"] " link"
    may["asm/dis"] = may["asm"] " asm"
    portable = "^(assert|errno|inttypes|limits|setjmp|std(align|arg|bool|def|int|io|lib)|string)\\.h$"
}

function folder_of(path) {
    sub(/\/?[^\/]*$/, "", path)
    return path
}

function refuse(why) {
    print FILENAME ":" FNR ": error: " why
    failed = 1
}

/^[ \t]*#[ \t]*include/ {
    from = folder_of(FILENAME)
    split($0, parts, /["<>]/)
    to = folder_of(parts[2])
    if (!(from in may))
        refuse(from " is not in tests/scripts/arrows.awk")
    else if ($0 ~ /include[ \t]*</) {
        if (from != "common/base" && parts[2] !~ portable)
            refuse("only common/base may include <" parts[2] ">")
    } else if (to == "")
        refuse("write the path of " parts[2] " from the top folder")
    else if (to != from && !index(" " may[from] " ", " " to " "))
        refuse(from " may not include from " to)
}

END { exit failed }

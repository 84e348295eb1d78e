# Reads the output of gcov --stdout. Prints the share of lines run in each source file and in all,
# lists the others in the file `missed`, and fails below `minimum` percent. A header's line counts
# once, and as run if any object ran it.
BEGIN { FS = ":" }

$3 == "Source" && $2 + 0 == 0 {
    file = $4
    sub(/^\.\//, "", file)
    next
}

file ~ /^(asm|link|common)\// && $1 ~ /^ *([0-9]+\*?|#####|=====)$/ {
    line = file ":" ($2 + 0)
    if (!(line in file_of)) {
        file_of[line] = file
        text[line] = substr($0, length($1 $2) + 3)
        order[++all] = line
        lines[file]++
    }
    if ($1 + 0 > 0 && !(line in ran)) {
        ran[line]
        run[file]++
        all_run++
    }
}

END {
    printf "" > missed
    for (i = 1; i <= all; i++)
        if (!(order[i] in ran))
            print order[i] ":" text[order[i]] > missed
    for (file in lines)
        printf "%-40s %5.1f%% of %d\n", file, 100 * run[file] / lines[file], lines[file] | "sort"
    close("sort")
    share = all ? 100 * all_run / all : 0
    printf "%.1f%% of %d lines run (at least %d%% must be); %s has the rest\n", share, all, minimum, missed
    exit share < minimum
}

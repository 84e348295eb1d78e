#!/bin/sh
# replay.sh PAGE: does in the current folder what a Markdown page tells its reader to do, and fails
# unless the page shows what really happens. With UPDATE set, it corrects the page instead.
#
#   ```asm      is saved under the name in its first line, "; NAME", or added to "; NAME, continued"
#   ```console  has commands after "$ ", each followed by all that it prints, and by a bad status
#   ```sh       has commands for the project's own folder, which must succeed
page=$1
replayed=$(mktemp) || exit
trap 'rm -f "$replayed"' EXIT

# This run is the page's "make test"; the other goals write only into the current folder.
project_command() {
    case $1 in
    *make*" test"*) ;;
    *make*) make -C "$TOP" DESTDIR="$PWD/stage" EXAMPLE="$PWD/example" $(echo "${1#*make}" | sed 's/ setup//') ;;
    *) (cd "$TOP" && sh -c "$1") ;;
    esac >project.log 2>&1 || { cat project.log >&2 && exit 1; }
}

save_line() {
    if [ -z "$file" ]; then
        file=${1#'; '}
        file=${file%%[,: ]*}
        [ -n "$file" ] || echo "[a source must start with its name]"
        case $1 in *', continued'*) ;; *) : >"$file" ;; esac
    fi
    printf '%s\n' "$1" >>"$file"
}

block=
while IFS= read -r line; do
    case $block:$line in
    'console:$ '* | console:'```') printf '%s\n' "$line" ;;
    console:*) continue ;;
    *) printf '%s\n' "$line" ;;
    esac
    case $block:$line in
    :'```'*) block=${line#'```'} file= && block=${block:-plain} ;;
    *:'```') block= ;;
    asm:*) save_line "$line" ;;
    sh:*) project_command "$line" </dev/null ;;
    console:*)
        sh -c "${line#'$ '}" >console.log 2>&1 </dev/null || echo "[exit status $?]" >>console.log
        tr -d '\r' <console.log | awk '{ print }'
        ;;
    esac
done <"$page" >"$replayed"

[ -z "$UPDATE" ] || cat "$replayed" >"$page"
diff -u "$page" "$replayed" >&2

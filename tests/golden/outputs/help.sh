# Each --help fits a screen and ends with an example; its options are in the man page and are
# completed by bash.
for page in "$TOP"/docs/man/*.1; do
    command=$(basename "$page" .1)
    $command --help >help
    awk -v name=$command 'length > 80 || NR > 24 { print name ": too large: " $0; exit 1 }' help
    tail -n 1 help | grep -q "$command "
    sed 's/\\-/-/g; s/Fl /-/g' "$page" >manual
    for option in $(awk '/^  --/ { print $1 }' help); do
        grep -qe "$option" manual || echo "$command.1 lacks $option"
        bash -c '. "$TOP/asm/editors/completion.bash"; _7800_complete "$@"; echo "${COMPREPLY[0]}"' \
            bash $command "$option" $command | grep -qxe "$option" || echo "$option is not completed"
    done
done

# shellcheck shell=sh
# Shared by the scripts that test ksa-run.
# shellcheck source=tests/asm/examples/common.sh
. "$KSA_SOURCE/tests/asm/examples/common.sh"

# build LINE...: makes program.ptp, at 0200, and program.lbl. A line may begin with "LABEL:".
build() {
    printf ' %s\n' '*=512' "$@" | sed 's/^ \([A-Z]*\):/\1/' >program.asm
    ksa-as --dialect mos --cpu "${CPU:-6502}" -o program.o program.asm
    ksa-ld --labels program.lbl -o program.ptp program.o
}

# ends STATUS ENDING OPTION...: runs the program, whose last message must hold the text.
ends() {
    status=$1 ending=$2
    shift 2
    exits "$status" ksa-run --labels program.lbl "$@" program.ptp
    tail -n 1 stderr >last
    contains last "$ending"
}

# on MACHINE ENDING OPTION...: the same for a run that must go well.
on() {
    machine=$1 ending=$2
    shift 2
    ends 0 "$ending" --strict --machine "$machine" "$@"
}

# both TITLE CASE: checks it with served calls, and then with the real ROMs.
both() {
    check "$@"
    title=$1
    shift
    check "$title, on the real ROM" with_roms "$@"
}

with_roms() {
    needs_roms
    ROMS=yes
    "$@"
}

# board STATUS MACHINE OPTION...: runs it, with its ROM in a case that has those.
board() {
    status=$1 machine=$2
    shift 2
    exits "$status" ksa-run --machine "$machine" ${ROMS:+--rom "$(rom_of "${machine%%,*}")"} "$@"
}

# said TEXT: standard output, with | for each line end.
said() {
    equal "$(tr -d '\r' <stdout | paste -s -d '|' -)" "$1"
}

#!/bin/sh
# `make demo`: takes vmtst.asm to a tape for the KIM-1 and one for the SYM-1, reads each back,
# and runs the first until it has drawn a checkerboard.
# Usage: demo.sh FOLDER EXAMPLE..., with the tools on the PATH. The examples are copied there to
# practise on, but never over one that may have been edited.
set -eu

folder=$1
shift
mkdir -p "$folder"
for example; do
    [ -e "$folder/${example##*/}" ] || cp "$example" "$folder"
done
cd "$folder"

# quietly COMMAND...: shows what it said only if it fails.
quietly() {
    said=$("$@" 2>&1 </dev/null) || {
        printf '%s\n' "$*" "$said" >&2
        exit 1
    }
}

# make_tape MACHINE
make_tape() {
    ksa-ld --machine "$1" --board k1008@2000 -o "vmtst-$1.ptp" vmtst.o
    printf '\n%s\n' "$PWD/vmtst-$1.wav"
    ksa-tape encode --machine "$1" --board k1008@2000 -o "vmtst-$1.wav" vmtst.asm >keys.txt
    sed -n '/^To load/,$p' keys.txt
    rm keys.txt
    quietly ksa-tape verify "vmtst-$1.wav" "vmtst-$1.ptp"
}

ksa-as -o vmtst.o vmtst.asm
make_tape kim1
make_tape sym1
quietly ksa-run --machine kim1 --board k1008@2000 --cycles 700000 --screen vmtst.png vmtst-kim1.ptp

cat <<END

Both tapes read back whole. They hold an endless test of a K-1008 at 2000; if the
monitor comes back, 0001 and 0000 hold the bad address and 0002 the bad bits.
Its first picture, from the simulator:
$PWD/vmtst.png
END

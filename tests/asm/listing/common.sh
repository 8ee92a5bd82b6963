# shellcheck shell=sh
# What the tests of recovery share.
. "$KSA_SOURCE/tests/asm/common.sh"

# score GUESS.ptp TRUE.ptp [LOWEST]: writes four counts of bytes to the file score: right (from the
# hex address LOWEST on), written, flagged, and wrong though GUESS.flaws does not name them.
score() {
    bytes_of "$1" >guess.bytes
    bytes_of "$2" >true.bytes
    awk -v lowest="${3:-0}" '
        function hex(text, i, value) {
            for (i = 1; i <= length(text); i++)
                value = value * 16 + index("0123456789ABCDEF", substr(text, i, 1)) - 1
            return value
        }
        FILENAME ~ /bytes$/ {
            for (i = 2; i <= NF; i++)
                if (FILENAME == "true.bytes") truth[hex(substr($1, 1, 4)) + i - 2] = $i
                else guess[hex(substr($1, 1, 4)) + i - 2] = $i
        }
        $1 == "doubtful" {
            for (at = hex(substr($2, 1, 4)); at <= hex(substr($2, length($2) - 3)); at++) doubts[at]
        }
        END {
            for (at in guess) {
                out++
                flagged += at in doubts
                if (at in truth && truth[at] == guess[at]) right += at + 0 >= hex(lowest)
                else unflagged += !(at in doubts)
            }
            printf "%d %d %d %d\n", right, out, flagged, unflagged
        }' guess.bytes true.bytes "${1%.ptp}.flaws" >score
}

size_of() {
    bytes_of "$1" | awk '{ count += NF - 1 } END { print count }'
}

# guesses STATUS BYTES SCAN...: and the source of the guess gives them too.
guesses() {
    wanted_status=$1 wanted_bytes=$2
    shift 2
    rm -f guess.*
    exits "$wanted_status" ksa-as --best-guess guess.ptp --write-source guess.asm "$@"
    equal "$(bytes_of guess.ptp)" "$wanted_bytes"
    ksa-as -o again.ptp guess.asm
    cmp guess.ptp again.ptp
}

# The kinds and addresses in guess.flaws, on one line.
flaws() {
    awk '!/^#/ { printf "%s%s %s", count++ ? ", " : "", $1, $2 }' guess.flaws
}

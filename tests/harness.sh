# shellcheck shell=sh
# Sourced by every test script. A script defines its cases as functions, runs each with `check`
# and ends with `finish`. A case runs under `set -e` in an empty folder of its own, with the
# tools on the PATH. `set -e` ignores `! command` and the left of `&&`: use the helpers below.

PATH=$KSA_BUILD:$PATH
SHARED=${KSA_SHARED:-$KSA_SOURCE/../shared}
LC_ALL=C
# A sanitizer's report must not pass for the status 1 of a refused input.
ASAN_OPTIONS=exitcode=99
UBSAN_OPTIONS=exitcode=99
export PATH SHARED LC_ALL ASAN_OPTIONS UBSAN_OPTIONS

SCRATCH=$(mktemp -d) || exit
trap 'rm -rf "$SCRATCH"' EXIT
trap 'exit 1' HUP INT TERM
case_count=0
SKIP_STATUS=77

# check DESCRIPTION COMMAND [ARGUMENT]...
check() {
    case_count=$((case_count + 1))
    case_name=$1
    shift
    mkdir "$SCRATCH/$case_count"
    (
        set -e
        cd "$SCRATCH/$case_count"
        "$@"
    ) >"$SCRATCH/log" 2>&1 </dev/null
    case $? in
    0) echo "ok $case_count - $case_name" ;;
    "$SKIP_STATUS") echo "ok $case_count - $case_name # SKIP $(tail -n 1 "$SCRATCH/log")" ;;
    *)
        echo "not ok $case_count - $case_name"
        sed 's/^/# /' "$SCRATCH/log"
        ;;
    esac
    [ ! -f "$SCRATCH/$case_count.figures" ] || sed "s|^|# figure: |" "$SCRATCH/$case_count.figures"
}

# figure TEXT: a measurement that the manual quotes, for `make figures` to show.
figure() {
    printf '%s\n' "$*" >>"$SCRATCH/$case_count.figures"
}

finish() {
    echo "1..$case_count"
}

fail() {
    printf '%s\n' "$*" >&2
    exit 1
}

skip() {
    printf '%s\n' "$*"
    exit "$SKIP_STATUS"
}

needs_shared() {
    [ -d "$SHARED" ] || skip "no reference material"
}

# needs_published PATH: in the folder of clones of owners' repositories.
needs_published() {
    [ -e "${KSA_PUBLISHED:-/nonexistent}/$1" ] || skip "KSA_PUBLISHED has no $1"
}

needs_command() {
    command -v "$1" >/dev/null || skip "$1 is not installed"
}

# For cases under `ulimit -v`, which ASan cannot start in.
needs_plain_build() {
    [ "$KSA_SANITIZED" = no ] || skip "built with sanitizers"
    needs_posix "wine cannot start under a memory limit"
}

# needs_posix REASON: for a case that cannot apply to the Windows programs.
needs_posix() {
    [ -z "${KSA_WINDOWS:-}" ] || skip "$1"
}

# exits STATUS COMMAND...: runs it, leaving what it printed in the files stdout and stderr.
exits() {
    wanted_status=$1
    shift
    found_status=0
    "$@" >stdout 2>stderr || found_status=$?
    [ "$found_status" = "$wanted_status" ] ||
        fail "status $found_status, not $wanted_status, from $*: $(cat stdout stderr)"
}

# contains FILE TEXT
contains() {
    grep -qF -e "$2" "$1" || fail "$1 lacks \"$2\": $(cat "$1")"
}

# lacks FILE TEXT
lacks() {
    [ -f "$1" ] || fail "$1 does not exist"
    if grep -qF -e "$2" "$1"; then fail "$1 holds \"$2\": $(cat "$1")"; fi
}

# equal FOUND WANTED
equal() {
    [ "$1" = "$2" ] || fail "found \"$1\", wanted \"$2\""
}

absent() {
    [ ! -e "$1" ] || fail "$1 exists"
}

# hex_of FILE: its bytes as "A9 00 60".
hex_of() {
    od -An -v -tx1 "$1" | tr a-f A-F | xargs | tr '\n' ' ' | sed 's/ $//'
}

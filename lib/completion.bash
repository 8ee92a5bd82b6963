# shellcheck shell=bash
# Completion for all the tools, in bash, and in zsh after bashcompinit. It reads each tool's --help,
# so it cannot go stale. It does without mapfile, which zsh and a Mac's bash lack.

# _ksa65_hardware TOOL SECTION [SUFFIX]
_ksa65_hardware() {
    "${1%ksa-*}ksa-ld" --list-boards | sed -En "/^$2/,/^[A-Z]/s/^  ([a-z0-9]+) .*/\\1${3-}/p"
}

_ksa65_words() {
    local tool=$1 command=$2 current=$3 previous=$4 help value
    help=$("$tool" ${command:+"$command"} --help 2>/dev/null) || return
    value=$(sed -En "s/^  (-., |    )?${previous//[^-[:alnum:]]/}(, --[a-z-]+)? ([^ ]+).*/\\3/p" <<<"$help")
    if [[ $previous == -* && $value == *[a-z0-9]\|* ]]; then
        tr '|' '\n' <<<"$value"
    elif [[ $previous == --machine ]]; then
        _ksa65_hardware "$tool" Machines
    elif [[ $previous == --board ]]; then
        _ksa65_hardware "$tool" Boards @
    elif [[ $previous == --describe ]]; then
        _ksa65_hardware "$tool" Machines
        _ksa65_hardware "$tool" Boards
    elif [[ $current == -* ]]; then
        sed -En 's/^  (-., |    )(--[a-z0-9-]+).*/\2/p' <<<"$help"
    elif [[ ${tool##*/} == ksa-tape && -z $command ]]; then
        sed -En 's/^  ([a-z]+)  .*/\1/p' <<<"$help"
    fi
}

# With nothing to offer, the shell falls back on file names.
_ksa65() {
    local tool=${COMP_WORDS[0]} current=${COMP_WORDS[COMP_CWORD]} command='' word
    if [[ ${tool##*/} == ksa-tape && $COMP_CWORD -gt 1 ]]; then
        command=${COMP_WORDS[1]}
    fi
    COMPREPLY=()
    for word in $(_ksa65_words "$tool" "$command" "$current" "${COMP_WORDS[COMP_CWORD - 1]}"); do
        [[ $word != "$current"* ]] || COMPREPLY+=("$word")
    done
    if [[ ${COMPREPLY[0]-} == *@ ]]; then
        compopt -o nospace 2>/dev/null
    fi
    return 0
}

complete -o default -F _ksa65 ksa-as ksa-dis ksa-ld ksa-run ksa-tape

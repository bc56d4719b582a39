# SPDX-License-Identifier: BSD-3-Clause
# shellcheck shell=bash
# Completion for bloompw(8). Commands, options and settings come from the tool itself.

_bloompw() {
    local tool=$1 current=$2 previous=$3 words

    COMPREPLY=()
    if ((COMP_CWORD == 1)) || [[ ${COMP_WORDS[1]} == help ]]; then
        words="$("$tool" --help | sed -n 's/^  \([a-z]\{3,7\}\)  .*/\1/p') help --help --version"
    elif [[ $previous == --format ]]; then
        words='auto plain count-first count-last dictionary sha1 ntlm'
    elif [[ $previous == --user ]]; then
        words=$(compgen -u)
    elif [[ $previous == --service ]]; then
        words=$(find /etc/pam.d /usr/lib/pam.d -maxdepth 1 ! -type d -printf '%f\n' 2>/dev/null)
    elif [[ $previous == --set ]]; then
        words="conf= $("$tool" config 2>/dev/null | sed 's/ = .*/=/' | sort -u)"
        compopt -o nospace 2>/dev/null
    elif [[ $current == -* ]]; then
        words="--help $("$tool" "${COMP_WORDS[1]}" --help 2>/dev/null |
            grep '^  -' | grep -o -- '--[a-z][a-z-]*' | sort -u)"
    else
        return 0 # file names
    fi
    mapfile -t COMPREPLY < <(compgen -W "$words" -- "$current")
}

complete -o default -F _bloompw bloompw

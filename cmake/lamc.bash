# Bash completion for lamc. The options and their choices come from its --help.
# shellcheck shell=bash

_lamc() {
    local word=${COMP_WORDS[COMP_CWORD]} option=${COMP_WORDS[COMP_CWORD - 1]}
    local commands='run interp compare trace check equal steps test convert repl'
    local command=("${COMP_WORDS[0]}") options='' name value

    # Bash makes a word of the = in --format=nat.
    if [[ $word == = ]]; then
        word=''
    elif [[ $option == = ]]; then
        option=${COMP_WORDS[COMP_CWORD - 2]}
    fi
    if ((COMP_CWORD > 1)) && [[ " $commands " == *" ${COMP_WORDS[1]} "* ]]; then
        command+=("${COMP_WORDS[1]}")
    fi

    COMPREPLY=()
    while read -r name value; do
        case $name in
        -O*) options+=' -O0 -O1 -O2' ;;
        *'[='*) options+=" ${name%%[*} ${name//[][]/}" ;;
        *) options+=" $name" ;;
        esac
        [[ $name == "$option" ]] || continue
        case $value in
        *'|'*) mapfile -t COMPREPLY < <(compgen -W "${value//|/ }" -- "$word") ;;
        CMD) mapfile -t COMPREPLY < <(compgen -c -- "$word") ;;
        '' | PATH) continue ;;
        esac
        return
    done < <("${command[@]}" --help 2>/dev/null | sed -n 's/^  \(-[^ ]*\( [^ ]\+\)\?\).*/\1/p')

    if [[ $word == -* ]]; then
        mapfile -t COMPREPLY < <(compgen -W "$options" -- "$word")
    elif [[ $option != -e ]]; then
        compopt -o filenames 2>/dev/null
        mapfile -t COMPREPLY < <(
            ((COMP_CWORD == 1)) && compgen -W "$commands" -- "$word"
            compgen -f -- "$word"
        )
    fi
}

complete -F _lamc lamc

# bash completion for psxfmv @VERSION@

# Rows of "command NAME", and of "COMMAND OPTION WHAT-IT-TAKES [WORD...]".
_psxfmv_table='
@GENERATED@
'

_psxfmv() {
    local current=${COMP_WORDS[COMP_CWORD]} previous=${COMP_WORDS[COMP_CWORD - 1]}
    local scope=${COMP_WORDS[1]} names='' takes=nothing words='' owner name kind list
    # bash splits --depth=24 into three words.
    if [[ $current == = ]]; then
        current=
    elif [[ $previous == = ]]; then
        previous=${COMP_WORDS[COMP_CWORD - 2]}
    fi
    ((COMP_CWORD > 1)) || scope=command names='--help --version'
    local IFS=$' \t\n'
    while read -r owner name kind list; do
        [[ $owner == "$scope" ]] || continue
        names+=" $name"
        [[ $name != "$previous" ]] || takes=$kind words=$list
    done <<<"$_psxfmv_table"
    if [[ $takes == nothing && ($scope == command || $current == -*) ]]; then
        takes=words words=$names
    fi
    COMPREPLY=()
    case $takes in
    words) mapfile -t COMPREPLY < <(compgen -W "$words" -- "$current") ;;
    folders) compopt -o dirnames ;;
    files | nothing) compopt -o default ;;
    esac
}

complete -F _psxfmv psxfmv

#compdef psxfmv
# zsh completion for psxfmv @VERSION@

local -a commands specs
@GENERATED@

if ((CURRENT == 2)); then
    commands+=('--help:list the commands' '--version:print the version')
    _describe command commands
else
    shift words
    ((CURRENT--))
    _arguments -S $specs '*:input:_files'
fi

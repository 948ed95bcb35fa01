# Presses Tab in a real zsh, and prints what it offers.
# Usage: zsh -f complete.zsh FOLDER LINE
zmodload zsh/zpty
export TERM=dumb FOLDER=$1 OFFERS=$PWD/offers.txt DUMP=$PWD/zcompdump
: >$OFFERS
cat >setup.zsh <<'END'
fpath=($FOLDER $fpath)
autoload compinit
compinit -u -d $DUMP
compadd() {
    local -a found
    if [[ ${@[1,(i)(-|--)]} != *-[OAD]\ * ]]; then
        builtin compadd -O found "$@"
        ((!$#found)) || print -rl -- $found >>$OFFERS
    fi
    builtin compadd "$@"
}
offer() { zle complete-word; exit; }
zle -N offer
bindkey '^I' offer
END
zpty shell timeout --foreground 60 zsh -f -i
zpty -w shell '. ./setup.zsh; print is-$((1 + 1))'
zpty -r shell line '*is-2*'
zpty -wn shell $2$'\t'
zpty -r shell >/dev/null
cat $OFFERS

# Types a line and a tab into an interactive zsh, and prints the matches that completion added.
zmodload zsh/zpty
zpty shell zsh -f -i
zpty -w shell 'autoload -U compinit; compinit -u -D; source ./script'
zpty -w shell 'compadd() { local -a found; if (( ${@[(I)-[OAD]]} )); then builtin compadd "$@"; return; fi; builtin compadd -O found "$@"; print -rl -- "" "MATCH:"$^found >> matches; builtin compadd "$@" }'
zpty -w shell 'finish() { zle complete-word; BUFFER=exit; zle accept-line }; zle -N finish; bindkey "^I" finish; : > matches; print READY$?'
zpty -r -m shell output '*READY0*'
zpty -w -n shell "$1"$'\t'
while zpty -r shell output; do :; done
sed -n 's/^MATCH://p' matches

import type { Model } from './model.js';
import { quote, tableFunctions } from './posix.js';

// `compgen -W` would expand the words it is given, so they are compared here, as text.
export function bashScript(model: Model): string {
  const { id, name } = model;
  return `# Completion for bash.
${tableFunctions(model, ({ candidates }) => candidates.map(({ text }) => text))}

_${id}_complete() {
  local words=() offered=() kind= stem= glue=0 index piece current typed candidate
  # Bash cuts words at = and :, so they are joined again.
  for ((index = 1; index <= COMP_CWORD; index++)); do
    piece=\${COMP_WORDS[index]}
    if ((\${#words[@]} > 0)) && [[ $piece == [=:] || ($glue == 1 && -n $piece) ]]; then
      words[\${#words[@]} - 1]+=$piece
    else words+=("$piece")
    fi
    [[ $piece == [=:] ]] && glue=1 || glue=0
  done
  current=\${words[\${#words[@]} - 1]}
  _${id}_gather "\${words[@]:0:\${#words[@]}-1}"

  # Bash replaces only what follows the last cut.
  local kept=\${current%"$piece"}
  [[ $piece == [=:] ]] && kept=$current
  typed=\${current#"$stem"}
  COMPREPLY=()
  # Before bash 4 there is no compopt, so the quoting of a path and the space after a word are ours.
  local ending= by_bash= home= sought=$typed
  if ! type compopt &>/dev/null; then
    ending=' '
    sought=\${typed#[\\'\\"]}
    sought=\${sought//\\\\/}
    # Nor does it show its cuts in COMP_WORDS.
    (($# > 1)) && [[ $current == *"$2" ]] && kept=\${current%"$2"}
  elif [[ -n $kind ]]; then
    by_bash=1
    compopt -o filenames 2>/dev/null
  fi
  for candidate in "\${offered[@]}"; do _${id}_reply "$candidate" "$ending"; done
  [[ -n $kind ]] || return 0
  [[ $typed == '~/'* ]] && home='~/'
  while IFS= read -r candidate; do
    if [[ -n $by_bash ]]; then
      candidate=$stem$candidate
      COMPREPLY+=("\${candidate#"$kept"}")
      continue
    fi
    candidate=\${candidate#"$home"}
    if [[ -d \${home:+$HOME/}$candidate ]]; then _${id}_reply "$candidate/" ''
    else _${id}_reply "$candidate" "$ending"
    fi
  done < <(compgen -A "$kind" -- "$sought")
}

# Offers the text $1, followed by $2, if it continues what was typed.
_${id}_reply() {
  local text=$1
  if [[ $typed == [\\'\\"]* ]]; then
    [[ $text == "\${typed:1}"* && $text != *[\\'\\"\\$\\\`\\\\!]* ]] && COMPREPLY+=("$text")
    return
  fi
  [[ -n $by_bash ]] || printf -v text %q "$text"
  [[ $home$1 == "$sought"* || $home$text == "$typed"* ]] || return
  text=$stem$home$text$2
  COMPREPLY+=("\${text#"$kept"}")
}

if type compopt &>/dev/null; then complete -F _${id}_complete -- ${quote(name)}
else complete -o nospace -F _${id}_complete -- ${quote(name)}
fi
`;
}

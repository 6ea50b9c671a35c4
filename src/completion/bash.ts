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
  for candidate in "\${offered[@]}"; do
    if [[ $typed == [\\'\\"]* ]]; then
      [[ $candidate == "\${typed:1}"* && $candidate != *[\\'\\"\\$\\\`\\\\!]* ]] && COMPREPLY+=("$candidate")
      continue
    fi
    [[ -n $kind ]] || printf -v candidate %q "$candidate"
    [[ $candidate == "$typed"* ]] || continue
    candidate=$stem$candidate
    COMPREPLY+=("\${candidate#"$kept"}")
  done
  [[ -n $kind ]] || return 0
  compopt -o filenames 2>/dev/null
  while IFS= read -r candidate; do
    candidate=$stem$candidate
    COMPREPLY+=("\${candidate#"$kept"}")
  done < <(compgen -A "$kind" -- "$typed")
}

complete -F _${id}_complete -- ${quote(name)}
`;
}

import type { Candidate, Model } from './model.js';
import { quote, tableFunctions } from './posix.js';

/** `_describe` takes `text:description`, and removes one level of backslashes from each. */
function described({ text, description }: Candidate): string {
  const escaped = text.replace(/[\\:]/g, '\\$&');
  return description === '' ? escaped : `${escaped}:${description.replaceAll('\\', '\\\\')}`;
}

export function zshScript(model: Model): string {
  const { id, name } = model;
  return `#compdef ${name.replace(/[^\w.+-]/g, '_')}
${tableFunctions(model, ({ candidates }) => candidates.map(described))}

_${id}_complete() {
  local kind= stem= current=$PREFIX found=1
  local -a offered
  _${id}_gather "\${(@Q)words[2,CURRENT-1]}"
  [[ -z $stem ]] || compset -P 1 '*='
  ((\${#offered})) && _describe -t values value offered && found=0
  case $kind in
    file) _files && found=0 ;;
    directory) _files -/ && found=0 ;;
  esac
  return found
}

# Loaded from fpath, this file is the completion function's first call.
if [[ $zsh_eval_context[-1] == loadautofunc ]]; then _${id}_complete "$@"; fi
compdef _${id}_complete ${quote(name)}
`;
}

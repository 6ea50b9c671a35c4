import type { Model, Offer } from './model.js';

export function quote(text: string): string {
  return `'${text.replaceAll("'", String.raw`'\''`)}'`;
}

/** Two functions in the language that bash and zsh share; they set their caller's variables. */
export function tableFunctions(
  { id, moves, offers }: Model,
  listOffer: (offer: Offer) => string[],
): string {
  const moveCases = moves.map(({ keys, level, value }) => {
    const action = value
      ? `value=${value.offer} left=${value.count} open=${Number(value.open)}`
      : `level=${level} position=0 open=0`;
    return `    ${keys.map(quote).join('|')}) ${action} ;;`;
  });
  const offerCases = [...offers].map(([name, offer]) => {
    const kind = offer.paths ? ` kind=${offer.paths}` : '';
    return `    ${name}) offered+=(${listOffer(offer).map(quote).join(' ')})${kind} ;;`;
  });
  return `_${id}_move() {
  case "$level $1" in
${moveCases.join('\n')}
    *) return 1 ;;
  esac
}

_${id}_offer() {
  case $1 in
${offerCases.join('\n')}
    *) return 1 ;;
  esac
}

# Follows the words before the cursor, then gathers what fits $current.
_${id}_gather() {
  local level=0 position=0 left=0 open=0 literal=0 value= word
  for word in "$@"; do
    if ((left > 0)); then left=$((left - 1))
    elif ((literal)); then position=$((position + 1))
    elif [[ $word == -- ]]; then literal=1 open=0
    elif _${id}_move "$word"; then :
    elif [[ $word == -?* ]]; then open=0
    elif ((!open)); then position=$((position + 1))
    fi
  done
  if ((left > 0)); then _${id}_offer "$value"
  elif ((!literal)) && [[ $current == --*=* ]]; then
    stem=\${current%%=*}=
    _${id}_move "\${current%%=*}" && _${id}_offer "$value"
  elif ((!literal)) && [[ $current == -* ]]; then _${id}_offer "o$level"
  else
    ((literal)) || _${id}_offer "c$level"
    if ((open)); then _${id}_offer "$value"
    else _${id}_offer "p$level.$position" || _${id}_offer "p$level"
    fi
  fi
}`;
}

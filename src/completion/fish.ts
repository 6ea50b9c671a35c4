import type { Model } from './model.js';

function quote(text: string): string {
  return `'${text.replace(/['\\]/g, '\\$&')}'`;
}

// `case` would take a name such as `-?` for a pattern, so keys are looked up with `contains`.
export function fishScript({ id, name, moves, offers }: Model): string {
  const moveLines = moves.map(({ keys, level, value }) => {
    const action = value
      ? `value ${value.offer} ${value.count} ${Number(value.open)}`
      : `level ${level}`;
    return `    if contains -- $key ${keys.map(quote).join(' ')}; printf '%s\\n' ${action}; return; end`;
  });
  const offerLines = [...offers].flatMap(([offer, { candidates, paths }]) => [
    `        case ${offer}`,
    ...candidates.map(
      ({ text, description }) =>
        `            printf '%s%s\\t%s\\n' "$stem" ${quote(text)} ${quote(description)}`,
    ),
    ...(paths ? [`            __${id}_paths ${paths} "$stem" "$typed"`] : []),
    '            return 0',
  ]);
  return `# Completion for fish.
function __${id}_move --argument-names key
${moveLines.join('\n')}
    return 1
end

function __${id}_paths --argument-names kind stem typed
    set -l start (string replace -r '^~(?=/)' -- $HOME $typed)
    for found in $start*
        set -l shown $stem$typed(string sub -s (math (string length -- "$start") + 1) -- $found)
        if test -d "$found"
            printf '%s/\\n' $shown
        else if test $kind = file
            printf '%s\\n' $shown
        end
    end
end

function __${id}_offer --argument-names offer stem typed
    switch $offer
${offerLines.join('\n')}
    end
    return 1
end

function __${id}_complete
    set -l level 0; set -l position 0; set -l left 0; set -l open 0; set -l literal 0; set -l value
    set -l current (commandline -ct | string unescape); or set current (commandline -ct)
    set -l words (commandline -opc)
    set -e words[1]
    for word in $words
        if test $left -gt 0
            set left (math $left - 1)
        else if test $literal = 1
            set position (math $position + 1)
        else if contains -- $word --
            set literal 1; set open 0
        else if set -l move (__${id}_move "$level $word")
            if test $move[1] = level
                set level $move[2]; set position 0; set open 0
            else
                set value $move[2]; set left $move[3]; set open $move[4]
            end
        else if string match -qr -- '^-.' $word
            set open 0
        else if test $open = 0
            set position (math $position + 1)
        end
    end
    if test $left -gt 0
        __${id}_offer $value '' "$current"
    else if test $literal = 0; and string match -q -- '--*=*' "$current"
        set -l parts (string split -m 1 = -- $current)
        set -l move (__${id}_move "$level $parts[1]"); and __${id}_offer $move[2] "$parts[1]=" "$parts[2]"
    else if test $literal = 0; and string match -q -- '-*' "$current"
        __${id}_offer o$level '' "$current"
    else
        test $literal = 1; or __${id}_offer c$level '' "$current"
        if test $open = 1
            __${id}_offer $value '' "$current"
        else
            __${id}_offer p$level.$position '' "$current"; or __${id}_offer p$level '' "$current"
        end
    end
end

complete -c ${quote(name)} -f -a '(__${id}_complete)'
`;
}

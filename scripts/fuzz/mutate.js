const PIECES = [
  ...'"\'`[]{}=:,.;#%\\/ \t\n\n-_+0B\r\u00a0\ufeffé😀',
  ...['"""', "'''", '[[', ']]', '\r\n', '\\\n', '\\u00', '\\x41', '\\e', '/*', '*/', '//', '""'],
  ...['null', 'true', 'nan', '1e3', '07:32', '{}', '[]', ' = ', ', ', '__proto__', '${A}'],
  ...['name', 'db', 'db.', 'labels', 'server', 'default', '\n[db]\n', '\nport = 1\n'],
];

/** Awkward text, for a value or a key. */
export const wordFrom = (random) => random.times(0, 4, () => random.pick(PIECES)).join('');

function onLines(change) {
  return (text, random) => {
    const lines = text.split('\n');
    const anyLine = () => random.between(0, lines.length - 1);
    change(lines, anyLine(), anyLine());
    return lines.join('\n');
  };
}

function onSpan(longest, replacement) {
  return (text, random) => {
    const characters = [...text];
    const start = random.between(0, characters.length);
    characters.splice(start, random.between(0, longest), replacement(random, characters));
    return characters.join('');
  };
}

const MUTATIONS = [
  onSpan(0, (random) => random.pick(PIECES)),
  onSpan(2, (random) => random.pick(PIECES)),
  onSpan(8, () => ''),
  onSpan(0, (random, all) => all.slice(random.between(0, all.length)).slice(0, 12).join('')),
  onLines((lines, from) => lines.splice(from, 1)),
  onLines((lines, from, to) => lines.splice(to, 0, lines[from])),
  onLines((lines, from, to) => lines.splice(to, 0, ...lines.splice(from, 1))),
  onLines((lines, from) => lines.splice(from, 2, lines.slice(from, from + 2).join(' '))),
  // A short file is more often still valid.
  onLines((lines, from, to) =>
    lines.splice(0, Infinity, ...lines.slice(from, from + 1 + (to % 3))),
  ),
  (text) => text.trimEnd(),
  (text) => text.replace(/\r?\n/g, '\r\n'),
];

export function mutate(text, random) {
  return random
    .times(1, random.pick([1, 3, 8]), () => random.pick(MUTATIONS))
    .reduce((mutated, mutation) => mutation(mutated, random), text);
}

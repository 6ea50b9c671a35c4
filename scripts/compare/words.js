// Values spelled as arguments and as variables.
import { inlineText } from './documents.js';
import { givenValues, isScalar, isTable, kebab } from './samples.js';

/** Each option that `values` sets, as `[path, option, value]`; an element's path has its index. */
function leavesOf(random, options, values, parents = []) {
  return Object.entries(values).flatMap(([key, value]) => {
    const option = options[key] ?? {};
    const path = [...parents, kebab(key)];
    if (option.kind === 'section' && isTable(value))
      return leavesOf(random, option.options, value, path);
    if (option.kind !== 'sectionList' || !Array.isArray(value)) return [[path, option, value]];
    const first = random.chance(0.1) ? 1 : 0;
    return value
      .filter(isTable)
      .flatMap((one, at) => leavesOf(random, option.options, one, [...path, first + at]));
  });
}

function wordsOf(value) {
  if (isScalar(value)) return [String(value)];
  if (Array.isArray(value)) return value.flatMap(wordsOf);
  return Object.entries(value).flatMap(([key, one]) => wordsOf(one).map((w) => `${key}=${w}`));
}

function usesOf(random, path, option, value) {
  const aliases = option.alias?.replace(/!|\{.*?\}/g, '').split(',') ?? [];
  const name = () => random.pick([`--${path.join('.')}`, ...aliases]);
  const words = wordsOf(value);
  if (option.kind === 'positional') return words;
  if (option.kind === 'count') return random.times(1, 3, name);
  if (option.kind === 'flag')
    return random.chance(0.3) ? [`--${path.join('.')}=${words[0]}`] : random.times(1, 2, name);
  if (option.implicit !== undefined && random.chance(0.5)) return [name()];
  if (words.length === 0) return random.chance(0.2) ? [name()] : [];
  if (option.delimiter && random.chance(0.6)) return [name(), words.join(option.delimiter)];
  if (words.length === 1 && random.chance(0.3)) return [`--${path.join('.')}=${words[0]}`];
  if (Array.isArray(value) && !option.type?.tuple && random.chance(0.5))
    return value.flatMap((one) => [name(), ...wordsOf(one)]);
  return [name(), ...words];
}

export function argumentsOf(random, level, sloppiness) {
  const given = (odds) =>
    leavesOf(random, level.options, givenValues(random, level.options, sloppiness, odds));
  const first = given(0.35);
  const again = given(0.5).filter(([, { repeat }]) => repeat || random.chance(sloppiness));
  const own = [...first, ...again].flatMap((leaf) => usesOf(random, ...leaf));
  if (random.chance(sloppiness)) own.push(random.pick(['--', '++', 'stray', '-z', '--help']));
  const commands = Object.entries(level.commands);
  const uses = random.times(0, commands.length && 3, () => random.pick(commands));
  const rest = uses
    .filter((use, at) => use[1].repeatable || uses.indexOf(use) === at || random.chance(0.2))
    .flatMap(([key, command]) => [
      command.alias ?? key,
      ...argumentsOf(random, command, sloppiness),
      ...(random.chance(0.1) ? ['++'] : []),
    ]);
  return random.chance(level.fallthrough ? 0.5 : 0.03) ? [...rest, ...own] : [...own, ...rest];
}

function variableText(random, option, value) {
  if (isScalar(value)) return String(value);
  const isFlat = Object.values(value).every(isScalar);
  if (random.chance(isFlat ? 0.6 : 0.1)) return wordsOf(value).join(option.delimiter ?? ',');
  return random.chance(0.5) ? JSON.stringify(value) : inlineText(value);
}

export function variablesOf(random, level, sloppiness, parents = ['app']) {
  const values = givenValues(random, level.options, sloppiness, 0.3);
  const own = leavesOf(random, level.options, values, parents).map(([path, option, value]) => [
    option.env || path.join('_').replaceAll('-', '_').toUpperCase(),
    variableText(random, option, value),
  ]);
  const below = Object.entries(level.commands).map(([key, command]) =>
    variablesOf(random, command, sloppiness, [...parents, key]),
  );
  return Object.assign(Object.fromEntries(own), ...below);
}

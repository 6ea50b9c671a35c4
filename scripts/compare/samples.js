// Values as a config holds them: scalars, arrays and tables, not yet spelled in any syntax.

const SCALARS = {
  string: ['a', 'web', 'two words', 'x,y', 'k=v', '007', '1.10', 'true', '', 'é#1', '[a]', 5],
  int: [0, 1, 2, 7, 42, -3, '0x1f', '1_000', '010', '8'],
  bigint: [1, -9, '18446744073709551616'],
  float: [0.5, 2, -1.25, '1e3', 'inf'],
  complex: ['1+2i', '-3i', 4],
  bool: [true, false, 'yes', 'off', 1, 0],
  char: ['a', 'Z', '7'],
  bytes: ['abc', 'B"(\\x00\\xff)"', ''],
  date: ['2024-02-29', '2024-05-06T07:08:09Z'],
  url: ['https://a.test/x?q=1', 'file:///tmp/a'],
  path: ['data', '../up.txt', '/etc/app'],
  duration: ['250ms', '1h30m', 0],
  size: ['1kB', '2MiB', 512],
  custom: ['a/b', 'c'],
  quantity: ['3km', '2 m', 7],
  choice: ['low', 'high', 3],
};

const DEFAULTS = {
  string: ['base', ''],
  int: [0, 3],
  float: [1.5],
  bool: [true, false],
  char: ['d'],
  path: ['here'],
  duration: [1000],
  size: [2048],
  quantity: [5],
  choice: ['low'],
};

const WRONG = ['oops', '', 1.5, true, [], [1, 'b'], [[1], 2], {}, { a: 1 }, [{ a: 1 }], null];
const MAP_KEYS = ['a', 'b', 'c', 'a', 'b', 'X-Y', 'a.b', 'two words', '0', '1', 'default'];

export const SCALAR_TYPES = [
  ...Object.keys(SCALARS).filter((name) => name !== 'quantity' && name !== 'choice'),
  { quantity: { m: 1, km: 1000 } },
  { choice: SCALARS.choice },
];

export const isTable = (value) => typeof value === 'object' && !!value && !Array.isArray(value);
export const isScalar = (value) => typeof value !== 'object' || value === null;
export const nameOf = (type = 'string') => (isTable(type) ? Object.keys(type)[0] : type);
export const kebab = (key) => key.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);

function valueOf(random, type, scalarOf) {
  const name = nameOf(type);
  const element = () => valueOf(random, type[name], scalarOf);
  if (name === 'list' || name === 'set')
    return random.times(random.chance(0.1) ? 0 : 1, 3, element);
  if (name === 'tuple') return type.tuple.map((member) => valueOf(random, member, scalarOf));
  if (name !== 'map') return scalarOf(name);
  const keys = random.some(random.chance(0.1) ? 0 : 1, 3, MAP_KEYS);
  return Object.fromEntries(keys.map((key) => [key, element()]));
}

/** A value to declare as `default` or `implicit`, if data can hold one of this type. */
export function declaredValue(random, type) {
  let possible = true;
  const value = valueOf(random, type, (name) => {
    possible &&= name in DEFAULTS;
    return possible && random.pick(DEFAULTS[name]);
  });
  return possible ? value : undefined;
}

function freeValue(random, depth) {
  if (depth === 0 || random.chance(0.4)) return random.pick(['a', '1', 1, 2.5, true]);
  return valueOf(random, { [random.pick(['list', 'map'])]: 'free' }, () =>
    freeValue(random, depth - 1),
  );
}

/** What a user might give an option. `sloppiness` is the odds of each mistake. */
function givenValue(random, option, sloppiness) {
  if (random.chance(sloppiness)) return random.pick(WRONG);
  const members = (odds) => givenValues(random, option.options, sloppiness, odds);
  if (option.kind === 'section') return members(0.6);
  if (option.kind === 'sectionList') return random.times(0, 3, () => members(0.7));
  if (option.kind === 'count') return random.pick([1, 2, 3, true, false]);
  const type = option.type ?? (option.kind === 'flag' ? 'bool' : 'string');
  return valueOf(random, type, (name) => {
    if (random.chance(sloppiness / 2)) return random.pick(WRONG);
    return name === 'schema' ? freeValue(random, 2) : random.pick(SCALARS[name]);
  });
}

/** Values for some of `options`, by key. */
export function givenValues(random, options, sloppiness, odds = 0.45) {
  const entries = Object.entries(options)
    .filter(([, { required }]) => random.chance(required ? 0.9 : odds))
    .filter(([, { configurable }]) => configurable !== false || random.chance(0.3))
    .map(([key, option]) => [key, givenValue(random, option, sloppiness)]);
  if (random.chance(sloppiness * 2))
    entries.push([random.pick(['other', 'prot']), random.pick([1, 'x', [1, 2], { deep: 1 }])]);
  return Object.fromEntries(random.shuffled(entries));
}

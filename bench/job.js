// The job that every stack does: 50 options, of which 10 come from arguments, 5 from variables,
// 30 from a TOML file and 5 from their defaults.
const KINDS = ['string', 'number', 'boolean'];
const WORDS = 'alpha bravo delta gamma kappa omega sigma theta zeta lambda'.split(' ');
const NOUNS = ['Host', 'Port', 'Mode', 'Size', 'Path'];

export const OPTIONS = Array.from({ length: 50 }, (_, index) => {
  const [word, noun] = [WORDS[index % 10], NOUNS[Math.floor(index / 10)]];
  const kind = KINDS[index % 3];
  return {
    key: word + noun,
    name: `${word}-${noun.toLowerCase()}`,
    variable: `APP_${word}_${noun}`.toUpperCase(),
    description: `The ${noun.toLowerCase()} of ${word}`,
    kind,
    preset: { string: 'default', number: 1, boolean: false }[kind],
    given: { string: `text-${index}`, number: 1000 + index, boolean: true }[kind],
    from: index < 10 ? 'argv' : index < 15 ? 'env' : index < 45 ? 'file' : 'default',
  };
});

const from = (layer) => OPTIONS.filter((option) => option.from === layer);

export const ARGV = from('argv').flatMap(({ name, kind, given }) =>
  kind === 'boolean' ? [`--${name}`] : [`--${name}`, String(given)],
);
export const ENV = Object.fromEntries(
  from('env').map(({ variable, given }) => [variable, String(given)]),
);
export const FILE = from('file')
  .map(({ key, given }) => `${key} = ${JSON.stringify(given)}\n`)
  .join('');

export function checkAnswer(values) {
  for (const { key, from, preset, given } of OPTIONS) {
    if (values[key] !== (from === 'default' ? preset : given))
      throw new Error(`wrong ${key}: ${values[key]}`);
  }
}

export function coerce(kind, text) {
  return kind === 'number'
    ? Number(text)
    : kind === 'boolean'
      ? text === true || text === 'true'
      : text;
}

/** The glue that a stack without layers needs. */
export function mergeByHand(fromArgv, fromFile) {
  const values = {};
  for (const { key, name, variable, kind, preset } of OPTIONS) {
    const text = fromArgv[key] ?? fromArgv[name] ?? process.env[variable];
    values[key] = text === undefined ? (fromFile[key] ?? preset) : coerce(kind, text);
  }
  return values;
}

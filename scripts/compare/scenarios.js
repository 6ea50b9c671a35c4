// A scenario is an app and one input, all as JSON data: `{ app, argv, env, files, sources, stream }`.
// A document in it is text, `{ base64 }`, `{ lines }` or `{ json }`; the last two can be shrunk.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { appOf } from './apps.js';
import { itemsOf, linesOf } from './documents.js';
import { randomFrom } from './random.js';
import { ROOT } from './released.js';
import { givenValues, isTable, kebab } from './samples.js';
import { argumentsOf, variablesOf } from './words.js';

const PROFILES = ['dev', 'prod'];

/** Spells the keys of `values` as files do: mostly in kebab-case, now and then in another way. */
function withFileKeys(random, options, values) {
  if (Array.isArray(values)) return values.map((one) => withFileKeys(random, options, one));
  if (!isTable(values) || !options) return values;
  return Object.fromEntries(
    Object.entries(values).map(([key, value]) => {
      const { alias, env, options: members } = options[key] ?? {};
      const others = [key, key.toUpperCase(), alias?.match(/--(\w+)/)?.[1], env].filter(Boolean);
      const spelled = random.chance(0.85) ? kebab(key) : random.pick(others);
      return [spelled, withFileKeys(random, members, value)];
    }),
  );
}

function levelData(random, { options, commands }, sloppiness) {
  const data = withFileKeys(random, options, givenValues(random, options, sloppiness));
  for (const [key, command] of random.some(0, 3, Object.entries(commands))) {
    const use = () => levelData(random, command, sloppiness);
    data[key] = random.chance(command.repeatable ? 0.6 : 0.03) ? random.times(1, 3, use) : use();
  }
  return data;
}

function configData(random, app, sloppiness) {
  const data = levelData(random, app, sloppiness);
  const chooser = app.config?.profile;
  if (chooser) {
    const { [chooser]: option, ...options } = app.options;
    for (const key of [chooser, kebab(chooser), chooser.toUpperCase()]) delete data[key];
    const level = {
      ...app,
      options: random.chance(0.03) ? { ...options, [chooser]: option } : options,
    };
    const bodies = random
      .some(1, 2, PROFILES)
      .map((n) => [n, levelData(random, level, sloppiness)]);
    if (random.chance(0.3)) data[kebab(chooser)] = random.pick(PROFILES);
    if (random.chance(0.85)) data.profile = Object.fromEntries(bodies);
  }
  return random.chance(0.07) ? { default: data } : data;
}

function addLayer(random, scenario, index, sloppiness) {
  const { app, files, sources } = scenario;
  const data = configData(random, app, sloppiness);
  const format = random.pick(['toml', 'toml', 'toml', 'ini', 'json']);
  const loose = format === 'ini' || random.chance(0.2);
  const document =
    format === 'json' ? { json: data } : { lines: linesOf(random, data, { loose, sloppiness }) };
  const name = `${random.chance(0.2) ? 'etc/' : ''}f${index}.${format}`;
  const ranked = random.settings({ priority: [0.25, 50, 250, 450, 600] });
  const route = random.pick([
    ...(app.config ? ['default', 'named', 'named', 'variable'] : []),
    ...['file', 'text', 'object', 'items', 'stream'],
  ]);
  if (route === 'object') sources.push({ object: data, ...ranked });
  else if (route === 'items') sources.push({ items: itemsOf(random, data), ...ranked });
  else if (route === 'text') sources.push({ text: document, name, ...ranked });
  else if (route === 'stream') Object.assign(scenario, { stream: document, streamFormat: format });
  else if (!random.chance(sloppiness)) files[name] = document;
  if (route === 'file') sources.push({ file: name, ...ranked });
  if (route === 'default') app.config.default = name;
  if (route === 'named') scenario.argv.unshift(`--config=${name}`);
  if (route === 'variable') scenario.env.APP_CONFIG = name;
}

export function generated(seed) {
  const random = randomFrom(seed);
  const app = appOf(random);
  const sloppiness = random.pick([0, 0, 0, 0.02, 0.08]);
  const chooser = app.config?.profile;
  const options = Object.fromEntries(
    Object.entries(app.options).filter(([key]) => key !== chooser),
  );
  const level = { ...app, options };
  const variables = () => variablesOf(random, level, sloppiness);
  const argv = random.chance(0.65) ? argumentsOf(random, level, sloppiness) : [];
  const scenario = {
    app,
    argv,
    env: random.chance(0.4) ? variables() : {},
    files: {},
    sources: [],
  };
  if (chooser && random.chance(0.6)) argv.unshift(`--${kebab(chooser)}=${random.pick(PROFILES)}`);
  if (app.env?.dotenv)
    scenario.files['.env'] = { lines: Object.entries(variables()).map((pair) => pair.join('=')) };
  random.times(random.chance(0.1) ? 0 : 1, 3, (at) => addLayer(random, scenario, at, sloppiness));
  return JSON.parse(JSON.stringify(scenario));
}

/** The behaviour cases, as `[name, scenario]`. */
export function recorded() {
  const folder = join(ROOT, 'fixtures', 'cases');
  return readdirSync(folder)
    .filter((file) => file.endsWith('.jsonl'))
    .flatMap((file) => readFileSync(join(folder, file), 'utf8').trim().split('\n'))
    .map((line) => JSON.parse(line))
    .map(({ id, app, argv, env, files, stream }) => [id, { app, argv, env, files, stream }]);
}

// Every way for one config to reach an app. A route takes `{ level, given }` and gives the `argv`,
// `env` and `sources` or `stream` of a parse, and `originOf(path)`: what that value's origin holds.
import fc from 'fast-check';
import { defineApp, objectSource, option, t, textSource } from 'optlayer';
import { yaml } from 'optlayer/yaml';
import { folderWith } from './folders.js';
import { anyLevel } from './shapes.js';
import {
  dottedLines,
  headerLines,
  holdsTable,
  inlineLines,
  inlineToml,
  itemsOf,
  jsonLines,
  yamlLines,
} from './spellings.js';

/** The shape of an app's top level, and a config for it. */
export const configs = anyLevel.chain((level) => level.given.map((given) => ({ level, given })));

/** `chooser` is the key of the option that names a profile, for an app that has them. */
export const appFor = ({ options, commands }, { chooser, config, naming }) =>
  defineApp({
    name: 'app',
    env: { prefix: 'APP' },
    options: chooser ? { ...options, [chooser]: option(t.string) } : options,
    commands,
    naming,
    ...((chooser || config) && { config: { ...config, profile: chooser } }),
  });

const scalarsIn = (value, path) =>
  holdsTable(value)
    ? Object.entries(value).flatMap(([key, one]) => scalarsIn(one, [...path, key]))
    : [path];

/** The paths of the values that stand on one line. No path leads into an option that is a list. */
export function leavesOf(shape, given, path = []) {
  if (shape.parts)
    return shape.parts(given).flatMap(([key, inner, one]) => leavesOf(inner, one, [...path, key]));
  if (!Array.isArray(given)) return scalarsIn(given, path);
  return holdsTable(given) ? [] : [path];
}

/** Names each command that a config cannot use by itself. */
export const namingCommands = (shape, given) =>
  shape
    .parts(given)
    .filter(([, { isCommand, isScript }]) => isCommand && !isScript)
    .flatMap(([key, inner, one]) => [key, ...namingCommands(inner, one), '++']);

const idOf = (path) => JSON.stringify(path?.map(String));
const lineOf = (lines, path) => lines.findIndex((line) => idOf(line.path) === idOf(path)) + 1;
const textOf = (lines) => lines.map(({ text }) => text).join('\n');

const fileRoute = (spell, name, format) => (data) => {
  const lines = spell(data);
  return {
    shown: textOf(lines),
    sources: [textSource(textOf(lines), { name, format })],
    originOf: (path) => ({ name, line: lineOf(lines, path) }),
  };
};

/** These take any data, so they can also carry a config that is wrapped in something. */
const CARRIERS = {
  headers: fileRoute(headerLines, 'app.toml'),
  'dotted keys': fileRoute(dottedLines, 'app.toml'),
  'inline tables': fileRoute(inlineLines, 'app.toml'),
  JSON: fileRoute(jsonLines, 'app.json'),
  YAML: fileRoute(yamlLines, 'app.yaml', yaml()),
  objectSource: (data) => ({
    sources: [objectSource(data, { name: 'given' })],
    originOf: () => ({ name: 'given' }),
  }),
  'a custom source': (data) => {
    const lines = itemsOf(data);
    const items = lines.map((item, index) => ({
      ...item,
      origin: { source: 'store', name: 'rows', line: index + 1 },
    }));
    return {
      shown: items
        .map(({ parents, name, inputs }) => JSON.stringify([parents, name, inputs]))
        .join('\n'),
      sources: [{ name: 'store', priority: 1, read: () => items }],
      originOf: (path) => ({ source: 'store', name: 'rows', line: lineOf(lines, path) }),
    };
  },
  'a stream': (data) => {
    const lines = headerLines(data);
    return {
      shown: textOf(lines),
      stream: textOf(lines),
      originOf: (path) => ({ source: 'stream', line: lineOf(lines, path) }),
    };
  },
};

/** The config is in `conf/part.toml`, to which the app's `config` and these other files lead. */
const onDisk = (config, others, naming) => (data) => {
  const lines = headerLines(data);
  return {
    shown: textOf(lines),
    config,
    naming,
    cwd: folderWith({ ...others, 'conf/part.toml': textOf(lines) }),
    originOf: (path) => ({ source: 'file', line: lineOf(lines, path) }),
  };
};

Object.assign(CARRIERS, {
  'an included file': onDisk(
    { default: 'app.toml', include: 'takeIn' },
    { 'app.toml': 'takeIn = "conf/*.toml"' },
  ),
  'one of config.files, for an app in snake_case': onDisk(
    { files: [['none.toml', 'conf/part.toml']] },
    {},
    'snake',
  ),
});

const plainly =
  (carry) =>
  ({ level, given }) => ({ ...carry(given), argv: namingCommands(level, given) });

const underProfile =
  (carry) =>
  ({ level, given }, chooser = 'stage') => {
    // The profiles that are not chosen have the same keys, on other lines.
    const carried = carry({ profile: { dev: given, prod: given, test: given } });
    return {
      ...carried,
      chooser,
      argv: [`--${chooser}=prod`, ...namingCommands(level, given)],
      originOf: (path) => carried.originOf(['profile', 'prod', ...path]),
    };
  };

const underDefault =
  (carry) =>
  ({ level, given }) => {
    fc.pre(!Object.hasOwn(level.options, 'default'));
    const carried = carry({ default: given });
    return {
      ...carried,
      argv: namingCommands(level, given),
      originOf: (path) => carried.originOf(['default', ...path]),
    };
  };

/**
 * Offers each option that `given` sets to `say(path, shape, value)`, and gives the data that was
 * not taken. A list is left whole, for an index changes an element but cannot skip one.
 */
function unsaid(shape, given, say, path = []) {
  if (!/^([a-z]{2,}|\d*)$/i.test(path.at(-1) ?? '') || shape.isScript) return given;
  if (!shape.parts) return say(path, shape, given) ? undefined : given;
  const parts = shape.parts(given);
  const rest = parts.map(([key, inner, one]) => [key, unsaid(inner, one, say, [...path, key])]);
  const left = rest.filter(([, one]) => one !== undefined);
  if (left.length === 0 && parts.length > 0) return undefined;
  return Array.isArray(given) ? rest.map(([, one]) => one ?? {}) : Object.fromEntries(left);
}

/** `say(path, shape, value)` gives the origin of what it said. The rest comes from an object. */
function overAnObject({ level, given }, say) {
  const said = [];
  const rest = unsaid(level, given, (path, ...what) => {
    const origin = say(path, ...what);
    return origin && said.push({ path, origin });
  });
  const below = CARRIERS.objectSource(rest ?? {});
  const originOf = (leaf) =>
    said.find(({ path }) => idOf(path) === idOf(leaf.slice(0, path.length)))?.origin ??
    below.originOf();
  return { ...below, originOf };
}

const wordsOfPath = (path) => path.map((key) => String(key).replace(/[A-Z]/g, '-$&').toLowerCase());

function flags(config) {
  const argv = [];
  const rest = overAnObject(config, (path, shape, value) => {
    const words = shape.words(value);
    const name = `--${wordsOfPath(path).join('.')}`;
    argv.push(...(words ?? []).map((word) => `${name}=${word}`));
    return words && { source: 'argv' };
  });
  argv.push(...namingCommands(config.level, config.given));
  return { ...rest, argv, shown: JSON.stringify(argv) };
}

function variables(config) {
  const env = {};
  const rest = overAnObject(config, (path, shape, value) => {
    const text = shape.isScalar ? shape.words(value)?.[0] : inlineToml(value);
    if (!text) return undefined;
    const name = ['app', ...wordsOfPath(path)].join('_').replaceAll('-', '_').toUpperCase();
    env[name] = text;
    return { source: 'env', name };
  });
  return {
    ...rest,
    env,
    argv: namingCommands(config.level, config.given),
    shown: JSON.stringify(env),
  };
}

const routesBy = (wrap, suffix) =>
  Object.entries(CARRIERS).map(([name, carry]) => [name + suffix, wrap(carry)]);

export const ROUTES = Object.fromEntries([
  ...routesBy(plainly, ''),
  ...routesBy(underProfile, ', under a profile'),
  ...routesBy(underDefault, ', under [default]'),
  ['flags', flags],
  ['variables', variables],
]);

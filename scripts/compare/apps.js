// Definitions as data, in the form of fixtures/cases.
import { declaredValue, nameOf, SCALAR_TYPES } from './samples.js';

const KEYS = ['port', 'host', 'poolSize', 'tags', 'level', 'dryRun', 'limits', 'mode', 'item'];
const SECTION_KEYS = ['db', 'server', 'netRule'];
const COMMAND_KEYS = [
  ['build', 'move', 'turn'],
  ['stage', 'slow'],
];

function typeOf(random, depth = 3) {
  if (depth === 0 || random.chance(depth === 3 ? 0.45 : 0.6))
    return random.pick(random.chance(0.55) ? ['string', 'int'] : [...SCALAR_TYPES, 'schema']);
  const name = random.pick(['list', 'list', 'list', 'map', 'map', 'map', 'set', 'tuple', 'schema']);
  if (name === 'schema') return name;
  if (name === 'tuple') return { tuple: random.times(2, 3, () => typeOf(random, depth - 1)) };
  return { [name]: typeOf(random, name === 'set' ? 0 : depth - 1) };
}

function settingsForType(random, type) {
  const name = nameOf(type);
  const several = ['list', 'set', 'map'].includes(name);
  const scalar = several ? type[name] : type;
  return random.settings({
    default: [0.3, declaredValue(random, type)],
    implicit: [0.06, declaredValue(random, type)],
    repeat: [0.2, 'last', 'first', ...(several ? ['all', 'reverse'] : [])],
    ...(name === 'string' && { repeat: [0.3, 'last', 'first', 'join'] }),
    ...(name === 'int' && { repeat: [0.3, 'last', 'first', 'sum'] }),
    ...(several && {
      delimiter: [0.2, ',', ';'],
      expected: [0.12, 2, [1, 3], [0, 2], [1, null]],
      greedy: [0.15, false],
    }),
    ...(several && name !== 'map' && { merge: [0.3, 'append'] }),
    ...(scalar === 'int' && {
      check: [0.1, [['range', -5, 100]], [['nonNegative']]],
      transform: [0.08, [['bounded', 0, 5]]],
    }),
    ...(scalar === 'string' && { transform: [0.1, [['transformer', { a: 'alpha' }]]] }),
  });
}

function leafOf(random, names, canBePositional) {
  const letter = names.letters.pop();
  const short = letter ? `-${letter}` : `--also${names.next()}`;
  const common = random.settings({
    alias: [0.3, short, `--alt${names.next()}`],
    required: [0.03, true],
    secret: [0.08, true],
    configurable: [0.02, false],
    deprecated: [0.03, true],
    retired: [0.01, true],
    env: [0.08, `OWN_${names.next()}`, false],
  });
  const kind = random.pick(['option', 'option', 'option', 'option', 'flag', 'other']);
  const negated = `${short},!--no${names.next()}`;
  if (kind === 'flag')
    return {
      kind,
      ...common,
      ...random.settings({ alias: [0.5, negated], default: [0.2, true], override: [0.1, false] }),
    };
  if (kind === 'other' && random.chance(0.35))
    return { kind: 'count', ...common, ...random.settings({ alias: [0.6, negated] }) };
  if (kind === 'other' && random.chance(0.3)) {
    const type = random.pick(['int', 'string', { list: 'int' }]);
    return { kind: 'flag', type, ...common, alias: `${short}{1},--max${names.next()}{9}` };
  }
  const isPositional = kind === 'other' && canBePositional;
  const type = typeOf(random, isPositional ? 1 : 3);
  return {
    ...(isPositional && { kind: 'positional' }),
    type,
    ...common,
    ...settingsForType(random, type),
  };
}

function sectionOf(random, names, depth, inList) {
  const isList = random.chance(0.5);
  const options = optionsOf(random, names, depth + 1, inList || isList);
  const common = random.settings({ secret: [0.04, true] });
  if (!isList) return { kind: 'section', options, ...common };
  const element = Object.entries(options)
    .filter(([, { kind }]) => !kind)
    .map(([key, { type }]) => [key, declaredValue(random, type)]);
  const settings = random.settings({
    merge: [0.25, 'append'],
    expected: [0.06, [0, 2], [1, null]],
    required: [0.03, true],
    default: [0.2, [Object.fromEntries(element)], [{}, Object.fromEntries(element)]],
  });
  return { kind: 'sectionList', options, ...common, ...settings };
}

function optionsOf(random, names, depth, inList) {
  const keys = random.some(1, depth === 0 ? 4 : 3, KEYS);
  const options = {};
  for (const key of keys) {
    const leaf = (options[key] = leafOf(random, names, depth === 0));
    const others = keys.filter((other) => other !== key);
    if (others.length > 0 && depth === 0)
      Object.assign(
        leaf,
        random.settings({ needs: [0.03, ...others], excludes: [0.03, ...others] }),
      );
    if (inList) Object.assign(leaf, { alias: undefined, env: undefined });
  }
  if (depth < 2 && random.chance(depth === 0 ? 0.55 : 0.25))
    for (const key of random.some(1, 2, SECTION_KEYS))
      options[key] = sectionOf(random, names, depth, inList);
  return options;
}

function groupsOf(random, keys) {
  const free = random.shuffled(keys);
  const names = random.some(1, Math.min(2, keys.length), ['one', 'two']);
  return Object.fromEntries(
    names.map((name, index) => {
      const other = names[1 - index];
      const members = free.splice(0, free.length > 2 ? random.between(1, 2) : 1);
      const settings = random.settings({
        requireOptions: [0.25, 1, [0, 1], [1, null]],
        enabled: [0.15, false],
        ...(other && {
          enables: [0.2, other],
          disables: [0.1, other],
          needs: [0.08, other],
          excludes: [0.08, other],
        }),
      });
      return [name, { members, ...settings }];
    }),
  );
}

function levelOf(random, names, depth) {
  const options = optionsOf(random, names, 0, false);
  const commands = {};
  if (depth < 2 && random.chance(depth === 0 ? 0.45 : 0.25))
    for (const key of random.some(1, 3, COMMAND_KEYS[depth]))
      commands[key] = {
        ...levelOf(random, names, depth + 1),
        ...random.settings({
          configurable: [0.5, true],
          repeatable: [0.4, true],
          alias: [0.1, `${key}-too`],
          silent: [0.03, true],
          required: [0.02, true],
          enabled: [0.04, false],
          deprecated: [0.03, true],
        }),
      };
  const members = [...Object.keys(options), ...Object.keys(commands)];
  const groups = random.chance(0.15) ? groupsOf(random, members) : {};
  const switches = [...Object.keys(groups), ...Object.keys(commands)].flatMap((key) => [
    [['enable', key]],
    [['disable', key]],
  ]);
  const settings = random.settings({
    onStart: [0.12, ...switches],
    fallthrough: [0.2, true],
    extras: [0.35, 'capture', 'ignore'],
    prefixCommand: [0.02, true],
    ignoreCase: [0.05, true],
    prefixMatching: [0.03, true],
    validatePositionals: [0.05, true],
    validateOptionArguments: [0.05, true],
    positionalsAtEnd: [0.02, true],
    requireOptions: [0.02, [1, null], [0, 3]],
    requireCommands: [Object.keys(commands).length > 0 ? 0.08 : 0, 1, [0, 2]],
  });
  return { options, commands, groups, ...settings };
}

export function appOf(random) {
  let serial = 0;
  const names = { letters: [...'abcdefgijk'], next: () => ++serial };
  const app = levelOf(random, names, 0);
  if (random.chance(0.85))
    app.config = random.settings({
      extras: [0.4, 'error', 'capture', 'capture', 'ignore', 'ignoreAll'],
      required: [0.04, true],
      priority: [0.06, 450],
      max: [0.08, 1, 2],
      repeat: [0.05, 'first', 'all', 'error'],
      profile: [0.25, 'stageName', 'stageName', 'profile'],
    });
  if (app.config?.profile)
    app.options[app.config.profile] = random.settings({ default: [0.3, 'dev'] });
  if (random.chance(0.7))
    app.env = {
      prefix: 'APP',
      ...random.settings({ dotenv: [0.4, '.env'], empty: [0.15, 'value'], priority: [0.06, 50] }),
    };
  return app;
}

import {
  command,
  count,
  defineApp,
  flag,
  option,
  positional,
  range,
  t,
  ValidationError,
  validator,
} from 'optlayer';
import { expect, test } from 'vitest';
import { appWith, codesOf, failureOf, parse, warningsOf } from './support/parsing.js';

const namesOf = ({ commands }) => commands.map(({ name }) => name);

test('callbacks fire in order', async () => {
  const log = [];
  const callbacks = (name) => ({
    onStart: ({ argumentsLeft }) => log.push(`start ${name} ${argumentsLeft}`),
    onComplete: () => log.push(`complete ${name}`),
    run: async () => log.push(await Promise.resolve(`run ${name}`)),
  });
  const app = defineApp({
    ...callbacks('app'),
    options: {
      tags: option(t.list(t.string), { each: (tag) => log.push(`each ${tag}`) }),
      idle: flag(),
    },
    groups: {
      used: { members: ['tags'], ...callbacks('group') },
      unused: { members: ['idle'], ...callbacks('unused') },
    },
    commands: {
      a: command(callbacks('a')),
      b: command({ ...callbacks('b'), repeatable: true }),
      c: command(callbacks('c')),
    },
  });
  await app.run({ argv: '--tags x y b a b', env: {} });
  expect(log.join(', ')).toBe(
    'start app 6, start group 5, start b 2, start a 1, start b 0, each x, each y, ' +
      'complete b, complete a, complete b, complete group, complete app, run b, run a, run b, run group, run app',
  );
});

test('onStart switches a group for each use of a command', () => {
  const number = positional(t.int, { required: true });
  const box = command({
    repeatable: true,
    options: { width: number, height: number },
    groups: { tall: { members: ['height'] } },
    onStart: ({ argumentsLeft, enable, disable }) =>
      (argumentsLeft === 1 ? disable : enable)('tall'),
  });
  expect(
    parse(defineApp({ commands: { box } }), { argv: 'box 1 2 box 3' }).commands.map(
      ({ values }) => values,
    ),
  ).toEqual([{ width: 1, height: 2 }, { width: 3 }]);
});

test('results tell counts, raw text and order', () => {
  const app = appWith(
    {
      v: count(),
      size: option(t.list(t.size), { greedy: false }),
      files: positional(t.list(t.string)),
    },
    { commands: { go: command() } },
  );
  const settings = parse(app, { argv: '-vv --size 1kB a -v --size=2 b go' });
  expect(['v', 'size', 'files', 'go'].map((path) => settings.count(path))).toEqual([3, 2, 2, 1]);
  expect(settings.raw('size')).toEqual(['1kB', '2']);
  expect(settings.order).toEqual(['v', 'v', 'size', 'files', 'v', 'size', 'files']);
});

test('deprecated options work and retired ones do not, with a warning from every layer', () => {
  const app = appWith(
    {
      oldPort: option(t.int, { deprecated: 'port' }),
      port: option(t.int),
      gone: option(t.int, { retired: true }),
    },
    { env: { prefix: 'APP' } },
  );
  const settings = parse(app, {
    text: 'old-port = 1\ngone = x',
    env: { APP_OLD_PORT: '2' },
    argv: '--old-port 3 --gone x',
  });
  expect(settings.values).toEqual({ oldPort: 3 });
  expect(warningsOf(settings)).toEqual([
    'gone is retired and has no effect: remove it',
    '--gone is retired and has no effect: remove it',
    'old-port is deprecated: use port instead',
    'APP_OLD_PORT is deprecated: use APP_PORT instead',
    '--old-port is deprecated: use --port instead',
  ]);
});

test('optionDefaults are inherited, and a command serves several apps', () => {
  const shared = command({ options: { x: option(t.int) } });
  const lenient = defineApp({ optionDefaults: { repeat: 'last' }, commands: { shared } });
  expect(parse(lenient, { argv: 'shared -x1 -x2' }).command.values.x).toBe(2);
  expect(
    codesOf(failureOf(defineApp({ commands: { shared } }), { argv: 'shared -x1 -x2' })),
  ).toEqual(['count']);
});

test('a count keeps adding under a default repeat', () => {
  const app = defineApp({ optionDefaults: { repeat: 'last' }, options: { v: count() } });
  expect(parse(app, { argv: '-vv' }).values.v).toBe(2);
});

test.each([
  ['a command', 'list', {}],
  ['an alias', 'ls', {}],
  ['another letter case', 'LIST', { ignoreCase: true }],
  ['a prefix', 'li', { prefixMatching: true }],
  ['++', '++ list', {}],
])('a run of words ends at %s', (_, end, grammar) => {
  const add = command({ options: { files: positional(t.list(t.string)) } });
  const app = defineApp({ ...grammar, commands: { add, list: command({ alias: 'ls' }) } });
  const settings = parse(app, { argv: `add a.txt -5 b ${end}` });
  expect([namesOf(settings), settings.command.values.files]).toEqual([
    ['add', 'list'],
    ['a.txt', '-5', 'b'],
  ]);
});

test('a used command is entered again, and its uses merge', () => {
  const app = defineApp({
    commands: { a: command({ options: { x: flag(), y: flag() } }), 'b.c': command() },
  });
  const settings = parse(app, { argv: ['a', '-x', '"b.c"', 'a', '-y'] });
  expect([namesOf(settings), settings.command.values, settings.count('a')]).toEqual([
    ['a', 'b.c'],
    { x: true, y: true },
    2,
  ]);
});

test('commandFallthrough: false keeps outer commands out', () => {
  const app = defineApp({
    commands: {
      run: command({ commandFallthrough: false, options: { script: positional(t.string) } }),
      test: command(),
    },
  });
  expect(parse(app, { argv: 'run test' }).command.values.script).toBe('test');
  expect(namesOf(parse(app, { argv: 'run ++ test' }))).toEqual(['run', 'test']);
});

test("a disabled group's members are extras, from any source", () => {
  const app = appWith(
    { offline: flag(), mirror: option(t.int) },
    {
      extras: 'capture',
      groups: {
        local: { members: ['offline'], disables: 'network' },
        network: { members: ['mirror'] },
      },
    },
  );
  const settings = parse(app, { text: 'offline = true\nmirror = 1', argv: 'a --mirror x b' });
  expect([settings.values.mirror, settings.remaining]).toEqual([
    undefined,
    ['a', '--mirror', 'x', 'b'],
  ]);
  expect(warningsOf(settings)).toEqual([
    'mirror is not available: the network group is disabled while the local group is in use',
  ]);
});

test('an app lists its options and commands', () => {
  const port = option(t.int, { alias: '-p', check: validator(range(1, 9), { name: 'low' }) });
  const add = command({ description: 'Adds one', options: { force: flag() } });
  const app = appWith(
    { port },
    { commands: { remote: command({ alias: 'r', commands: { add } }) } },
  );
  expect(app.options).toMatchObject([
    { path: 'port', type: 'int', names: ['--port', '-p'], validators: [{ name: 'low' }] },
    { path: 'remote.add.force', parents: ['remote', 'add'] },
  ]);
  expect(app.commands).toEqual([
    { path: 'remote', names: ['remote', 'r'], description: '' },
    { path: 'remote.add', names: ['add'], description: 'Adds one' },
  ]);
  app.commands[0].names.push('x');
  expect(codesOf(failureOf(app, { argv: 'x' }))).toEqual(['extras']);
});

test('count takes any name, or none', () => {
  const build = command({
    alias: 'b',
    repeatable: true,
    options: { force: flag({ alias: '-f' }) },
  });
  const commands = { build, clean: command({ alias: 'c' }) };
  const settings = parse(appWith({ verbose: count({ alias: '-v' }) }, { commands }), {
    argv: '-vv --verbose b --force build -f',
  });
  const names = ['verbose', '-v', '--verbose', 'b', '-f', 'build.force', 'c', undefined];
  expect(names.map((name) => settings.count(name))).toEqual([3, 3, 3, 2, 2, 1, 0, 7]);
  expect(() => settings.count('--nothing')).toThrow('there is no setting --nothing');
});

test('what is immediate completes first, and runs in its place', async () => {
  const log = [];
  const calls = (name, more) => ({
    onComplete: () => log.push(name),
    run: () => log.push(`run ${name}`),
    ...more,
  });
  const app = appWith(
    { one: flag(), two: flag() },
    {
      groups: {
        first: calls('one', { members: ['one'] }),
        second: calls('two', { members: ['two'], immediate: true }),
      },
      commands: {
        stop: command(calls('stop')),
        start: command(calls('start', { repeatable: true, immediate: true })),
      },
    },
  );
  await app.run({ argv: '--one --two stop start start', env: {} });
  expect(log.join()).toBe('start,start,two,stop,one,run stop,run start,run start,run one,run two');
});

test('commands in different groups may share an alias', () => {
  const commands = { local: command({ alias: 'sync' }), remote: command({ alias: 'sync' }) };
  const used = (enabled, argv) => {
    const groups = { near: { members: ['local'], enabled }, far: { members: ['remote'] } };
    return namesOf(parse(appWith({}, { commands, groups }), { argv }));
  };
  expect(used(true, 'sync')).toEqual(['local']);
  expect(used(true, 'sync sync sync')).toEqual(['local', 'remote']);
  expect(used(false, 'sync')).toEqual(['remote']);
  for (const groups of [{}, { both: { members: ['local', 'remote'] } }])
    expect(() => appWith({}, { commands, groups })).toThrow('the name sync is also that of local');
});

test('commandDefaults reach every command below, the nearest first', () => {
  const inner = { commands: { tag: command() } };
  const app = appWith(
    {},
    {
      commandDefaults: { footer: 'Far', repeatable: true },
      commands: {
        add: command(inner),
        list: command({ ...inner, repeatable: false, commandDefaults: { footer: 'Near' } }),
      },
    },
  );
  const footers = ['', 'add.tag', 'list', 'list.tag'].map(
    (name) => /Far|Near/.exec(app.help({ command: name }))?.[0],
  );
  expect(footers).toEqual([undefined, 'Far', 'Far', 'Near']);
  expect(namesOf(parse(app, { argv: 'add add list list' }))).toEqual(['add', 'add', 'list']);
  expect(() => appWith({}, { commandDefaults: { alias: 'x' } })).toThrow('no setting alias');
});

test('each refuses a value with a ValidationError', () => {
  let completed = false;
  const each = (value) => {
    if (value === 'bug') throw new TypeError('a bug');
    throw new ValidationError(`${value} is taken`);
  };
  const app = appWith(
    { name: option(t.string, { each }), key: option(t.string, { each, secret: true }) },
    { onComplete: () => (completed = true) },
  );
  expect(failureOf(app, { argv: '--name ann', text: 'key = "hunter2"' }).issues).toMatchObject([
    {
      code: 'validation',
      path: 'name',
      message: '--name: ann is taken',
      origin: { source: 'argv' },
    },
    { code: 'validation', message: 'key: the value is not valid', origin: { line: 1 } },
  ]);
  expect(completed).toBe(false);
  expect(() => parse(app, { argv: '--name bug' })).toThrow(TypeError);
});

test("appOptions must be the app's own", () => {
  const options = { loud: flag() };
  const commands = { go: command({ appOptions: options }) };
  expect(defineApp({ options, commands }).parse({ argv: '--loud go' }).values.loud).toBe(true);
  expect(() => defineApp({ commands })).toThrow('go: appOptions has loud');
});

import { command, count, defineApp, flag, option, positional, t } from 'optlayer';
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

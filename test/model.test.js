import {
  command,
  fileSource,
  npmIni,
  objectSource,
  option,
  section,
  sectionList,
  sectionMap,
  t,
  textSource,
} from 'optlayer';
import { describe, expect, test } from 'vitest';
import { z } from 'zod';
import { folderWith } from './support/folders.js';
import { appWith, codesOf, failureOf, parse, valueOf } from './support/parsing.js';

const free = option(t.schema(z.unknown()));
const fromObject = (data) => ({ sources: [objectSource(data)] });
const fromJson = (data) => ({ text: JSON.stringify(data), format: 'json' });

/** A source of items, each given as `'parent.name'` and its inputs. */
function fromItems(...rows) {
  const items = rows.map(([path, ...inputs]) => {
    const parents = path.split('.');
    return { name: parents.pop(), parents, inputs, origin: { source: 'store', name: 'store' } };
  });
  return { sources: [{ name: 'store', priority: 1, read: () => items }] };
}

describe('objectSource', () => {
  test.each([
    ['null in an array', t.list(t.string), ['x', null], /null/],
    ['a hole in an array', t.list(t.string), ['x', undefined], /null/],
    ['a promise', t.string, Promise.resolve('x'), /await it/],
    ['a promise in an array', t.list(t.string), [Promise.resolve('x')], /await it/],
    ['a function', t.string, () => 'x', /function/],
    ['an object without a text', t.string, new WeakMap(), /no value/],
  ])('refuses %s', (_, type, value, cause) => {
    const { issues } = failureOf(appWith({ value: option(type) }), fromObject({ value }));
    expect(issues).toMatchObject([
      { code: 'conversion', path: 'value', message: expect.stringMatching(cause) },
    ]);
  });

  test.each([fromObject, fromJson])('hands a schema the kinds that JSON does', (route) => {
    const value = [7, '7', false, 'false', [0.5], { deep: [2, '2'] }];
    expect(valueOf(free, route({ value }))).toEqual(value);
  });

  test('takes a Map for a table and a Set for an array, at any depth', () => {
    const value = [new Map([['odd', new Set([1, 3])]])];
    expect(valueOf(option(t.list(t.map(t.list(t.int)))), fromObject({ value }))).toEqual([
      { odd: [1, 3] },
    ]);
  });

  test('reads written JSON as its text is read', () => {
    const step = command({
      configurable: true,
      repeatable: true,
      options: { by: option(t.int, { default: 1 }) },
    });
    const app = appWith({}, { commands: { walk: step, turn: step, rest: step } });
    const settings = parse(app, { argv: 'turn --by 9 walk turn' });
    const written = settings.configToStr({ format: 'json', defaults: true, schema: 'schema.json' });
    const again = parse(app, fromObject(JSON.parse(written)));
    expect(again.commands).toEqual(settings.commands);
    expect(again.warnings).toEqual([]);
  });

  test("leaves JSON's reserved words alone as keys of a map", () => {
    const value = { $schema: 'a', $commands: 'b', $defaults: 'c' };
    expect(valueOf(option(t.map(t.string)), fromObject({ value }))).toEqual(value);
  });

  test('reserves them only at the top level and directly under a command', () => {
    const users = sectionMap({ n: option(t.int) });
    const inner = command({ configurable: true, options: { by: option(t.int) } });
    const outer = command({ configurable: true, options: { users }, commands: { inner } });
    const app = appWith({ users, db: section({ n: option(t.int) }) }, { commands: { outer } });
    const records = { $defaults: { n: 1 }, $commands: { n: 2 } };
    const data = {
      users: records,
      db: { $defaults: { n: 3 } },
      outer: { users: records, $commands: [{ inner: { by: 4 } }] },
    };
    const settings = parse(app, fromObject(data));
    expect(settings.values).toEqual({ users: records, db: {} });
    expect(settings.command).toMatchObject({
      values: { users: records },
      commands: [{ name: 'inner', values: { by: 4 } }],
    });
    expect(settings.warnings).toMatchObject([{ code: 'extras' }]);
  });
});

describe('a list of maps', () => {
  const maps = option(t.list(t.map(t.int)));
  const grid = option(t.list(t.list(t.map(t.int))));
  const table = (path, ...rows) => [[`${path}.++`], ...rows, [`${path}.--`]];

  test('has an element for each table that a source opens', () => {
    const rows = [
      ...table('value', ['value.x', '1']),
      ...table('value'),
      ...table('value', ['value.0', '2']),
    ];
    expect(valueOf(maps, fromItems(...rows))).toEqual([{ x: 1 }, {}, { 0: 2 }]);
  });

  test('has them under an index too', () => {
    const rows = [...table('value.0', ['value.0.x', '1']), ...table('value.0', ['value.0.x', '2'])];
    expect(valueOf(grid, fromItems(...rows))).toEqual([[{ x: 1 }, { x: 2 }]]);
  });

  test('gains rows when it is given again', () => {
    const text = 'value = [[{ x = 1 }]]\nvalue = [[{ y = 2 }, { z = 3 }], []]';
    expect(valueOf(grid, { text })).toEqual([[{ x: 1 }], [{ y: 2 }, { z: 3 }], []]);
  });
});

test.each([
  { text: '[value]\n0 = "x"\n1 = "y"' },
  { text: 'value.0 = "x"\nvalue.1 = "y"' },
  { text: 'value = { 0 = "x", 1 = "y" }' },
  fromJson({ value: { 0: 'x', 1: 'y' } }),
  fromItems(['value.0', 'x'], ['value.1', 'y']),
])('a table of digits is a table to a schema, and elements to a list: %#', (input) => {
  expect(valueOf(free, input)).toStrictEqual({ 0: 'x', 1: 'y' });
  expect(valueOf(option(t.list(t.string)), input)).toEqual(['x', 'y']);
});

describe('a section list', () => {
  const peers = [{ name: 'p' }, { name: 'q' }];
  const app = appWith({ peer: sectionList({ name: option(t.string) }, { default: peers }) });

  test.each([
    { text: '[peer.1]\nname = "z"' },
    { text: 'peer.1.name = "z"' },
    { text: 'peer = { 1 = { name = "z" } }' },
    fromJson({ peer: { 1: { name: 'z' } } }),
    fromObject({ peer: { 1: { name: 'z' } } }),
    { argv: '--peer.1.name z' },
  ])('is changed by an index, however that is spelled: %#', (input) => {
    expect(parse(app, input).values.peer).toEqual([{ name: 'p' }, { name: 'z' }]);
  });

  test("is replaced by the indexes from 0 that npm's INI writes", () => {
    const format = npmIni();
    const text = parse(app, { text: '[[peer]]' }).configToStr({ format });
    expect(parse(app, { text, format }).values.peer).toEqual([{ name: undefined }]);
  });

  test.each([fromJson, fromObject])('refuses null among its tables', (route) => {
    expect(failureOf(app, route({ peer: [null, { name: 'z' }] })).message).toContain('null');
  });

  test('refuses a key that one file sets in an element and again by its index', () => {
    const { issues } = failureOf(app, { text: '[[peer]]\nname = "x"\n[peer.0]\nname = "y"' });
    expect(issues).toMatchObject([{ code: 'count', path: 'peer.0.name', origin: { line: 4 } }]);
  });

  test('has one origin, whatever the order of its variables', () => {
    const peer = sectionList({ name: option(t.string), port: option(t.int) });
    const env = { APP_PEER_0_PORT: '1', APP_PEER_0_NAME: 'x' };
    const settings = parse(appWith({ peer }, { env: { prefix: 'APP' } }), { env });
    expect(settings.origin('peer').name).toBe('APP_PEER_0_NAME');
  });

  test('is explained with the layer that it replaced', () => {
    const sources = ['site.toml', 'user.toml'].map((name) =>
      textSource('[[peer]]\nname = "x"', { name }),
    );
    expect(parse(app, { sources }).explain()).toMatch(/user\.toml[^]*site\.toml/);
  });
});

test("keys go on in a command's use that only an inner table opened", () => {
  const options = { tags: option(t.map(t.int)), by: option(t.int) };
  const app = appWith(
    {},
    { commands: { walk: command({ configurable: true, repeatable: true, options }) } },
  );
  const input = fromItems(['walk.tags.++'], ['walk.tags.--'], ['walk.by', '2']);
  const { commands } = parse(app, { ...input, argv: 'walk' });
  expect(commands.map(({ values }) => values.by)).toEqual([undefined, 2]);
});

test.each(['[default]\nx.y = 1', '[default.x]\ny = 1', 'x.y = 1'])(
  'a captured key leaves [default] out: %j',
  (text) => {
    expect(parse(appWith({}, { config: { extras: 'capture' } }), { text }).remaining).toEqual([
      'x.y',
      '1',
    ]);
  },
);

test('{} is null for an option called default too', () => {
  const app = appWith({ default: option(t.nullable(t.int), { default: 1 }) });
  expect(parse(app, { text: 'default = {}' }).values).toEqual({ default: null });
});

test('fileSource meets config.required only with a file that is there', () => {
  const app = appWith({ port: option(t.int) }, { config: { required: true } });
  const cwd = folderWith({ 'here.toml': 'port = 5' });
  expect(parse(app, { cwd, sources: [fileSource('here.toml')] }).values.port).toBe(5);
  const sources = [fileSource('gone.toml', { required: false })];
  expect(codesOf(failureOf(app, { cwd, sources }))).toEqual(['file']);
});

describe('the origin of a key inside a value', () => {
  const app = appWith(
    {
      tags: option(t.map(t.string), { delimiter: '|' }),
      quota: option(t.map(t.map(t.int)), { default: { web: { cpu: 1, ram: 2 } } }),
      hosts: option(t.map(t.list(t.string))),
    },
    { env: { prefix: 'APP' } },
  );

  test('is that of the text that a delimiter split', () => {
    const settings = parse(app, { env: { APP_TAGS: 'x=1|y=2' }, text: 'tags = "v=3|w=4"' });
    const names = ['x', 'y', 'v', 'w'].map((key) => settings.origin(`tags.${key}`).name);
    expect(names).toEqual(['APP_TAGS', 'APP_TAGS', 'app.toml', 'app.toml']);
  });

  test.each([
    [{ text: '[quota.web]\nram = 8' }, 'text'],
    [{ text: 'quota = { web = { ram = 8 } }' }, 'text'],
    [fromObject({ quota: { web: { ram: 8 } } }), 'object'],
    [{ argv: '--quota web=ram=8', text: 'quota.web.ram = 4' }, 'argv'],
    [{ env: { APP_QUOTA: 'web=ram=8' } }, 'env'],
  ])("is its own layer's, not its neighbour's: %#", (input, source) => {
    const settings = parse(app, input);
    expect(settings.origin('quota.web.ram').source).toBe(source);
    expect(settings.origin('quota.web.cpu').source).toBe('default');
  });

  test('is its own line if it holds a dot', () => {
    const settings = parse(app, { text: '[tags]\n"x.y" = "long"\nx = "short"' });
    expect([settings.origin('tags.x.y').line, settings.origin('tags.x').line]).toEqual([2, 3]);
    expect(settings.raw('tags.x.y')).toEqual(['long']);
  });

  test('is that of its last key if it is a table', () => {
    expect(parse(app, { text: '[quota.db]\ncpu = 1\nram = 2' }).origin('quota.db').line).toBe(3);
  });

  test('reaches each element of a list', () => {
    const settings = parse(app, { text: '[hosts]\neu = ["x", "y"]\neu = "z"' });
    expect([0, 1, 2].map((index) => settings.origin(`hosts.eu.${index}`).line)).toEqual([2, 2, 3]);
    expect(settings.raw('hosts.eu')).toEqual(['x', 'y', 'z']);
  });
});

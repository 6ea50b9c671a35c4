import { inspect } from 'node:util';
import { command, option, range, section, sectionList, sectionMap, t, variant } from 'optlayer';
import { describe, expect, test, vi } from 'vitest';
import { appWith, failureOf, parse } from './support/parsing.js';

const one = option(t.int, { default: 1 });
const pathsOf = ({ issues }) => issues.map(({ code, path }) => `${code} ${path}`);

describe('derive', () => {
  const options = {
    port: option(t.int, { default: 80 }),
    other: one,
    admin: section({ port: option(t.int, { default: 9, check: range(1, 100) }) }),
    labels: option(t.map(t.string)),
  };
  const derive = ({ port }) => ({ admin: { port: port + 1 }, labels: { port: String(port) } });
  const app = appWith(options, { derive });

  test('fills only what no layer set, as a default', () => {
    const settings = parse(app, { argv: '--port 50 --labels a=b' });
    expect(settings.values).toMatchObject({ admin: { port: 51 }, labels: { port: '50', a: 'b' } });
    expect([settings.origin('admin.port').source, settings.count('admin.port')]).toEqual([
      'default',
      0,
    ]);
    expect(parse(app, { argv: '--port 500 --admin.port 5' }).values.admin.port).toBe(5);
  });

  test('what it gives is checked, beside problems that it does not depend on', () => {
    expect(pathsOf(failureOf(app, { argv: '--port 500 --other x' }))).toEqual([
      'conversion other',
      'validation admin.port',
    ]);
    expect(pathsOf(failureOf(app, { argv: '--port x' }))).toEqual(['conversion port']);
  });

  test('a written file does not freeze what it gives', () => {
    for (const text of [
      app.configToStr(),
      parse(app, { argv: '--labels a=b' }).configToStr({ defaults: true }),
    ])
      expect(parse(app, { text, argv: '--port 7' }).values).toMatchObject({
        admin: { port: 8 },
        labels: { port: '7' },
      });
  });

  test('it is not given a required value that is missing', () => {
    const strict = appWith(
      { host: option(t.string, { required: true }), url: option(t.string, { default: 'x' }) },
      { derive: ({ host }) => ({ url: host.toUpperCase() }) },
    );
    expect(pathsOf(failureOf(strict))).toEqual(['required host']);
    expect(parse(strict, { text: strict.configToStr(), argv: '--host h' }).values.url).toBe('H');
  });

  test('each use of a command has its own', () => {
    const add = command({
      repeatable: true,
      options: { a: one, b: option(t.int) },
      derive: ({ a }) => ({ b: a * 2 }),
    });
    const { commands } = parse(appWith({}, { commands: { add } }), { argv: 'add -a 2 add' });
    expect(commands.map(({ values }) => values.b)).toEqual([4, 2]);
  });

  test('a default made from a secret is hidden', () => {
    const db = appWith(
      { pw: option(t.string, { secret: true }), url: option(t.string) },
      { derive: ({ pw }) => ({ url: `db://${encodeURIComponent(pw)}@h` }) },
    );
    const settings = parse(db, { argv: '--pw hush/1' });
    expect(settings.values.url).toBe('db://hush%2F1@h');
    expect(
      inspect(settings) + settings.explain() + settings.configToStr({ defaults: true }),
    ).not.toContain('hush');
  });

  test('what it gives for a map lies over the declared default', () => {
    const maps = {
      hosts: sectionMap({ a: one, b: one }, { default: { x: { a: 5 }, y: {} } }),
      tags: option(t.map(t.int), { default: { p: 1 } }),
    };
    const { values } = parse(
      appWith(maps, { derive: () => ({ hosts: { x: { b: 6 } }, tags: { q: 2 } }) }),
    );
    expect(values).toEqual({
      hosts: { x: { a: 5, b: 6 }, y: { a: 1, b: 1 } },
      tags: { p: 1, q: 2 },
    });
  });

  test('it can choose a variant, but no file or profile', () => {
    const store = variant('kind', { disk: { size: one } });
    expect(
      parse(appWith({ store }, { derive: () => ({ store: { kind: 'disk' } }) })).values.store,
    ).toEqual({ kind: 'disk', size: 1 });
    for (const config of [{ profile: 'mode' }, { files: ['{mode}.toml'] }])
      expect(() =>
        parse(appWith({ mode: option(t.string) }, { config, derive: () => ({ mode: 'a' }) })),
      ).toThrow('derive cannot give it');
  });

  test('an unknown key is a mistake of the program', () => {
    expect(() => parse(appWith({ a: one }, { derive: () => ({ b: 1 }) }))).toThrow(
      'what derive gives has the unknown key b',
    );
  });
});

describe('check', () => {
  const check = ({ min, max }) =>
    min > max ? { path: 'min', message: 'is above max' } : undefined;
  const bounds = { min: one, max: one };

  test('points at the value in a section, a record and a command', () => {
    const app = appWith(
      {
        pool: section(bounds, { check }),
        list: sectionList(bounds, { check }),
        map: sectionMap(bounds, { check }),
        other: one,
      },
      { commands: { go: command({ options: bounds, check }) } },
    );
    const error = failureOf(app, {
      text: 'other = "x"\npool.min = 2\nlist = [{}, { min = 2 }]\nmap.a.max = 0',
      argv: 'go --min 2',
    });
    expect(error.issues.map(({ path, origin }) => [path, origin.line ?? origin.name])).toEqual([
      ['other', 1],
      ['pool.min', 2],
      ['list.1.min', 3],
      ['map.a.min', 'default'],
      ['go.min', '--min'],
    ]);
    expect(error.message).toContain('app.toml:2:12  pool.min is above max\n  2 | pool.min = 2');
  });

  test('waits for its own values, an absent section and an unread file', () => {
    const spy = vi.fn();
    const app = appWith(
      {
        pool: section(bounds, { check: spy }),
        tls: section(bounds, { optional: true, check: spy }),
      },
      { check: spy },
    );
    failureOf(app, { argv: '--pool.min x' });
    failureOf(app, { text: '[pool' });
    expect(spy).not.toHaveBeenCalled();
  });

  test('runs after derive, and may give several objections', () => {
    const app = appWith(
      { a: one, b: option(t.int) },
      {
        derive: ({ a }) => ({ b: a }),
        check: ({ b }) => [`b is ${b}`, undefined, { path: 'a', message: 'Too small' }],
      },
    );
    expect(failureOf(app).issues.map(({ message }) => message)).toEqual(['b is 1', 'a: Too small']);
  });

  test('cannot name a key of a secret map', () => {
    const app = appWith(
      { keys: option(t.map(t.int), { secret: true }) },
      { check: () => ({ path: 'keys.hush', message: 'has no role' }) },
    );
    expect(failureOf(app, { text: 'keys.hush = 1' }).issues).toMatchObject([
      { path: 'keys', message: 'keys has no role' },
    ]);
  });

  test('cannot repeat a secret', () => {
    const app = appWith(
      { pw: option(t.string, { secret: true }) },
      { check: ({ pw }) => ({ path: 'pw', message: `${pw} is weak` }) },
    );
    expect(inspect(failureOf(app, { text: 'pw = "hush"' }))).not.toContain('hush');
  });
});

test.each([
  [t.map(t.string), 'a=hush1', ({ a }) => a],
  [t.list(t.string), 'hush1,other', ([first]) => first],
  [t.json, '{"a":"hush1"}', ({ a }) => a],
  [t.url, 'pg://u:hush1@H/main', (url) => new URL('/test', url).href],
])(
  'a part of a secret $name is hidden in what derive and check make of it',
  (type, given, part) => {
    const options = {
      secret: option(type, { secret: true, env: 'SECRET' }),
      made: option(t.string),
    };
    const input = { env: { SECRET: given } };
    const settings = parse(
      appWith(options, { derive: ({ secret }) => ({ made: `x${part(secret)}` }) }),
      input,
    );
    const error = failureOf(
      appWith(options, { check: ({ secret }) => `bad ${part(secret)}` }),
      input,
    );
    expect(
      settings.explain() + settings.configToStr({ defaults: true }) + error.message,
    ).not.toContain('hush');
  },
);

test('what is derived for a map in a record lies over its default', () => {
  const record = { headers: option(t.map(t.string), { default: { a: '1' } }) };
  const derive = () => ({
    named: { api: { headers: { b: '2' } } },
    listed: [{ headers: { b: '2' } }],
  });
  const derived = appWith({ named: sectionMap(record), listed: sectionList(record) }, { derive });
  const both = { headers: { a: '1', b: '2' } };
  expect(parse(derived).values).toEqual({ named: { api: both }, listed: [both] });
});

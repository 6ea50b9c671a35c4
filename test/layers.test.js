import { join } from 'node:path';
import { Readable } from 'node:stream';
import {
  command,
  ConfigError,
  DefinitionError,
  fileSource,
  flag,
  objectSource,
  option,
  Priority,
  section,
  sectionList,
  t,
} from 'optlayer';
import { describe, expect, test } from 'vitest';
import { folderWith } from './support/folders.js';
import { appWith, codesOf, failureOf, parse, warningsOf } from './support/parsing.js';

const port = option(t.int, { default: 80 });
const layered = { config: { default: 'app.toml' }, env: { prefix: 'APP', dotenv: '.env' } };

describe('origins', () => {
  test('name the source, and the line and column of a value', () => {
    const app = appWith({ a: port, b: port, c: port, d: port, e: port, f: option(t.int) }, layered);
    const cwd = folderWith({ 'app.toml': '\n  b   = 1\n', '.env': '# note\nexport APP_C=2\n' });
    const settings = parse(app, { cwd, env: { APP_D: '3' }, argv: ['-e4'] });
    expect([...'abcdef'].map((key) => settings.origin(key))).toStrictEqual([
      { source: 'default', name: 'default' },
      { source: 'file', name: 'app.toml', line: 2, column: 9 },
      { source: 'dotenv', name: '.env', line: 2, column: 14 },
      { source: 'env', name: 'APP_D' },
      { source: 'argv', name: '-e' },
      undefined,
    ]);
    expect(() => settings.origin('g')).toThrow(DefinitionError);
  });

  test('reach the keys of maps, elements and uses of commands', () => {
    const app = appWith(
      { labels: option(t.map(t.string)), server: sectionList({ port }) },
      { commands: { step: command({ repeatable: true, options: { port } }) } },
    );
    const settings = parse(app, {
      text: 'labels.a = "1"\n[[server]]\n[[server]]\nport = 1',
      argv: '--labels b=2 step step --port 2',
    });
    expect(settings.origin('labels.a').line).toBe(1);
    expect(settings.origin('labels.b').name).toBe('--labels');
    expect(settings.origin('server.1.port').line).toBe(4);
    expect(settings.origin('step.0.port').source).toBe('default');
    expect(settings.origin('step.1.port').source).toBe('argv');
  });
});

test('either priority setting puts files over the environment', () => {
  const input = { cwd: folderWith({ 'app.toml': 'port = 1' }), env: { APP_PORT: '2' } };
  const lowEnv = appWith(
    { port },
    { ...layered, env: { prefix: 'APP', priority: Priority.file - 1 } },
  );
  const highFiles = appWith(
    { port },
    { ...layered, config: { default: 'app.toml', priority: Priority.env + 1 } },
  );
  expect([parse(lowEnv, input).values.port, parse(highFiles, input).values.port]).toEqual([1, 1]);
});

test('an index changes one key of one element', () => {
  const app = appWith(
    {
      server: sectionList({
        host: option(t.string),
        port,
        route: sectionList({ to: option(t.string) }),
      }),
    },
    layered,
  );
  const text = '[[server]]\nhost = "a"\nport = 1\n[[server]]\nhost = "b"';
  const settings = parse(app, {
    text,
    argv: '--server.0.host x --server.2.route.0.to y',
    env: { APP_SERVER_1_PORT: '2' },
  });
  expect(settings.values.server).toEqual([
    { host: 'x', port: 1, route: [] },
    { host: 'b', port: 2, route: [] },
    { port: 80, route: [{ to: 'y' }] },
  ]);
  expect(settings.order).toEqual(['server.0.host', 'server.2.route.0.to']);
  expect(failureOf(app, { text, argv: '--server.3.host x' }).message).toContain(
    'the next index is 2',
  );
});

test('a section list may append, and has a default until it is set', () => {
  const app = appWith({
    server: sectionList(
      { port: option(t.int, { required: true }) },
      { merge: 'append', default: [{ port: 9 }] },
    ),
  });
  expect(parse(app).values.server).toEqual([{ port: 9 }]);
  const sources = [1, 2].map((number) => objectSource({ server: [{ port: number }] }));
  expect(parse(app, { sources }).values.server).toEqual([{ port: 1 }, { port: 2 }]);
});

test('settings are frozen, and parses share nothing', () => {
  const app = appWith({
    tags: option(t.list(t.string), { default: ['a'] }),
    day: option(t.date, { default: new Date(0) }),
    db: section({ port }),
  });
  const { values, commands } = parse(app);
  expect([values, values.tags, values.db, commands, app].every(Object.isFrozen)).toBe(true);
  values.day.setFullYear(2000);
  expect(parse(app).values.day).toEqual(new Date(0));
});

test('no key reaches a prototype', () => {
  const app = appWith({ map: option(t.map(t.map(t.int))) });
  const { values, warnings } = parse(app, {
    text: '__proto__.x = 1\nconstructor.prototype.x = 1\nmap.__proto__.x = 1',
  });
  expect(Object.keys(values.map)).toEqual(['__proto__']);
  expect([{}.x, values.map.x, warnings.length]).toEqual([undefined, undefined, 2]);
});

describe('variables', () => {
  const app = appWith(
    { port, hosts: option(t.list(t.string)), limits: option(t.map(t.int)) },
    layered,
  );

  test.each([
    ['APP_HOSTS', 'a, b', { hosts: ['a', 'b'] }],
    ['APP_HOSTS', '[]', { hosts: [] }],
    ['APP_HOSTS', '[::1]:80,[::2]:80', { hosts: ['[::1]:80', '[::2]:80'] }],
    ['APP_LIMITS', 'a=1,b=2', { limits: { a: 1, b: 2 } }],
    ['APP_LIMITS', '{"a": 1}', { limits: { a: 1 } }],
    ['APP_LIMITS', '{ a = 1 }', { limits: { a: 1 } }],
  ])('%s=%s', (name, text, values) =>
    expect(parse(app, { env: { [name]: text } }).values).toMatchObject(values),
  );

  test('an unclosed array is an error only if it wins', () => {
    const env = { APP_HOSTS: '["a", "b"' };
    expect(codesOf(failureOf(app, { env }))).toEqual(['syntax']);
    expect(parse(app, { env, argv: '--hosts c' }).values.hosts).toEqual(['c']);
  });

  test('an unknown one warns only when it is close to a known one', () => {
    expect(warningsOf(parse(app, { env: { APP_PROT: '1', APP_SERVICE_HOST: 'x' } }))).toEqual([
      'unknown variable APP_PROT; did you mean APP_PORT?',
    ]);
  });

  test('a .env file tells what dotenv skips or cuts', () => {
    const cwd = folderWith({
      '.env': 'OTHER="one\ntwo"\nnot a line\nAPP_HOSTS=a#b\nAPP_PORT=1\nAPP_PORT=2\n',
    });
    const settings = parse(app, { cwd });
    expect(settings.values).toMatchObject({ hosts: ['a'], port: 2 });
    expect(settings.warnings.map(({ origin }) => origin.line)).toEqual([3, 4, 6]);
  });
});

describe('streams', () => {
  const app = appWith({ city: option(t.string), port });
  const text = 'city = "Zürich 🚆"\r\nport = 1\r\n';
  const bytewise = (bytes) => Array.from(bytes, (byte) => Uint8Array.of(byte));
  const web = (chunks) =>
    new ReadableStream({
      start: (controller) => (
        chunks.forEach((chunk) => controller.enqueue(chunk)),
        controller.close()
      ),
    });

  test.each([
    ['a Node stream of single bytes', () => Readable.from(bytewise(Buffer.from(text)))],
    ['a web stream of UTF-16', () => web(bytewise(Buffer.from(`\ufeff${text}`, 'utf16le')))],
    ['a web stream that is not iterable', () => ({ getReader: () => web([text]).getReader() })],
    ['text cut inside a surrogate pair', () => Readable.from(text.split(''))],
  ])('%s', async (_, stream) => {
    const settings = await app.parseFromStream(stream(), { env: {}, name: 'piped' });
    expect(settings.values).toEqual({ city: 'Zürich 🚆', port: 1 });
    expect(settings.origin('port')).toEqual({
      source: 'stream',
      name: 'piped',
      line: 2,
      column: 8,
    });
  });

  test('one that fails gives a file error', async () => {
    async function* failing() {
      yield 'port = 1\n';
      throw new Error('connection reset');
    }
    await expect(app.parseFromStream(failing())).rejects.toMatchObject({
      exitCode: 103,
      message: expect.stringContaining('connection reset'),
    });
  });
});

describe('plug-ins', () => {
  const origin = (name, line) => ({ source: 'custom', name, line });

  test('an asynchronous source sees the tree, and can warn', async () => {
    const app = appWith({ db: section({ poolSize: port }) });
    const remote = {
      name: 'remote',
      priority: Priority.env + 1,
      async read({ options, warn }) {
        warn('served from a cache');
        return options.map(({ parents, name }) => ({
          parents,
          name,
          inputs: ['7'],
          origin: { source: 'remote', name: 'remote' },
        }));
      },
    };
    const settings = await app.parseAsync({ argv: [], sources: [remote] });
    expect([
      settings.values.db.poolSize,
      settings.origin('db.poolSize').source,
      warningsOf(settings),
    ]).toEqual([7, 'remote', ['served from a cache']]);
    expect(() => parse(app, { sources: [remote] })).toThrow(/parseAsync/);
    const failing = { ...remote, read: () => Promise.reject(new Error('down')) };
    await expect(app.parseAsync({ argv: [], sources: [failing] })).rejects.toBeInstanceOf(
      ConfigError,
    );
  });

  test('a format of our own reads, writes, and uses commands by ++ and --', () => {
    const format = {
      read: (text, name) =>
        text.split('\n').map((line, index) => {
          const [path, ...inputs] = line.split(' ');
          const parents = path.split('/');
          return { name: parents.pop(), parents, inputs, origin: origin(name, index + 1) };
        }),
      write: function write({ entries, tables }, stem = '') {
        const inner = tables.map((table) =>
          [
            `${stem}${table.name}/++`,
            write(table, `${stem}${table.name}/`),
            `${stem}${table.name}/--`,
          ].join('\n'),
        );
        return [...entries.map(({ name, value }) => `${stem}${name} ${value}`), ...inner].join(
          '\n',
        );
      },
    };
    const app = appWith(
      { port },
      {
        config: { default: 'app.conf', format },
        commands: { go: command({ configurable: true, repeatable: true, options: { port } }) },
      },
    );
    const text = 'port 1\ngo/++\ngo/port 2\ngo/--\ngo/++\ngo/port 3\ngo/--';
    const settings = parse(app, { cwd: folderWith({ 'app.conf': text }) });
    expect(settings.commands.map(({ values }) => values.port)).toEqual([2, 3]);
    expect(settings.configToStr()).toBe(text);
  });

  test('fileSource reads paths from its own folder, and may be optional', () => {
    const app = appWith({ data: option(t.path), on: flag() });
    const cwd = folderWith({ 'etc/a.json': '{"data": "db"}' });
    const sources = [
      fileSource('etc/a.json'),
      fileSource('none.toml', { required: false }),
      objectSource({ on: true }),
    ];
    expect(parse(app, { cwd, sources }).values).toEqual({ data: join(cwd, 'etc/db'), on: true });
    expect(codesOf(failureOf(app, { cwd, sources: [fileSource('none.toml')] }))).toEqual(['file']);
  });
});

describe('.env files', () => {
  const app = appWith({ out: option(t.string) }, { env: { prefix: 'APP', dotenv: true } });

  test('may be a folder, which is passed over', () => {
    const cwd = folderWith({ '.env/pyvenv.cfg': '' });
    expect(parse(app, { cwd, env: { APP_OUT: 'a' } }).values.out).toBe('a');
  });

  test.each([
    ['"[\\"a\\"]"', 1],
    ["'it\\'s'", 1],
    ['"C:\\\\data"', 1],
    ['"C:\\data\\new"', 1],
    ['"C:\\data\\"', 0],
    ['\'[\\"a\\"]\'', 0],
    ["'C:\\new\\'", 0],
  ])('warn of backslashes that dotenv reads in its own way: %s', (value, count) => {
    const cwd = folderWith({ '.env': `APP_OUT=${value}\nOTHER=${value}` });
    expect(parse(app, { cwd }).warnings).toHaveLength(count);
  });
});

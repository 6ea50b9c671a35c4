import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, lstatSync, readdirSync, readFileSync, statSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import {
  command,
  flag,
  ini,
  json,
  npmIni,
  option,
  range,
  section,
  sectionList,
  t,
  toml,
} from 'optlayer';
import { updateConfig } from 'optlayer/edit';
import { describe, expect, test } from 'vitest';
import { folderWith } from './support/folders.js';
import { appWith } from './support/parsing.js';
import { projectWith } from './support/processes.js';

const app = appWith(
  {
    port: option(t.int, { check: range(1, 65535) }),
    socket: option(t.string, { excludes: 'port' }),
    name: option(t.string),
    tags: option(t.list(t.string)),
    idle: option(t.duration),
    size: option(t.size),
    color: flag({ alias: '!--no-color' }),
    limits: option(t.map(t.map(t.int))),
    rules: option(t.list(t.map(t.int))),
    wipe: flag({ configurable: false }),
    labels: option(t.map(t.string)),
    db: section({
      poolSize: option(t.int),
      url: option(t.string, { secret: true, required: true }),
    }),
    server: sectionList({ host: option(t.string) }),
  },
  {
    commands: {
      build: command({ configurable: true, options: { jobs: option(t.int) } }),
      step: command({ configurable: true, repeatable: true, options: { n: option(t.int) } }),
    },
  },
);

async function edited(contents, changes, name = 'app.toml', options = {}) {
  const cwd = folderWith({ [name]: contents });
  await updateConfig(app, name, changes, { cwd, ...options });
  expect(readdirSync(cwd)).toEqual([name]);
  return readFileSync(join(cwd, name), typeof contents === 'string' ? 'utf8' : null);
}

test.each([
  ['a value', 'PORT  =  1 # why\n', { port: 2 }, 'PORT  =  2 # why\n'],
  [
    'a dotted change',
    '[db]\n  pool_size = 1',
    { 'db.poolSize': 2, 'db.url': 'u' },
    '[db]\n  pool_size = 2\n  url = "u"',
  ],
  [
    'a top-level key above the headers',
    '# about db\n[db]\n',
    { idle: 90_000 },
    'idle = "1m30s"\n\n# about db\n[db]\n',
  ],
  [
    'a new section',
    'port = 1\r\n',
    { db: { poolSize: 2 } },
    'port = 1\r\n\r\n[db]\r\npool-size = 2\r\n',
  ],
  [
    'a removal',
    '# note\nport = 1 # why\nname = "a"\n',
    { port: undefined },
    '# note\nname = "a"\n',
  ],
  [
    'an inline table',
    'db = { pool-size = 1, url = "u" }\n',
    { db: { url: null } },
    'db = { pool-size = 1 }\n',
  ],
  [
    'one key of a map',
    '[labels]\na = "1"\n',
    { labels: { 'b.c': '2' } },
    '[labels]\na = "1"\n"b.c" = "2"\n',
  ],
  [
    'one element',
    '[[server]]\n[[server]]\nhost = "b"\n',
    { 'server.0.host': 'a' },
    '[[server]]\nhost = "a"\n[[server]]\nhost = "b"\n',
  ],
  [
    'a new element',
    '[[server]]\n\n[db]\n',
    { 'server.1.host': 'b' },
    '[[server]]\n\n[[server]]\nhost = "b"\n\n[db]\n',
  ],
  [
    'a command, without using it',
    'port = 1\n',
    { build: { jobs: 2 } },
    'port = 1\nbuild.jobs = 2\n',
  ],
  [
    'one use of a command',
    '[[step]]\nn = 1\n[[step]]\nn = 2\n',
    { 'step.1.n': 3 },
    '[[step]]\nn = 1\n[[step]]\nn = 3\n',
  ],
  ['a value that was wrong', 'port = 0\nidle = 5\n', { port: 1 }, 'port = 1\nidle = 5\n'],
])('%s', async (_, before, changes, after) => expect(await edited(before, changes)).toBe(after));

test.each([
  ['quotes', 'a.toml', "name = 'a'\n", { name: 'b', socket: 'c' }, "name = 'b'\nsocket = 'c'\n"],
  [
    'a text of several lines',
    'a.toml',
    'name = """\na"""\n',
    { name: 'b\nc' },
    'name = """\nb\nc"""\n',
  ],
  [
    'the base of a number',
    'a.toml',
    'port=0x1F\n',
    { port: 255, name: 'a' },
    'port=0xFF\nname="a"\n',
  ],
  [
    'the unit',
    'a.toml',
    'idle = "30s"\nsize = "1GiB"\n',
    { idle: 120_000, size: 1000 },
    'idle = "120s"\nsize = "1kB"\n',
  ],
  [
    'a unit that others count by 1024',
    'a.ini',
    'size = 128M\n',
    { size: 2 ** 28 },
    'size = 268435456\n',
  ],
  ['the word for true', 'a.ini', 'color = Yes\n', { color: false }, 'color = No\n'],
  [
    'a negated name',
    'a.toml',
    'no-color = true # why\n',
    { color: true },
    'no-color = false # why\n',
  ],
  ['a bare key', 'a.ini', 'color ; why\n', { color: false }, 'color = false ; why\n'],
  [
    'the lines of a list',
    'a.toml',
    'tags = [\n  "a", # 1\n  "b", # 2\n]\n',
    { tags: ['z', 'b', 'c'] },
    'tags = [\n  "z", # 1\n  "b", # 2\n  "c",\n]\n',
  ],
  ['a comma list', 'a.ini', 'tags = a,b\n', { tags: ['c', 'd e'] }, 'tags = c,d e\n'],
  [
    'a repeated key',
    'a.ini',
    'tags = a\ntags = b ; 2\n',
    { tags: ['b', 'c'] },
    'tags = b ; 2\ntags = c\n',
  ],
  ['text with a comma', 'a.ini', 'name = a\n', { name: 'Hello, world' }, 'name = Hello, world\n'],
  [
    'subscripts',
    'a.ini',
    'labels[a] = 1\n',
    { labels: { b: 'x' } },
    'labels[a] = 1\nlabels[b] = x\n',
  ],
  [
    'a map of texts',
    'a.toml',
    'labels = ["a=1"] # why\n',
    { 'labels.b': '2' },
    'labels = ["a=1", "b=2"] # why\n',
  ],
  [
    'a nested map',
    'a.toml',
    '[limits.free]\ncpu = 1\n',
    { 'limits.free.disk': 2 },
    '[limits.free]\ncpu = 1\ndisk = 2\n',
  ],
  [
    'a list of maps',
    'a.toml',
    '[[rules]] # 1\na = 1\n',
    { rules: [{ a: 1, c: 2 }, { b: 3 }] },
    '[[rules]] # 1\na = 1\nc = 2\n\n[[rules]]\nb = 3\n',
  ],
  [
    'repeated headers',
    'a.conf',
    '[Server]\nHost = a\n',
    { 'server.1.host': 'b' },
    '[Server]\nHost = a\n\n[Server]\nHost = b\n',
  ],
  [
    'valid TOML',
    'a.toml',
    '[server]\nhost = "a"\n',
    { 'server.1.host': 'b' },
    '[[server]]\nhost = "a"\n\n[[server]]\nhost = "b"\n',
  ],
  [
    'snake case',
    'a.ini',
    'other_key = 1\n',
    { db: { poolSize: 2 } },
    'other_key = 1\n\n[db]\npool_size = 2\n',
  ],
  ['[default]', 'a.ini', '[default]\nport = 1\n', { name: 'a' }, '[default]\nport = 1\nname = a\n'],
  [
    'JSON on one line',
    'a.json',
    '{"port":1}',
    { tags: ['a', 'b'], db: { url: 'u' } },
    '{"port":1,"tags":["a","b"],"db":{"url":"u"}}',
  ],
  [
    'JSON with nulls',
    'a.json',
    '{\n\t"port": null, // 1\n\t"db": null\n}\n',
    { port: 1, db: { url: 'u' } },
    '{\n\t"port": 1, // 1\n\t"db": {\n\t\t"url": "u"\n\t}\n}\n',
  ],
  [
    'an empty JSON file',
    'a.json',
    '',
    { build: { jobs: 2 } },
    '{\n  "$defaults": {\n    "build": {\n      "jobs": 2\n    }\n  }\n}\n',
  ],
  [
    "npm's lists",
    '.npmrc',
    'tags[]=a ; 1\nport=1\n',
    { tags: ['a', 'b'], port: null, db: { url: 'a;b' } },
    'tags[]=a ; 1\ntags[]=b\n\n[db]\nurl=a\\;b\n',
  ],
  [
    "npm's elements",
    '.npmrc',
    '[server.0]\nhost = a\n',
    { 'server.1.host': 'b' },
    '[server.0]\nhost = a\n\n[server.1]\nhost = b\n',
  ],
])('an edit follows %s', async (_, name, before, changes, after) =>
  expect(await edited(before, changes, name)).toBe(after),
);

test.each([
  [
    toml({ section: 'tool.app' }),
    '[tool]\napp.port = 9\n',
    '[tool]\napp.port = 9\napp.tags = ["a", "b"]\n',
  ],
  [toml({ section: 's', index: 0 }), '[[s]]\n[[s]]\n', '[[s]]\ntags = ["a", "b"]\n[[s]]\n'],
  [
    toml({ valueSeparator: ':' }),
    '{\n  "port": 9\n}\n',
    '{\n  "port": 9,\n  "tags": ["a", "b"]\n}\n',
  ],
  [
    ini({ arrayBounds: '()', arrayDelimiter: ' ', valueSeparator: ' ' }),
    'tags ("a")\n',
    'tags ("a" "b")\n',
  ],
  [npmIni(), '; about db\n[db]\n', 'tags[]=a\ntags[]=b\n\n; about db\n[db]\n'],
  [
    json({ section: 'site' }),
    '{\n  "port": 9\n}\n',
    '{\n  "port": 9,\n  "site": {\n    "tags": ["a", "b"]\n  }\n}\n',
  ],
])('a dialect is followed (%#)', async (format, before, after) =>
  expect(await edited(before, { tags: ['a', 'b'] }, 'a.conf', { format })).toBe(after),
);

test.each([
  ['a.ini', 'tags =\n  a\n  b\n', { tags: ['c'] }, 'configparser()'],
  ['a.ini', 'name = a \\\n  b\n', { name: null }, 'next line'],
  ['a.yaml', 'port: 1\n', { port: 2 }, 'yaml()'],
  ['.apprc', 'port: 1\n', { port: 2 }, 'yaml()'],
  ['.npmrc', '[server.0]\n[server.1]\n', { 'server.0': null }, 'give the whole list'],
  ['.npmrc', '', { build: { jobs: 1 } }, 'would use the command'],
])('%s with %j refuses %j', (name, contents, changes, cure) =>
  expect(edited(contents, changes, name)).rejects.toThrow(cure),
);

test('indexes count the elements that the file has before the edit', async () => {
  const before = '[[server]]\nhost = "a"\n\n[[server]]\nhost = "b"\n\n[[server]]\nhost = "c"\n';
  const changes = { 'server.0': null, 'server.1': null, 'server.2.host': 'd' };
  expect(await edited(before, changes)).toBe('[[server]]\nhost = "d"\n');
});

test('a value that the file has already is left as it is written', async () => {
  const cwd = folderWith({ 'a.toml': 'idle = "60s"\n' });
  expect(await updateConfig(app, 'a.toml', { idle: 60_000, port: undefined }, { cwd })).toBe(false);
});

test("a user's format edits, and its mistakes are refused", async () => {
  const { read, write } = ini();
  const formatWith = (text) => ({ read, write, edit: () => [{ start: 7, end: 8, text }] });
  const edit = (format) => edited('port = 1\nother = 1\n', { port: 2 }, 'a', { format });
  expect(await edit(formatWith('2'))).toBe('port = 2\nother = 1\n');
  for (const text of ['3', '2\nname = a', '2\n[db]', '2\n[build]\n[default]', '"2'])
    await expect(edit(formatWith(text))).rejects.toThrow('edit by hand');
  await expect(edit({ read, write })).rejects.toThrow('no edit method');
});

test('INI keeps its style', async () => {
  expect(
    await edited(
      'name: a ; note\ntags[] = x\ntags[] = y\n',
      { name: 'b', tags: ['p', 'q r'] },
      'app.ini',
    ),
  ).toBe('name: b ; note\ntags[] = p\ntags[] = "q r"\n');
});

test("a dialect's section is where keys go", async () => {
  const options = { format: toml({ section: 'tool.app' }) };
  expect(await edited('port = 9\n', { port: 1, db: { poolSize: 2 } }, 'a.toml', options)).toBe(
    'port = 9\n\n[tool.app]\nport = 1\n\n[tool.app.db]\npool-size = 2\n',
  );
});

test('the encoding stays', async () => {
  const utf16 = (text) => Buffer.from(`\ufeff${text}`, 'utf16le').swap16();
  expect(await edited(utf16('# é\r\nport = 1'), { port: 2 })).toEqual(utf16('# é\r\nport = 2'));
  const legacy = (text) => Buffer.from(text, 'latin1');
  expect(await edited(legacy('; \x80\nname = a\n'), { name: 'é東' }, 'a.ini')).toEqual(
    legacy('; \x80\nname = "é\\u6771"\n'),
  );
});

test.each([
  ['port = 1', { port: 0, name: 5 }, ['validation', 'conversion']],
  ['port = 1', { prot: 2 }, ['extras']],
  ['port = 1', { wipe: true }, ['notConfigurable']],
  ['port = 1', { socket: 's' }, ['excludes']],
  ['port = 1', { 'server.1.host': 'a' }, ['count']],
  ['name = "a', { port: 1 }, ['syntax']],
])('%j refuses %j, and stays whole', async (contents, changes, codes) => {
  const cwd = folderWith({ 'a.toml': contents });
  await expect(updateConfig(app, 'a.toml', changes, { cwd })).rejects.toMatchObject({
    issues: codes.map((code) => ({ code })),
  });
  expect([readdirSync(cwd), readFileSync(join(cwd, 'a.toml'), 'utf8')]).toEqual([
    ['a.toml'],
    contents,
  ]);
});

describe('the file', () => {
  const modeOf = (file) => statSync(file).mode & 0o777;

  test('keeps its mode and the link to it', async () => {
    const cwd = folderWith({ 'real/a.toml': 'port = 1\n' });
    chmodSync(join(cwd, 'real/a.toml'), 0o640);
    symlinkSync('real/a.toml', join(cwd, 'link.toml'));
    await updateConfig(app, 'link.toml', { port: 2 }, { cwd });
    expect([
      lstatSync(join(cwd, 'link.toml')).isSymbolicLink(),
      modeOf(join(cwd, 'real/a.toml')),
    ]).toEqual([true, 0o640]);
    expect(readFileSync(join(cwd, 'real/a.toml'), 'utf8')).toBe('port = 2\n');
  });

  test('is created, for its owner alone if it holds a secret', async () => {
    const cwd = folderWith({ usual: '' });
    await updateConfig(app, 'new/a.toml', { db: { url: 'u' } }, { cwd });
    await updateConfig(app, 'b.toml', { port: 1 }, { cwd });
    expect([modeOf(join(cwd, 'new/a.toml')), modeOf(join(cwd, 'b.toml'))]).toEqual([
      0o600,
      modeOf(join(cwd, 'usual')),
    ]);
  });
});

describe('other writers', () => {
  const WRITER = `
    import { defineApp, option, t } from 'optlayer';
    import { updateConfig } from 'optlayer/edit';
    const app = defineApp({ options: { labels: option(t.map(t.string)) } });
    for (let n = 0; n < Number(process.argv[3]); n++) {
      await updateConfig(app, 'a.toml', { labels: { [process.argv[2] + n]: 'x' } });
      console.log(n);
    }`;
  const start = (cwd, ...args) => spawn(process.execPath, ['writer.js', ...args], { cwd });
  const keysIn = (cwd) => readFileSync(join(cwd, 'a.toml'), 'utf8').match(/^\w+ = "x"$/gm).length;

  test("do not lose each other's changes", async () => {
    const cwd = projectWith({ 'writer.js': WRITER });
    const own = Array.from({ length: 10 }, (_, n) =>
      updateConfig(app, 'a.toml', { labels: { [`own${n}`]: 'x' } }, { cwd }),
    );
    await Promise.all([
      ...own,
      ...['a', 'b', 'c'].map((name) => once(start(cwd, name, '10'), 'exit')),
    ]);
    expect(keysIn(cwd)).toBe(40);
  });

  test('leave a whole file and no obstacle when they are killed', async () => {
    const cwd = projectWith({ 'writer.js': WRITER });
    for (const name of ['a', 'b', 'c']) {
      const writer = start(cwd, name, '1e9');
      await once(writer.stdout, 'data');
      writer.kill('SIGKILL');
      await once(writer, 'exit');
      const before = keysIn(cwd);
      await updateConfig(app, 'a.toml', { labels: { [`after_${name}`]: 'x' } }, { cwd });
      expect(keysIn(cwd)).toBe(before + 1);
    }
  });
});

import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, lstatSync, readdirSync, readFileSync, statSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { command, flag, option, range, section, sectionList, t, toml } from 'optlayer';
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

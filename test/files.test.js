import { readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import {
  DefinitionError,
  fileSource,
  json,
  objectSource,
  option,
  section,
  t,
  toml,
} from 'optlayer';
import { updateConfig } from 'optlayer/edit';
import { jsonSchema, markdownReference } from 'optlayer/schema';
import { watch } from 'optlayer/watch';
import { yaml } from 'optlayer/yaml';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { folderWith } from './support/folders.js';
import { appWith, codesOf, failureOf, parse, warningsOf } from './support/parsing.js';

const int = option(t.int);
const trail = option(t.list(t.string), { merge: 'append' });
const marked = (...names) => Object.fromEntries(names.map((name) => [name, `trail = ['${name}']`]));

describe('config.files', () => {
  const mode = option(t.string, { env: 'NODE_ENV' });
  const files = ['base.toml', '{mode}.toml', ['none.toml', 'local.toml', 'other.toml']];
  const app = appWith(
    { mode, trail },
    { config: { default: 'app.toml', files }, env: { prefix: 'APP', dotenv: '.env' } },
  );
  const all = marked('app.toml', 'base.toml', 'prod.toml', 'local.toml', 'other.toml', 'x.toml');

  test('lie between the default file and those that are named', () => {
    const cwd = folderWith(all);
    const read = (argv) => parse(app, { cwd, argv }).values.trail.join(' ');
    expect(read('')).toBe('app.toml base.toml local.toml');
    expect(read('--mode prod --config x.toml')).toBe('base.toml prod.toml local.toml x.toml');
    expect(read('--mode base --config local.toml')).toBe('base.toml local.toml');
    expect(parse(app, { cwd }).explain()).toMatch(
      /none.toml \(not found\)\n {2}local.toml \(read\)$/,
    );
  });

  test('take a value from .env, and .env files one from the environment or a default', () => {
    const cwd = folderWith({ ...all, '.env': 'NODE_ENV=prod', '.env.dev': 'APP_N=1' });
    expect(parse(app, { cwd }).values.trail).toContain('prod.toml');
    const run = section({ mode: option(t.string, { default: 'dev' }) });
    const staged = appWith({ run, n: int }, { env: { prefix: 'APP', dotenv: '.env.{run.mode}' } });
    expect(parse(staged, { cwd }).values.n).toBe(1);
    expect(parse(staged, { cwd, env: { APP_RUN_MODE: 'x' } }).values.n).toBeUndefined();
  });

  test.each(['../prod', 'a\\b', '..'])('refuse the value %s, once', (value) => {
    const twice = appWith({ mode }, { config: { files: ['{mode}/a', '{mode}/b'] } });
    const { issues } = failureOf(twice, { env: { NODE_ENV: value } });
    expect(issues).toMatchObject([
      { code: 'validation', path: 'mode', origin: { name: 'NODE_ENV' } },
    ]);
  });

  test('let no value mean the home folder, the parent or standard input', () => {
    const home = folderWith(marked('a'));
    const odd = appWith(
      { mode, trail },
      { config: { files: ['{mode}/a', '.{mode}/a', '{mode}'] } },
    );
    const cwd = join(folderWith(marked('a', 'in/b')), 'in');
    for (const NODE_ENV of ['~', '-'])
      expect(parse(odd, { cwd, env: { NODE_ENV, HOME: home } }).values.trail).toBeUndefined();
    const dotted = appWith({ mode, trail }, { config: { files: ['.{mode}/a'] } });
    expect(parse(dotted, { cwd, env: { NODE_ENV: '.' } }).values.trail).toBeUndefined();
  });

  test('keep braces that name no option, and meet config.required', () => {
    const braced = appWith({ trail }, { config: { files: ['{x}.toml'], required: true } });
    expect(parse(braced, { cwd: folderWith(marked('{x}.toml')) }).values.trail).toHaveLength(1);
    expect(failureOf(braced, { cwd: folderWith() }).message).toContain('create {x}.toml');
  });

  test('warn of a file that sets the option too late', () => {
    const settings = parse(app, { cwd: folderWith({ ...all, 'base.toml': 'mode = "prod"' }) });
    expect(warningsOf(settings)).toEqual([expect.stringContaining('too late to choose prod.toml')]);
    expect(parse(app, { cwd: folderWith({ 'base.toml': 'mode = "prod"' }) }).warnings).toEqual([]);
  });

  test.each([
    [{ files: 'a.toml' }],
    [{ files: ['{token}.toml'] }],
    [{ files: ['{trail}.toml'] }],
    [{ formats: ['yaml'] }],
    [{ include: 'Trail' }],
    [{ include: true }],
  ])('%j is a mistake in the definition', (config) => {
    const token = option(t.string, { secret: true });
    expect(() => appWith({ token, trail }, { config })).toThrow(DefinitionError);
  });
});

describe('config.include', () => {
  const config = { default: 'etc/a.toml', include: 'include', formats: [yaml()], extras: 'error' };
  const app = appWith({ trail, n: int, data: option(t.path) }, { config });
  const failing = (files, own = app) => failureOf(own, { cwd: folderWith(files) });

  test('layers files below their includer, each in its own format and from its own folder', () => {
    const cwd = folderWith({
      'etc/a.toml': 'trail = "a"\ninclude = ["d/*", "none/*.toml", "z.json"]',
      'etc/d/20.yaml': 'trail: [20]\ninclude: ../y.ini\ndata: x',
      'etc/d/10.conf': 'trail = 10',
      'etc/d/.10.swp': 'trail = hidden',
      'etc/d/sub/x': '',
      'etc/y.ini': 'trail: y',
      'etc/z.json': '{"trail": ["z"]}',
    });
    const settings = parse(app, { cwd });
    expect(settings.values).toEqual({
      trail: ['10', 'y', '20', 'z', 'a'],
      data: join(cwd, 'etc/d/x'),
    });
    expect(settings.origin('data')).toMatchObject({ name: join('etc/d/20.yaml'), line: 3 });
    expect(settings.explain()).toContain(`${join('etc/y.ini')} (read)`);
  });

  test('reads a file once, and a * passes over the file that it stands in', () => {
    const cwd = folderWith({
      'etc/a.toml': 'include = "*.toml"',
      'etc/b.toml': 'include = "common"\ntrail = b',
      'etc/c.toml': 'include = "common"\ntrail = c',
      'etc/common': 'trail = common',
    });
    expect(parse(app, { cwd }).values.trail).toEqual(['b', 'common', 'c']);
  });

  test('works from other sources, and with profiles', async () => {
    const cwd = folderWith({ 'a.ini': '[DEFAULT]\ninclude = b', b: 'n = 1\n[profile.x]\nn = 2' });
    const own = appWith(
      { n: int, use: option(t.string) },
      { config: { include: 'include', profile: 'use' } },
    );
    const stream = await own.parseFromStream(Readable.from(['include = b']), { cwd, env: {} });
    expect(stream.values.n).toBe(1);
    expect(parse(own, { cwd, argv: '--use x', sources: [fileSource('a.ini')] }).values.n).toBe(2);
  });

  test('gives config.format only to files of no other kind', () => {
    const format = toml({ valueSeparator: ':' });
    const own = appWith({ trail }, { config: { default: 'a', include: 'use', format } });
    const cwd = folderWith({ a: 'use: b, c.ini', b: 'trail: b', 'c.ini': 'trail = c' });
    expect(parse(own, { cwd }).values.trail).toEqual(['b', 'c']);
  });

  test('tells a missing file and a cycle at the key, with the chain', () => {
    const missing = failing({ 'etc/a.toml': 'include = "b"', 'etc/b': 'include = [\n"c"]' });
    expect(missing.issues).toMatchObject([
      { code: 'file', origin: { name: join('etc/b'), line: 2 } },
    ]);
    expect(missing.message).toContain(`no such file (etc/a.toml includes ${join('etc/b')})`);
    const cwd = folderWith({ 'etc/a.toml': 'include = "link"' });
    symlinkSync('a.toml', join(cwd, 'etc/link'));
    expect(failureOf(app, { cwd }).message).toContain('cycle');
    for (const [line, cause] of [
      ['include = "."', 'directory'],
      ['include = "*/a"', 'last part'],
      ['include', 'needs the name'],
    ])
      expect(failing({ 'etc/a.toml': line }).message).toContain(cause);
  });

  test('limits depth, count and size', () => {
    const many = (length, text) =>
      Object.fromEntries(Array.from({ length }, (_, at) => [`etc/${at}.x`, text(at)]));
    const deep = {
      ...many(40, (at) => `include = "${at + 1}.x"`),
      'etc/a.toml': 'include = "0.x"',
    };
    const wide = { 'etc/a.toml': 'include = "*.x"' };
    const small = appWith({}, { config, limits: { bytes: 50 } });
    expect(
      [
        failing(deep),
        failing({ ...wide, ...many(1002, () => '') }),
        failing({ ...wide, ...many(3, () => '#'.repeat(20)) }, small),
      ].map(codesOf),
    ).toEqual([['limit'], ['limit'], ['limit']]);
  });

  test('is left alone by an edit, and is in the schema', async () => {
    const cwd = folderWith({ 'a.toml': 'include = "none"\nn = 1\n' });
    await updateConfig(app, 'a.toml', { n: 2 }, { cwd });
    expect(readFileSync(join(cwd, 'a.toml'), 'utf8')).toBe('include = "none"\nn = 2\n');
    expect(jsonSchema(app).properties.include.anyOf).toHaveLength(2);
    expect(markdownReference(app)).toContain('the key include names further files');
  });

  test('is followed by watch, to new matches too', async () => {
    const cwd = folderWith({ 'etc/a.toml': 'include = "d/*.toml"', 'etc/d/1.toml': 'n = 1' });
    const stop = new AbortController();
    onTestFinished(() => stop.abort());
    const input = { cwd, argv: [], env: {}, interval: 5, signal: stop.signal };
    const watcher = await watch(app, { ...input, onChange() {} });
    for (const [file, n] of [
      ['1.toml', 2],
      ['2.toml', 3],
    ]) {
      writeFileSync(join(cwd, 'etc/d', file), `n = ${n}`);
      await vi.waitUntil(() => watcher.settings.values.n === n, 10_000);
    }
    expect(watcher.settings.origin('n').name).toBe(join('etc/d/2.toml'));
  });
});

describe('json({ section })', () => {
  const format = json({ section: 'tool.app' });
  const app = appWith(
    { n: int, db: section({ n: int }) },
    { config: { default: 'p.json', format } },
  );

  test('reads, writes and edits one key of a larger file', async () => {
    const text = '{\n  "n": [null],\n  "tool": {\n    "app": {\n      "n": 1\n    }\n  }\n}\n';
    const cwd = folderWith({ 'p.json': text, 'new.json': '{\n  "name": "x"\n}\n' });
    const settings = parse(app, { cwd });
    expect([settings.values.n, settings.origin('n').line, settings.warnings]).toEqual([1, 5, []]);
    expect(JSON.parse(settings.configToStr())).toEqual({ tool: { app: { n: 1 } } });
    for (const file of ['p.json', 'new.json'])
      await updateConfig(app, file, { n: 2, db: { n: 3 } }, { cwd });
    const read = (file) => JSON.parse(readFileSync(join(cwd, file), 'utf8'));
    const tool = { app: { n: 2, db: { n: 3 } } };
    expect([read('p.json'), read('new.json')]).toEqual([
      { n: [null], tool },
      { name: 'x', tool },
    ]);
  });

  test('warns when the key is not there', () => {
    const settings = parse(app, { cwd: folderWith({ 'p.json': '{"n": 1}' }) });
    expect(warningsOf(settings)).toEqual([expect.stringContaining('has no section [tool.app]')]);
  });
});

test('a file that is both listed and included is read once, and a source chooses no file', () => {
  const options = { mode: option(t.string), tags: option(t.list(t.int), { merge: 'append' }) };
  const app = appWith(options, {
    config: { files: ['base.toml', '{mode}.toml'], include: 'include' },
  });
  const cwd = folderWith({
    'base.toml': 'tags = [1]',
    'prod.toml': 'include = "base.toml"\ntags = [2]',
  });
  expect(parse(app, { cwd, argv: '--mode prod' }).values.tags).toEqual([1, 2]);
  expect(warningsOf(parse(app, { cwd, sources: [objectSource({ mode: 'prod' })] }))).toEqual([
    expect.stringContaining('too late'),
  ]);
});

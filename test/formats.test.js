import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { fileSource, flag, option, section, t, textSource } from 'optlayer';
import { phpIni } from 'optlayer/dialects';
import { updateConfig } from 'optlayer/edit';
import { yaml } from 'optlayer/yaml';
import { describe, expect, test } from 'vitest';
import { folderWith } from './support/folders.js';
import { appWith, codesOf, failureOf, parse, warningsOf } from './support/parsing.js';

const port = option(t.int, { default: 80 });

describe('config.formats', () => {
  const app = appWith(
    { port },
    { config: { default: 'app.yml', formats: [yaml()] }, flags: { printConfig: true } },
  );

  test('chooses by extension for every source', async () => {
    const cwd = folderWith({ 'app.yml': 'port: 1', 'b.YAML': 'port: 2', 'c.toml': 'port = 3' });
    const stream = await app.parseFromStream(Readable.from(['port: 5']), { name: 's.yaml' });
    expect([
      parse(app, { cwd }).values.port,
      parse(app, { cwd, sources: [fileSource('b.YAML')] }).values.port,
      parse(app, { cwd, argv: '--config c.toml' }).values.port,
      parse(app, { sources: [textSource('port: 4', { name: 't.yaml' })] }).values.port,
      stream.values.port,
    ]).toEqual([1, 2, 3, 4, 5]);
  });

  test('comes before a built-in format, and leaves other files to config.format', () => {
    const config = { format: 'json', formats: [phpIni()] };
    const sized = appWith({ limit: option(t.size) }, { config });
    const cwd = folderWith({ 'a.ini': 'limit = 1K', 'b.toml': '{"limit": 2}' });
    expect(parse(sized, { cwd, argv: '--config a.ini' }).values.limit).toBe(1024);
    expect(parse(sized, { cwd, argv: '--config b.toml' }).values.limit).toBe(2);
  });

  test('is written for the default file, and printed by name', () => {
    const printed = (argv) => failureOf(app, { argv }).message;
    expect(parse(app, { argv: '--port 1' }).configToStr()).toBe('port: 1\n');
    expect(printed('--print-config=yml')).toBe('port: 80\n');
    expect(printed('--print-config=toml')).toBe('port = 80\n');
    expect(printed('--print-config=xml')).toContain('use toml, ini, json or yaml');
    expect(app.help()).toMatch(/json\s+or\s+yaml/);
  });
});

describe('a file with no format named', () => {
  const text = option(t.string);
  const options = {
    port,
    host: text,
    debug: flag(),
    deps: option(t.list(t.string)),
    db: section({ host: text }),
  };
  const app = appWith(options, { config: {} });

  test.each([
    ['.apprc', '{"port": 1}'],
    ['app.conf', '// note\n{\n  "port": 1,\n}'],
    ['app.ini', '{\n  "port": 1,\n  "host": "a"\n}'],
    ['app.yaml', '{"port": 1}'],
    ['app.yaml', 'port = 1\nhost = """\na: b\nc: d\n"""'],
    ['setup.cfg', 'port: 1\n[db]\nhost: a.b'],
    ['app.conf', 'port: 1'],
  ])('is read as what it plainly is: %s %j', (name, text) => {
    expect(parse(app, { name, text })).toMatchObject({ values: { port: 1 }, warnings: [] });
  });

  test.each([
    ['app.yml', 'port: 1', 'yaml()'],
    ['app.yaml', '---\ndeps:\n  - a\nhost: |\n  port = 1', 'yaml()'],
    ['app.yaml', '{port: 1}', 'yaml()'],
    ['.apprc', 'db:\n  host: "a"\ndeps: [a, b]', 'yaml()'],
    ['.apprc', '{ port: 1 }', 'key in double quotes'],
    ['app.config', '<?xml version="1.0"?>\n<port>1</port>', 'XML'],
    ['app.js', 'export default {\n  port: 1,\n};', 'program'],
    ['app.conf', 'Port 1\nHost a', "valueSeparator: ' '"],
    ['app.env', 'export PORT=1', 'env.dotenv'],
    ['a.properties', 'host="a', 'properties()'],
  ])('or is one error that names the cause: %s %j', (name, text, cause) => {
    const error = failureOf(app, { name, text });
    expect([codesOf(error), error.warnings]).toEqual([['syntax'], []]);
    expect(error.message).toContain(cause);
  });

  test.each([
    ['tox.ini', 'deps =\n    pytest>=7\n    ruff', 'configparser()'],
    ['app.ini', 'host = one\n  two three', 'continuation'],
    ['app.ini', 'deps =\n  A=1', 'continuation'],
    ['a.service', 'host=run \\\n  --port=80', 'systemd()'],
    ['app.ini', 'deps = a,\\\nb', 'backslash'],
    ['a.properties', 'db.host = a,\\\n  b', 'properties()'],
    ['app.toml', 'host = "a"\nport: 1', 'colon'],
    ['app.ini', 'host = a\nport 1', 'blank'],
    ['app.ini', 'db:\n  host: a', 'yaml()'],
    ['a.properties', 'host=a\\:b', 'properties()'],
    ['.gitconfig', '[db]\n\thost = a#b', 'gitConfig()'],
    ['php.ini', 'host = a;b', 'phpIni()'],
  ])('or warns of the line that another dialect has: %s %j', (name, text, cause) => {
    expect(warningsOf(parse(app, { name, text }))[0]).toContain(cause);
  });

  test.each([
    ['app.ini', 'host =\nport = 1\n  debug'],
    ['app.ini', 'host =\n  port = 1'],
    ['app.ini', 'host = C:\\data\\\nport = 1'],
    ['app.ini', 'host =\n[db]\n  host = a'],
    ['app.yaml', '# nothing yet\n'],
    ['php.ini', 'host = "a;b" ; note'],
    ['.gitconfig', '[db]\n\thost = a # "b"'],
  ])('stays quiet when it is sound: %s %j', (name, text) => {
    expect(parse(app, { name, text }).warnings).toEqual([]);
  });

  test("says nothing of other programs' sections in a shared file", () => {
    const shared = appWith(options, { config: { extras: 'ignore' } });
    const text = '[metadata]\nname: a\nurl: b\nneeds =\n  c\n[db]\nhost = d';
    expect(parse(shared, { name: 'setup.cfg', text })).toMatchObject({
      values: { db: { host: 'd' } },
      warnings: [],
    });
  });

  test('is edited as what it is read as, YAML too if the app has it', async () => {
    const own = appWith(options, { config: { formats: [yaml()] } });
    const files = {
      json: '{"port": 1}\n',
      yaml: 'db:\n  host: a\nport: 1\n',
      ini: 'port: 1\n[db]\n',
    };
    const cwd = folderWith(files);
    for (const [file, before] of Object.entries(files)) {
      await updateConfig(own, file, { port: 2 }, { cwd });
      expect(readFileSync(join(cwd, file), 'utf8')).toBe(before.replace('1', '2'));
    }
  });
});

describe('a Windows path in double quotes', () => {
  const app = appWith(
    { out: option(t.string) },
    { config: { formats: [yaml()] }, env: { prefix: 'APP', dotenv: true } },
  );
  const warnings = (body) =>
    [
      { name: 'a.toml', text: `out = "${body}"` },
      { name: 'a.ini', text: `out = "${body}"` },
      { name: 'a.json', text: `{"out": "${body}"}` },
      { name: 'a.yaml', text: `out: "${body}"` },
      { cwd: folderWith({ '.env': `APP_OUT="${body}"` }) },
    ].map((input) => parse(app, input).warnings.length);

  test.each([
    'C:\\new\\reports',
    '\\\\host\\reports',
    '..\\new',
    '%APPDATA%\\run',
    'C:\\\\data\\new',
    '-o C:\\new\\reports',
    'logs\\new.txt',
    'out\\release',
  ])('is a warning in every format: %s', (body) => {
    expect(warnings(body)).toEqual([1, 1, 1, 1, 1]);
  });

  test.each(['one\\ntwo', 'Plan A:\\nrun', 'a.txt\\nb.txt', 'a\\r\\nb'])('is not %s', (body) => {
    expect(warnings(body)).toEqual([0, 0, 0, 0, 0]);
  });
});

test('a stray byte in UTF-8 is found by its line', () => {
  const text = Buffer.concat([Buffer.from('a = "äöü"\n# '), Buffer.from([0xe9])]);
  expect(warningsOf(parse(appWith({ a: option(t.string) }), { text }))).toEqual([
    expect.stringContaining('stray byte on line 2'),
  ]);
});

import { flag, ini, json, npmIni, option, section, sectionList, t, toml } from 'optlayer';
import { describe, expect, test } from 'vitest';
import { folderWith } from './support/folders.js';
import { appWith, codesOf, failureOf, parse, warningsOf } from './support/parsing.js';

const options = {
  name: option(t.string),
  on: flag(),
  tags: option(t.list(t.string)),
  remote: option(t.map(t.map(t.string))),
  db: section({ port: option(t.int) }),
};
const app = appWith(options, { config: { default: 'app.toml' } });

describe('a file saved another way gives the same result', () => {
  const text = 'name = "Café €"\non = true\n[db]\nport = 1\n';
  const utf16 = (contents) => Buffer.from(contents, 'utf16le');
  test.each([
    ['BOM', `\ufeff${text}`],
    ['CRLF', text.replaceAll('\n', '\r\n')],
    ['CR', text.replaceAll('\n', '\r')],
    ['tabs and no final newline', text.replaceAll(' = ', '\t=\t').trimEnd()],
    ['other letter case', text.replace(/name|on|true|db/g, (word) => word.toUpperCase())],
    ['UTF-16 LE', utf16(text)],
    ['UTF-16 BE with a BOM', utf16(`\ufeff${text}`).swap16()],
    ['Windows-1252', Buffer.from(text.replace('€', '\x80'), 'latin1')],
  ])('%s', (way, contents) => {
    const settings = parse(app, { cwd: folderWith({ 'app.toml': contents }) });
    expect(settings.values).toEqual({ name: 'Café €', on: true, db: { port: 1 } });
    expect(settings.origin('db.port').line).toBe(4);
    expect(settings.warnings.map(({ code }) => code)).toEqual(
      way === 'Windows-1252' ? ['encoding'] : [],
    );
  });
});

test('a directory or a binary file is a clear error', () => {
  const cwd = folderWith({
    'app.toml/x': '',
    'a.bin': Buffer.from([0x89, 0x50, 0x4e, 0x47, 0, 0, 0, 13, 1, 2, 0xff]),
  });
  expect(failureOf(app, { cwd }).message).toContain('it is a directory');
  expect(failureOf(app, { cwd, argv: '--config a.bin' }).message).toContain('binary');
});

test('the INI that people bring', () => {
  const text =
    'name: C:\\new\ntags[] = a b\ntags[] = c\n[remote "origin"]\n\turl = git@host:x.git ; note\n\tempty =\n';
  expect(parse(app, { text, format: ini() }).values).toMatchObject({
    name: 'C:\\new',
    tags: ['a b', 'c'],
    remote: { origin: { url: 'git@host:x.git', empty: '' } },
  });
});

test('JSON has positions, and null is unset', () => {
  const settings = parse(app, {
    text: '{\n  "name": null,\n  "db": { "port": 1 }\n}',
    name: 'a.json',
  });
  expect([settings.values.name, settings.origin('db.port')]).toEqual([
    undefined,
    { source: 'text', name: 'a.json', line: 3, column: 19 },
  ]);
  expect(codesOf(failureOf(app, { text: '{ "name": x }', format: json() }))).toEqual(['syntax']);
});

test.each([
  ['a.toml', '```toml\non = true\n```\n', 'a.toml:1:3  this line is a Markdown code fence'],
  ['a.ini', '```\non = true\n```\n', 'this line is a Markdown code fence'],
  ['a.json', '```json\n{}\n```\n', 'a.json:1:1  this line is a Markdown code fence'],
  ['a.json', '{} # note', 'a comment in JSON starts with //'],
  ['a.json', '\n', 'the file is empty: write {}'],
  ['a.json', '{ "db": { "port": 80.0 } }', '80.0 is not an integer: remove the decimal point'],
])('%s holding %j is refused with its cause', (name, text, cause) => {
  expect(failureOf(app, { text, name }).message).toContain(cause);
});

test('npmIni reads and writes as npm does', () => {
  const settings = parse(app, { text: 'name=a#b\ntags[]=x\non\n[db]\nport=1', format: npmIni() });
  expect(settings.values).toMatchObject({ name: 'a', tags: ['x'], on: true, db: { port: 1 } });
  expect(settings.origin('db.port').line).toBe(5);
  expect(settings.configToStr({ format: npmIni() })).toBe(
    'name=a\non=true\ntags[]=x\n\n[db]\nport=1\n',
  );
});

test('strict takes valid TOML in UTF-8 only', () => {
  const format = toml({ strict: true });
  for (const text of [
    'name = word',
    'name = "a"\nname = "a"',
    'x = 2023-02-30',
    Buffer.from('name = "\xe9"', 'latin1'),
  ]) {
    expect(codesOf(failureOf(app, { text, format }))[0]).toBe('syntax');
  }
});

test('what a dialect or config.max cuts off is a warning', () => {
  expect(
    warningsOf(
      parse(app, { text: 'db.port = 1\nremote.a.b = "x"', format: toml({ maxLayers: 1 }) }),
    ),
  ).toEqual([expect.stringContaining('remote.a.b')]);
  expect(warningsOf(parse(app, { text: '[a]', format: toml({ section: 'b' }) }))).toEqual([
    expect.stringContaining('no section [b]'),
  ]);
  const single = appWith(options, { config: { max: 1 } });
  const cwd = folderWith({ 'b.toml': '' });
  expect(warningsOf(parse(single, { cwd, argv: '--config a.toml --config b.toml' }))).toEqual([
    expect.stringContaining('not read: a.toml'),
  ]);
});

test('an inner table goes to the last element, even after other tables', () => {
  const nested = appWith({ a: sectionList({ b: section({ c: option(t.int) }) }), db: section({}) });
  expect(parse(nested, { text: '[[a]]\n[[a]]\n[db]\n[a.b]\nc = 1' }).values.a).toEqual([
    { b: {} },
    { b: { c: 1 } },
  ]);
});

describe('limits', () => {
  test.each([
    ['arrays', `tags = ${'['.repeat(100_000)}`],
    ['tables', `x = ${'{ a = '.repeat(100_000)}`],
    ['keys', `${'a.'.repeat(100_000)}b = 1`],
    ['headers', `[${'a.'.repeat(100_000)}b]`],
  ])('deep %s', (_, text) => expect(codesOf(failureOf(app, { text }))).toEqual(['limit']));

  test('the app can change them', () => {
    const tight = appWith(options, { limits: { bytes: 10, arguments: 1 } });
    expect(codesOf(failureOf(tight, { text: 'name = "ééé"', argv: '--on --on' }))).toEqual([
      'limit',
      'limit',
    ]);
  });
});

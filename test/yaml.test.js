import { option, section, sectionList, t } from 'optlayer';
import { yaml } from 'optlayer/yaml';
import { describe, expect, test } from 'vitest';
import { folderWith } from './support/folders.js';
import { itemsToData } from './support/items.js';
import { appWith, codesOf, failureOf, parse, valueOf, warningsOf } from './support/parsing.js';

const format = yaml();
const file = (text) => ({ text, format, name: 'app.yaml' });
const dataOf = (text, context) => itemsToData(format.read(text, 'app.yaml', context));
const anything = appWith({}, { config: { extras: 'ignore' } });

test('it is for .yaml and .yml', () => expect(format.extensions).toEqual(['.yaml', '.yml']));

describe('reading', () => {
  test.each([
    ['1.10', t.string, '1.10'],
    ['no', t.string, 'no'],
    ['007', t.string, '007'],
    ['"null"', t.string, 'null'],
    ['!!str ~', t.string, '~'],
    ['>-\n  a\n  b', t.string, 'a b'],
    ['/srv/My Files', t.list(t.string), ['/srv/My Files']],
    ['a b, "c, d",', t.list(t.string), ['a b', 'c, d']],
    ['a=b c', t.map(t.string), { a: 'b c' }],
    ['[::1]', t.string, '[::1]'],
    ['[2001:db8::1]', t.string, '[2001:db8::1]'],
    ['[::]', t.string, '[::]'],
    ['[fe80::]', t.string, '[fe80::]'],
    ['[a]', t.list(t.string), ['a']],
    ['[1]', t.int, 1],
    ['no', t.bool, false],
    ['0o17', t.int, 15],
    ['-.INF', t.float, -Infinity],
    ['.nan', t.float, NaN],
    ['2024-02-29', t.date, new Date('2024-02-29')],
    ['!!binary AP8=', t.bytes, new Uint8Array([0, 255])],
    ['~', t.nullable(t.int), null],
    ['"null"', t.nullable(t.string), 'null'],
    [
      '[.5, 1., 010, 0x1F, -.inf, True, ~, { a: }]',
      t.json,
      [0.5, 1, 10, 31, -Infinity, true, null, { a: null }],
    ],
    [
      '[inf, nan, 1_000, 0b1, no, "1", !!str 1]',
      t.json,
      ['inf', 'nan', '1_000', '0b1', 'no', '1', '1'],
    ],
    ['[a b, c]', t.list(t.string), ['a b', 'c']],
    ['a, b', t.list(t.string), ['a', 'b']],
    ['"a, b"', t.list(t.string), ['a, b']],
    ['{ __proto__: 1, "<<": 2 }', t.map(t.int), JSON.parse('{ "__proto__": 1, "<<": 2 }')],
  ])('%j', (text, type, expected) => {
    expect(valueOf(option(type), file(`value: ${text}\n`))).toEqual(expected);
  });

  test.each(['', '~', 'null', 'NULL', '!!null'])(
    '%j sets nothing, or is null on request',
    (word) => {
      const text = `value: ${word}\n`;
      expect(valueOf(option(t.int, { default: 1 }), file(text))).toBe(1);
      expect(format.read(text, 'app.yaml', { takesNull: true })).toMatchObject([{ isNull: true }]);
    },
  );

  test.each(['', '# note\n', '---\n', '\ufeff%YAML 1.2\r\n---\r\n...\r\n'])('%j is empty', (text) =>
    expect(dataOf(text)).toEqual({}),
  );

  test('own keys win over merged ones, and an earlier mapping over a later', () => {
    const { c } = dataOf('a: &a {x: 1, y: 1}\nb: &b {y: 2, z: 2}\nc:\n  x: 3\n  <<: [*a, *b]\n');
    expect(c).toEqual({ x: '3', y: '1', z: '2' });
  });

  test('a value has the position of its text, a merged one at its anchor', () => {
    const members = { host: option(t.string), port: option(t.int) };
    const app = appWith({ base: section(members), db: section(members) });
    const settings = parse(
      app,
      file('base: &b\r\n  host: &h a\r\ndb:\r\n  <<: *b\r\n  port:  2\r\n'),
    );
    expect(settings.origin('db.host')).toMatchObject({ line: 2, column: 12 });
    expect(settings.origin('db.port')).toMatchObject({ line: 5, column: 10 });
  });

  test('single-quoted text is not expanded, through an alias either', () => {
    const options = { a: option(t.string), b: option(t.string), c: option(t.list(t.string)) };
    const app = appWith(options, { config: { default: 'app.yaml', format, expand: true } });
    const cwd = folderWith({ 'app.yaml': `a: &a '\${X}'\nb: *a\nc: [*a, "\${X}"]\n` });
    const { values } = parse(app, { cwd, env: { X: 'y: z' } });
    expect(values).toEqual({ a: '${X}', b: '${X}', c: ['${X}', 'y: z'] });
  });

  test('a bad element is pointed at', () => {
    const app = appWith({ ports: option(t.list(t.int)) });
    const { issues } = failureOf(app, file('ports:\n  - 1\n  - x\n'));
    expect(issues).toMatchObject([{ code: 'conversion', origin: { line: 3, column: 5 } }]);
  });

  test.each([
    ['value: #fff\n', /# starts a comment/],
    ['value: &hunter2\n', /& starts an anchor/],
    ['{ value: a,b }\n', /key without a value.*comma/],
    ['{ value:a }\n', /key without a value.*space/],
    ['value: “a”\n', /typographic quotes/],
  ])('%j gives a warning', (text, message) => {
    const settings = parse(appWith({ value: option(t.string) }), file(text));
    expect(warningsOf(settings)).toEqual([expect.stringMatching(message)]);
  });
});

describe('a mistake is named, and its text is not quoted', () => {
  test.each([
    ['a: "hunter2\nb: 1\n', /quote is not closed/],
    ['a: [hunter2\n', /list is not closed/],
    ['a: *hunter2\n', /no anchor above/],
    ['a: !hunter2 x\n', /cannot hold a value with this tag/],
    ['a: @hunter2\n', /cannot start with this character/],
    ['a: |hunter2\n', /starts on the next line/],
    ['a: "\\hunter2"\n', /backslash/],
    ['a: x: hunter2\n', /second key/],
    ['a: [hunter2]: 80\n', /text follows the end of a value/],
    ['a:\n\tb: hunter2\n', /replace the tab/],
    ['a: {{ hunter2 }}\n', /cannot hold a key that is a list, a mapping/],
    ['a: &hunter2 [*hunter2]\n', /contains itself/],
    ['a: [hunter2, ~]\n', /cannot hold null in this list/],
    ['hunter2: 1\nhunter2: 2\n', /duplicate key.*line 1/],
    ['a: 1\n---\na: hunter2\n', /several documents/],
    ['- hunter2\n', /a list at its top/],
    ['a = hunter2\n', /looks like TOML or INI/],
    ['<<: hunter2\n', /<< takes a mapping/],
    ['%hunter2\n', /---/],
  ])('%j', (text, message) => {
    const error = failureOf(appWith({ a: option(t.string, { secret: true }) }), file(text));
    expect(error.issues).toMatchObject([{ message: expect.stringMatching(message) }]);
    expect(error.issues[0].origin.line).toBeGreaterThan(0);
    expect(error.message).not.toContain('hunter2');
  });
});

describe('limits', () => {
  const doubling = (line) =>
    `a0: &a0 {x: 1}\n${Array.from({ length: 60 }, (_, n) => `a${n + 1}: &a${n + 1} ${line(`*a${n}`)}\n`).join('')}`;

  test.each([
    ['aliases that double', doubling((alias) => `[${alias}, ${alias}]`), /100,000 values/],
    [
      'merges that double',
      doubling((alias) => `{l: {<<: ${alias}}, r: {<<: ${alias}}}`),
      /100,000 values/,
    ],
    ['aliases of long text', `a: &a ${'x'.repeat(1e5)}\nb: [${'*a,'.repeat(100)}]`, /characters/],
    ['brackets', `a: ${'['.repeat(1e5)}`, /256 levels/],
    ['dashes', `a:\n${'- '.repeat(1e5)}`, /256 levels/],
    ['depth by aliases', doubling((alias) => `[[[[[${alias}]]]]]`), /256 levels/],
    ['tokens', '\n'.repeat(1e6), /tokens at most/],
    ['characters', `a: ${'x'.repeat(5e6)}`, /characters at most/],
  ])('%s', (_, text, message) => {
    const error = failureOf(anything, file(text));
    expect(codesOf(error)).toEqual(['limit']);
    expect(error.message).toMatch(message);
  });

  test('256 levels are read', () => {
    const nested = (depth) => `a: ${'['.repeat(depth)}x${']'.repeat(depth)}`;
    expect(dataOf(nested(256)).a.flat(Infinity)).toEqual(['x']);
    expect(() => dataOf(nested(257))).toThrow(/256 levels/);
  });
});

test('descriptions are written as comments, and unset options are commented out', () => {
  const app = appWith({
    country: option(t.string, { default: 'no', description: 'Where\nadmin: true' }),
    motd: option(t.string, { default: 'a\nb\n' }),
    db: section({ ratio: option(t.float, { default: 1 }), url: option(t.string) }),
    peers: sectionList({ tags: option(t.list(t.string)), tls: section({ key: option(t.path) }) }),
  });
  const settings = parse(app, file('peers:\n- tags: [a b, "1"]\n- {}\n'));
  const written = settings.configToStr({ format, defaults: true, descriptions: true });
  expect(written).toMatchInlineSnapshot(`
    "# Where
    # admin: true
    country: "no"

    motd: |
      a
      b

    db:
      ratio: 1.0
      # url:

    peers:
      - tags: [a b, "1"]
        tls:
          # key:
      -
        # tags:
        tls:
          # key:
    "
  `);
  expect(parse(app, file(written)).values).toEqual(settings.values);
});

test('a dotted key is told to nest', () => {
  const app = appWith({ db: section({ host: option(t.string) }) });
  expect(warningsOf(parse(app, file('db.host: h')))).toEqual([
    expect.stringContaining('nest what follows it under db'),
  ]);
});

import { command, flag, option, section, sectionList, sectionMap, t } from 'optlayer';
import { configparser, gitConfig, phpIni, properties, systemd } from 'optlayer/dialects';
import { describe, expect, test } from 'vitest';
import { appWith, codesOf, failureOf, parse, warningsOf } from './support/parsing.js';
import { z } from 'zod';
import { folderWith } from './support/folders.js';
import { editWith } from './support/splices.js';

const FORMATS = { configparser, gitConfig, systemd, phpIni, properties };
const inSection = (options, settings) => appWith({ s: section(options) }, settings);
const list = option(t.list(t.string));
const string = option(t.string);

function quietly(app, format, text) {
  const settings = parse(app, { text, format: format() });
  expect(warningsOf(settings)).toEqual([]);
  return settings.values;
}

describe('reading', () => {
  test.each([
    [configparser, '[s]\nv =\n  a, b\n\n  # c\n  d\n', ['a, b', 'd']],
    [configparser, '[s]\nv = a b, c,\n', ['a b', 'c']],
    [configparser, '[s]\nv = a,\n  b,\n  c\n', ['a', 'b', 'c']],
    [configparser, '[s]\nv =\n  a, b,\n  # x\n  c\n  d,\n', ['a', 'b', 'c', 'd']],
    [configparser, '[s]\nv = a\n  , b\n', ['a', 'b']],
    [gitConfig, '[s]\nv = a, b\n[t]\n[S]\nV = c\n', ['a, b', 'c']],
    [gitConfig, '[s]\nv =\nv = a\n', ['', 'a']],
    [gitConfig, '[s]\nv =\n', []],
    [systemd, '[S]\nV=a\nV=\nV=b c\nV=d\n', ['b c', 'd']],
    [systemd, '[S]\nV=a\nV=\n', []],
    [phpIni, '[s]\nv = x\nv[] = a, b\nv[] = c\n', ['a, b', 'c']],
    [phpIni, 's.v[] = x\ns.v = a,b\n', ['a', 'b']],
    [properties, 's.v=x\ns.v=a, \\\n  b\n', ['a', 'b']],
  ])('a list: %# %o %j', (format, text, v) => {
    const app = inSection({ v: list }, { config: { extras: 'ignore' } });
    expect(quietly(app, format, text)).toEqual({ s: { v } });
  });

  test.each([
    [gitConfig, '-1', t.bool, true],
    [gitConfig, '', t.bool, false],
    [gitConfig, '0k', t.bool, false],
    [gitConfig, '010k', t.size, 8192],
    [gitConfig, '0x10k', t.size, 16384],
    [gitConfig, '1k', t.int, 1024],
    [gitConfig, '0660', t.int, 0o660],
    [gitConfig, '-2G', t.bigint, -(2n ** 31n)],
    [gitConfig, '1k', t.string, '1k'],
    [phpIni, '', t.bool, false],
    [phpIni, 'none', t.bool, false],
    [phpIni, 'NULL', t.bool, false],
    [phpIni, '-1', t.bool, true],
    [phpIni, '010k', t.size, 8192],
    [phpIni, '4K', t.int, 4096],
    [phpIni, 'null', t.nullable(t.string), null],
    [phpIni, '"none"', t.string, 'none'],
    [phpIni, 'Off', t.string, 'Off'],
    [phpIni, '"a=b!"', t.string, 'a=b!'],
    [phpIni, `'a\\"b'`, t.string, 'a\\"b'],
    [phpIni, '"C:\\dir\\"', t.string, 'C:\\dir\\'],
    [phpIni, '(E_ALL | 8) & ~E_NOTICE', t.string, '(E_ALL | 8) & ~E_NOTICE'],
  ])("the owner's words: %# %o %j", (format, text, type, v) => {
    expect(quietly(inSection({ v: option(type) }), format, `[s]\nv = ${text}\n`).s.v).toBe(v);
  });

  test("a flag and its opposite take the owner's booleans", () => {
    const app = inSection({ a: flag({ default: true }), b: flag({ alias: '!--plain' }) });
    expect(quietly(app, gitConfig, '[s]\na =\nplain = -1\n').s).toEqual({ a: false, b: false });
  });

  test.each([
    ['"a\\"b"', 'a\\"b', /drops a backslash/],
    ['"a\\\\b"', 'a\\\\b', /drops a backslash/],
    ['"a" "b"', 'a" "b', /joins the pieces/],
    ["it's", "it's", /joins the pieces/],
    ['null', 'null', /is empty to/],
    ['None', 'None', /is empty to/],
    ['a=b', 'a=b', /refuses or computes/],
    ['a!', 'a!', /refuses or computes/],
    ['turn on', 'turn on', /refuses a word/],
  ])("PHP's %s stands, with a warning of its normal scanner", (text, v, cause) => {
    const settings = parse(appWith({ v: string }), { text: `v = ${text}\n`, format: phpIni() });
    expect(settings.values).toEqual({ v });
    expect(warningsOf(settings)).toEqual([expect.stringMatching(cause)]);
  });

  test('the keys that name units and extensions are lists to their owners', () => {
    const units = appWith({ unit: section({ after: list }) });
    expect(quietly(units, systemd, '[Unit]\nAfter=a b\nAfter=c\n').unit.after).toEqual([...'abc']);
    const text = 'extension=gd\nextension=intl\n';
    expect(quietly(appWith({ extension: list }), phpIni, text).extension).toEqual(['gd', 'intl']);
  });

  test.each([gitConfig, systemd, phpIni])(
    '%o counts by 1024, and the last value wins',
    (format) => {
      const app = inSection({ v: option(t.size) });
      expect(quietly(app, format, '[s]\nv=1\nv=2M\n').s.v).toBe(2 * 2 ** 20);
    },
  );

  test('[DEFAULT] serves the sections that have such an option, from anywhere in the file', () => {
    const retries = option(t.int);
    const app = appWith({
      a: section({ retries }),
      b: section({ retries }),
      c: section({ string }),
    });
    const text = '[a]\n[b]\nretries = 5\n[c]\n[DEFAULT]\nretries = 3\nretires = 1\n';
    const settings = parse(app, { text, format: configparser() });
    expect(settings.values).toEqual({ a: { retries: 3 }, b: { retries: 5 }, c: {} });
    expect(settings.origin('a.retries')).toMatchObject({ line: 6, column: 11 });
    expect(warningsOf(settings)).toEqual([expect.stringContaining('retires')]);
  });

  test('a list of one record does not clear that of another', () => {
    const app = appWith({ route: sectionList({ via: list }) });
    const text = '[Route]\nVia=a\n[Route]\nVia=\nVia=b\n';
    expect(quietly(app, systemd, text).route).toEqual([{ via: ['a'] }, { via: ['b'] }]);
  });

  test.each([
    [configparser, '\ufeff[s]\r\n# x\r\n  v :  x\r\n', 3, 8],
    [gitConfig, '[s] v = "x"\n', 1, 9],
    [systemd, '[S]\nV=\\\n# x\n  x\n', 4, 3],
    [phpIni, '\n\ns.v = "x" ; y\n', 3, 7],
    [properties, 's.\\\n  v \\\n  x\n', 3, 3],
  ])('%o points at the value', (format, text, line, column) => {
    const { issues } = failureOf(inSection({ v: option(t.int) }), { text, format: format() });
    expect(issues).toMatchObject([{ code: 'conversion', origin: { line, column } }]);
  });

  test('quotes around a number are named as the cause where they are text', () => {
    const app = appWith({ v: option(t.int) });
    expect(failureOf(app, { text: 'v="1"', format: properties() }).message).toMatch(/quotes/);
  });

  test('an error points at the element of a PHP array', () => {
    const app = appWith({ v: option(t.list(t.int)) });
    const { issues } = failureOf(app, { text: 'v[] = 1\n\nv[] = x\n', format: phpIni() });
    expect(issues).toMatchObject([{ origin: { line: 3, column: 7 } }]);
  });

  test.each([
    [configparser, 'v = hunter2\n', 'syntax', 1, /\[DEFAULT\]/],
    [configparser, '[s]\nhunter2\n', 'syntax', 2, /no = or :/],
    [configparser, '[s]\nv = 1\nV = hunter2\n', 'count', 3, /keep one/],
    [configparser, '[s]\n[s]\n', 'count', 2, /together/],
    [gitConfig, '[s]\nv = "hunter2\n', 'syntax', 2, /not closed/],
    [gitConfig, '[s]\nv = C:\\hunter2\n', 'syntax', 2, /backslash/],
    [gitConfig, '[s]\nv_w = hunter2\n', 'syntax', 2, /dashes/],
    [systemd, '[S] # hunter2\n', 'syntax', 1, /header/],
    [phpIni, '\nv = "hunter2\n', 'syntax', 2, /not closed/],
    [phpIni, '[s\n', 'syntax', 1, /not closed/],
    [properties, 'v=a\\\n C:\\users\\hunter2\n', 'syntax', 2, /backslash/],
    [properties, 'v=\0hunter2', 'syntax', 1, /NUL/],
  ])('%o refuses %j', (format, text, code, line, cure) => {
    const error = failureOf(inSection({ v: string }), { text, format: format() });
    expect(error.issues).toMatchObject([{ code, origin: { line } }]);
    expect(error.issues[0].message).toMatch(cure);
    expect(error.issues[0].message).not.toContain('hunter2');
  });

  test.each([
    [systemd, 'V=1\n[S]\n', /no section/],
    [systemd, '[S]\n  --port 80\n', /backslash/],
    [phpIni, '[s]\nv\n', /ignored/],
    [phpIni, '[s]\nv = 1\n[s]\n', /drops the first/],
    [phpIni, '[s]\nv =\xa0x\n', /no-break/],
    [configparser, '[s]\nv := a\n', /first sign/],
    [gitConfig, '[s]\nv = “a”\n', /typographic/],
    [configparser, '[s] v = 1\n', /after a header/],
  ])('%o warns of what its owner skips in %j', (format, text, cause) => {
    const settings = parse(inSection({ v: string }), { text, format: format() });
    expect(warningsOf(settings)).toEqual([expect.stringMatching(cause)]);
  });

  test.each([
    ['depth', properties, 'a.b.c.d=1'],
    ['depth of headers', configparser, '[a.b.c]'],
    ['number of keys', gitConfig, 'a\n'.repeat(300_001)],
    [
      'number of inherited keys',
      configparser,
      [
        '[DEFAULT]',
        ...['k#=1', '[s#]'].flatMap((line) =>
          Array.from({ length: 600 }, (_, n) => line.replace('#', n)),
        ),
      ].join('\n'),
    ],
    ['number of elements', properties, `list=${'a,'.repeat(1_000_001)}`],
  ])('the %s is limited', (_, format, text) => {
    const app = appWith({ list }, { limits: { depth: 2 } });
    expect(codesOf(failureOf(app, { text, format: format() }))).toEqual(['limit']);
  });
});

describe('writing', () => {
  const optionsWith = (values = {}) => ({
    logLevel: option(t.string, { default: values.logLevel, description: 'How much\n[to] say' }),
    service: section({
      memoryMax: option(t.size, { default: values.service?.memoryMax }),
      cpuWeight: option(t.float, { default: values.service?.cpuWeight }),
      point: option(t.tuple(t.int, t.int), { default: values.service?.point }),
      hosts: option(t.list(t.string), { default: values.service?.hosts }),
      none: option(t.list(t.string), { default: values.service?.none }),
      environment: option(t.map(t.string), { default: values.service?.environment }),
      fast: flag({ default: values.service?.fast }),
    }),
    peer: sectionList({ host: string }, { default: values.peer }),
  });
  const values = {
    logLevel: 'a #1; b',
    service: {
      memoryMax: 2 ** 28,
      cpuWeight: 0.5,
      point: [1, 2],
      hosts: ['a b', 'c'],
      none: [],
      environment: { 'my-key': 'x' },
      fast: true,
    },
    peer: [{ host: 'p' }, { host: 'q' }],
  };

  test.each(Object.entries(FORMATS))('%s reads back what it writes', async (name, format) => {
    const text = appWith(optionsWith(values)).configToStr({ format: format(), descriptions: true });
    expect(quietly(appWith(optionsWith()), format, text)).toEqual(values);
    await expect(text).toMatchFileSnapshot(`snapshots/starter-${name}.txt`);
  });

  test.each(Object.values(FORMATS))('%o writes a section list that was emptied', (format) => {
    const app = appWith({ peer: sectionList({ host: string }, { default: [{ host: 'p' }] }) });
    const text = parse(app, { text: 'peer = []' }).configToStr({ format: format() });
    expect(quietly(app, format, text)).toEqual({ peer: [] });
  });

  test.each(Object.values(FORMATS))('%o writes an empty map, and a map of maps', (format) => {
    const maps = { level: 1, labels: {}, remote: { 'my-fork': { url: 'x' } } };
    const types = { level: t.int, labels: t.map(t.string), remote: t.map(t.map(t.string)) };
    const appOf = (defaults, ...keys) =>
      appWith(
        Object.fromEntries(
          keys.map((key) => [key, option(types[key], { default: defaults[key] })]),
        ),
      );
    for (const keys of [['level', 'labels'], ['remote']]) {
      const text = appOf(maps, ...keys).configToStr({ format: format() });
      expect(Object.values(quietly(appOf({}, ...keys), format, text))).toEqual(
        keys.map((key) => maps[key]),
      );
    }
  });

  const shapes = appWith({
    entryPoints: sectionMap({
      maxAge: option(t.nullable(t.int)),
      note: option(t.nullable(t.string)),
    }),
    tls: section({ string }, { optional: true }),
    s: section({ data: option(t.json) }),
  });
  const rewritten = (format, text) => {
    const settings = parse(shapes, { text });
    expect(quietly(shapes, format, settings.configToStr({ format: format() }))).toEqual(
      settings.values,
    );
  };

  test.each(Object.values(FORMATS))('%o writes named records, null and free-form data', (format) =>
    rewritten(format, '[entry-points.my-web]\nmax-age = {}\n[s.data]\nmy-key = 1'),
  );

  test.each([
    ['[entry-points.a]\nnote = "null"', [gitConfig, phpIni], /no quotes/],
    ['[s.data]\na = "80"', [gitConfig, phpIni], /no quotes/],
    ['[tls]', [configparser, gitConfig, systemd, phpIni], /needs a key/],
  ])('%j is written where the syntax can say it, and refused elsewhere', (text, able, reason) => {
    for (const format of Object.values(FORMATS)) {
      if (able.includes(format)) rewritten(format, text);
      else expect(() => rewritten(format, text)).toThrow(reason);
    }
  });

  test.each([gitConfig, systemd, phpIni])('%o writes the header of a used command', (format) => {
    const go = command({ configurable: true, options: { to: string } });
    const app = appWith({}, { commands: { go } });
    const text = parse(app, { argv: ['go', '--to', 'x'] }).configToStr({ format: format() });
    expect(parse(app, { text, format: format() }).command).toMatchObject({ values: { to: 'x' } });
  });

  const withDefault = (type, value) => inSection({ v: option(type, { default: value }) });
  test.each([
    [configparser, withDefault(t.string, ' hunter2'), /s\.v .*white space/],
    [configparser, withDefault(t.string, 'a\n# hunter2'), /comment/],
    [configparser, withDefault(t.map(t.string), { Key: 'hunter2' }), /lower case/],
    [
      configparser,
      appWith({ v: option(t.int, { default: 1 }), s: section({ v: string }) }),
      /inherit/,
    ],
    [gitConfig, withDefault(t.map(t.string), { a_b: 'hunter2' }), /dashes/],
    [gitConfig, withDefault(t.list(t.list(t.string)), [['hunter2']]), /lists/],
    [systemd, withDefault(t.string, 'hunter2\n[Service]'), /line break/],
    [systemd, withDefault(t.list(t.string), ['hunter2', '']), /clear/],
    [phpIni, withDefault(t.string, `"hunter2'`), /both/],
    [properties, withDefault(t.list(t.string), ['hunter2,']), /comma/],
    [properties, withDefault(t.map(t.string), { 'a.b': 'hunter2' }), /dot/],
  ])('%o refuses what it cannot say: %#', (format, app, reason) => {
    const write = () => app.configToStr({ format: format() });
    expect(write).toThrow(reason);
    expect(write).not.toThrow('hunter2');
  });
});

test.each([
  ['v = a,\n  b,\n  c\n', 'v = a,\n  c,\n  d\n'],
  ['v =\n  a, b,\n  # why\n  c,\n', 'v =\n  a,\n  # why\n  c,\n  d,\n'],
])('an edit keeps the commas of the configparser lines %j', (before, after) => {
  const edited = editWith(configparser(), `[s]\n${before}`, (items) => [
    {
      kind: 'replace',
      items: [items.findIndex(({ name }) => name === 'v')],
      entry: { name: 'v', value: ['a', 'c', 'd'] },
    },
  ]);
  expect(edited).toBe(`[s]\n${after}`);
});

test('configparser cannot say an element that ends with a comma', () => {
  const app = inSection({ v: option(t.list(t.string), { default: ['a,', 'b'] }) });
  expect(() => app.configToStr({ format: configparser() })).toThrow(/comma/);
});

test.each(['log.out = a\nlog.out.layout = b', 'log.out.layout = b\nlog.out = a'])(
  'a key that starts another is not lost in free-form data: %j',
  (text) => {
    expect(
      codesOf(failureOf(appWith({ log: option(t.json) }), { text, format: properties() })),
    ).toEqual(['count']);
  },
);

test("what configparser's sections inherit yields to their own keys, under a profile too", () => {
  const db = section({ timeout: option(t.int), skipDirs: list, host: string });
  const app = appWith({ stage: string, db }, { config: { profile: 'stage' } });
  const text =
    '[DEFAULT]\ntimeout=5\nskip_dirs=x\n[db]\ntimeout=60\nskip-dirs=y\n[profile.prod.db]\nhost=h\n';
  const { values } = parse(app, { text, format: configparser(), argv: '--stage prod' });
  expect(values.db).toEqual({ timeout: 60, skipDirs: ['y'], host: 'h' });
});

test('a section that only a profile has inherits too', () => {
  const options = { stage: string, host: sectionMap({ port: option(t.int), user: string }) };
  const app = appWith(options, { config: { profile: 'stage' } });
  const text = '[DEFAULT]\nport=2222\n[profile.prod.host.b]\nuser=b\n';
  const { values } = parse(app, { text, format: configparser(), argv: '--stage prod' });
  expect(values.host).toEqual({ b: { port: 2222, user: 'b' } });
});

test('a list is not written by index where its default would show through', () => {
  const app = appWith({
    peer: sectionList({ host: string }, { default: [{ host: 'a' }, { host: 'b' }] }),
  });
  const written = (text) => parse(app, { text }).configToStr({ format: properties() });
  expect(() => written('peer = [{ host = "z" }]')).toThrow('not replace them');
  expect(written('peer.0.host = "z"')).toBe('peer.0.host=z\npeer.1.host=b\n');
});

test.each([configparser, gitConfig, systemd, properties])(
  "%o keeps a schema's list, and refuses an array in free-form data",
  (format) => {
    const app = inSection({ hosts: option(t.schema(z.array(z.string()))), data: option(t.json) });
    const written = (text) => parse(app, { text }).configToStr({ format: format() });
    expect(quietly(app, format, written('s.hosts = ["a", "b"]')).s.hosts).toEqual(['a', 'b']);
    expect(() => written('s.data.list = ["a", "b"]')).toThrow('no brackets');
  },
);

test('a map inherits no include key, and is not written with a secret that it inherits', () => {
  const app = appWith(
    { password: option(t.string, { secret: true }), labels: option(t.map(t.string)) },
    { config: { default: 'a.cfg', format: configparser(), include: 'include' } },
  );
  const read = (line) =>
    parse(app, {
      cwd: folderWith({ 'a.cfg': `[DEFAULT]\n${line}\n[labels]\na = 1\n`, 'b.toml': '' }),
    });
  expect(read('include = b.toml').values.labels).toEqual({ a: '1' });
  expect(read('password = hush').configToStr()).not.toContain('hush');
});

test.each([configparser, gitConfig, systemd])(
  '%o refuses an element that holds its delimiter',
  (format) => {
    const app = inSection({ v: option(t.list(t.string), { delimiter: ',' }) });
    const settings = parse(app, { text: 's.v = ["a, b", "c"]' });
    expect(() => settings.configToStr({ format: format() })).toThrow('no brackets');
  },
);

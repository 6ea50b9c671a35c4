import {
  and,
  bounded,
  checkedTransformer,
  DefinitionError,
  existingFile,
  flag,
  ipv4,
  isMember,
  not,
  option,
  or,
  positional,
  positive,
  range,
  readable,
  section,
  t,
  transformer,
  validator,
} from 'optlayer';
import { gitConfig, phpIni, systemd } from 'optlayer/dialects';
import * as v from 'valibot';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { z } from 'zod';
import { folderWith } from './support/folders.js';
import { appWith, failureOf, parse, valueOf, warningsOf } from './support/parsing.js';

const given = (type, words, settings) =>
  valueOf(option(type, settings), { argv: ['--value', ...[words].flat()] });
const refusal = (type, words, settings) =>
  failureOf(appWith({ value: option(type, settings) }), { argv: ['--value', ...[words].flat()] })
    .message;
const Level = { Low: 0, High: 1, 0: 'Low', 1: 'High' };

test.each([
  [t.bigint, '-0xffff_ffff_ffff_ffff', -(2n ** 64n - 1n)],
  [t.char, '👩‍🚀', '👩‍🚀'],
  [t.date, '2026-03-04T05:06:07+01:00', new Date('2026-03-04T04:06:07Z')],
  [t.url, 'https://a.test/x', new URL('https://a.test/x')],
  [t.duration, '1.5h', 5_400_000],
  [t.quantity({ m: 1, km: 1000, ft: 0.3048 }), '10 ft', 3.048],
  [t.duration, 'PT1H30M', 5_400_000],
  [t.duration, '-p1w2dt0,5s', -777_600_500],
  [t.complexPair, '1-2i', { re: 1, im: -2 }],
  [t.quantity({ m: 1, km: 1000 }, { powers: true }), '2^3km', 8000],
  [t.quantity({ m: 1 }, { powers: true }), '10.0^-5', 0.00001],
  [t.quantity({ m: 1 }, { powers: true }), '-2^2 m', -4],
  [t.quantity({ 'm^2': 2 }, { powers: true }), '5m^2', 10],
  [t.choice(Level), 'High', 1],
  [t.choice(['a', 'b'], { ignoreCase: true }), 'B', 'b'],
  [t.set(t.int), ['1', '2', '1'], new Set([1, 2])],
  [t.map(t.list(t.int)), ['a=1,2', 'a=3'], { a: [1, 2, 3] }],
  [t.tuple(t.string, t.list(t.int)), ['a', '1', '2'], ['a', [1, 2]]],
  [t.custom({ name: 'pattern', parse: (text) => new RegExp(text) }), 'a+', /a+/],
])('$name reads its text (%#)', (type, words, value) => expect(given(type, words)).toEqual(value));

test.each([
  [t.int, '2e+06', 'write it in digits, without an exponent (2000000)'],
  [t.bigint, '1e30', 'without an exponent'],
  [t.int, '80.00', 'remove the decimal point'],
  [t.url, 'db://user:a/b@host', 'write / as %2F'],
  [t.duration, 'P1M', 'years or months'],
  [t.duration, 'P1Y2D', 'years or months'],
  [t.duration, 'P1DT', 'ISO 8601'],
  [t.duration, 'PT1.2.3S', 'ISO 8601'],
  [t.quantity({ m: 1 }), '2^3m', 'unknown unit'],
  [t.quantity({ m: 1 }, { powers: true }), '10^999', 'too large'],
])('$name refuses with the cause (%#)', (type, text, cause) =>
  expect(refusal(type, text)).toContain(cause),
);

describe('complexPair', () => {
  const app = appWith(
    {
      pole: option(t.complexPair),
      last: option(t.complexPair, { repeat: 'last' }),
      poles: option(t.list(t.complexPair)),
      named: option(t.map(t.complexPair)),
      loud: flag(),
      at: positional(t.complexPair),
    },
    { env: { prefix: 'APP' } },
  );
  const first = { re: 1, im: -2 };
  const real = (re) => ({ re, im: 0 });

  test.each([
    [{ argv: '--pole 1 -2 3' }, { pole: first, at: real(3) }],
    [{ argv: '--pole 1-2i 3' }, { pole: first, at: real(3) }],
    [{ argv: '--pole 1 -2i' }, { pole: first }],
    [{ argv: '--pole 1-2i --loud 1 -2' }, { pole: first, at: first }],
    [{ argv: '--pole 1 --loud' }, { pole: real(1) }],
    [{ argv: '--last 1 --last 2' }, { last: real(2) }],
    [{ argv: '--last 3 4 --last 1 -2' }, { last: first }],
    [{ argv: '--poles 1 -2 1-2i 3' }, { poles: [first, first, real(3)] }],
    [{ argv: '--poles 1 --poles 2' }, { poles: [real(1), real(2)] }],
    [{ env: { APP_POLE: '1,-2' } }, { pole: first }],
    [{ text: 'pole = [1, -2]\nlast = 1 - 2i' }, { pole: first, last: first }],
    [
      { text: 'poles = [[1, -2], "3+0i"]\nnamed.a = [1, -2]' },
      { poles: [first, real(3)], named: { a: first } },
    ],
  ])('reads %j, and writes what reads back', (input, values) => {
    const settings = parse(app, input);
    expect(settings.values).toMatchObject(values);
    expect(parse(app, { text: settings.configToStr() }).values).toEqual(settings.values);
  });

  test.each([
    [{ argv: '--pole 1 --pole 2' }, 'more than once'],
    [{ argv: '--last 1 --last 2 3' }, 'without its second part'],
    [{ argv: '--pole 1 x' }, 'not a complex number'],
    [{ text: 'pole = [1, 2, 3]' }, 'not 3'],
  ])('refuses %j', (input, cause) => expect(failureOf(app, input).message).toContain(cause));

  test('help shows the second part', () =>
    expect(app.help()).toMatch(/\[at\]\n[^]*--pole <complex> \[<imaginary>\]/));
});

describe('unit', () => {
  const app = appWith(
    {
      wait: option(t.duration, { unit: 's', default: 500, check: range(60_000) }),
      cap: option(t.size, { unit: 'MiB', transform: bounded(1, 2 ** 30) }),
      steps: option(t.map(t.list(t.duration)), { unit: 'ms' }),
      burst: option(t.tuple(t.int, t.size), { unit: 'kB' }),
    },
    { env: { prefix: 'APP' } },
  );

  test('gives a bare number its meaning in every source', () =>
    expect(
      parse(app, {
        argv: '--wait 1.5 --burst 2 3',
        env: { APP_CAP: '2' },
        text: 'steps.a = [5, "1s"]',
      }),
    ).toMatchObject({
      values: { wait: 1500, cap: 2 ** 21, steps: { a: [5, 1000] }, burst: [2, 3000] },
      warnings: [],
    }));

  test('leaves defaults and bounds in milliseconds and bytes', () => {
    expect(parse(app, { argv: '--cap 4096' }).values).toMatchObject({ wait: 500, cap: 2 ** 30 });
    expect(parse(app, { argv: '--cap 0' }).values.cap).toBe(1);
    expect(failureOf(app, { argv: '--wait 61' }).message).toContain('between 0s and 1m');
  });

  test.each(['toml', 'ini', 'json'])('reads back from %s', (format) => {
    const settings = parse(app, { argv: '--cap 513B --burst 2 7B --steps a=0.5' });
    const text = settings.configToStr({ format, defaults: true });
    expect(parse(app, { text, format }).values).toEqual(settings.values);
  });

  test.each([gitConfig, phpIni, systemd])(
    'reads back where bytes are written bare (%#)',
    (dialect) => {
      const limits = appWith({
        disk: section({ cap: option(t.size, { unit: 'MiB', default: 513 }) }),
      });
      const format = dialect();
      expect(parse(limits, { text: limits.configToStr({ format }), format }).values.disk.cap).toBe(
        513,
      );
    },
  );

  test('is told in help', () =>
    expect(app.help({ width: 200 })).toContain('[a bare number is in MiB]'));

  test.each([
    [t.int, 's'],
    [t.duration, 'MiB'],
    [t.duration, 'M'],
    [t.size, 'M'],
    [t.size, ''],
    [t.size, 1024],
  ])('must fit the type (%#)', (type, unit) =>
    expect(() => appWith({ value: option(type, { unit }) })).toThrow(/value: unit needs/),
  );
});

describe('text with two readings', () => {
  const read = (type, text) => {
    const settings = parse(appWith({ value: option(type) }), { argv: ['--value', text], cwd: '/' });
    return [settings.values.value, warningsOf(settings)];
  };
  const power = t.quantity({ mW: 0.001, W: 1, kW: 1000 });
  const rate = t.quantity({ kbps: 1, Mbps: 1000 });
  const url = (text) => [t.url, text, new URL(text)];

  test.each([
    [t.size, '128M', 128e6, /MB for 1000, or MiB for 1024/, ['128MB', '128MiB', '128Mi', '0M']],
    [t.size, '2 k', 2000, /kB for 1000, or KiB/, ['2kb', '2']],
    [
      t.duration,
      '3M10d',
      864_180_000,
      /write min/,
      ['3min10d', '10d3M', '1H30M', '3M10S', '30m1h'],
    ],
    [t.duration, '3m10d', 864_180_000, /months/, ['10d3m']],
    [power, '3MW', 0.003, /write mW/, ['3mW', '3KW', '3mw', '3w']],
    [t.quantity({ kW: 1, MW: 1000 }), '3mW', 3000, /write MW/, ['3mw']],
    [t.quantity({ m: 1, mm: 0.001, mile: 1609 }), '3Mm', 0.003, /write mm/, ['3M', '3Mile']],
    [rate, '3MBps', 3000, /write Mbps/, ['3mbps', '3Kbps']],
    [
      ...url('user:pw@proxy.test'),
      /https:\/\//,
      ['http://user:pw@proxy.test', 'user:pw%40proxy.test', 'mailto:a@b.test'],
    ],
    [...url('C:\\site'), /file:\/\/\//, ['file:///C:/site', 'c://site']],
    [
      ...url('db://user:12#3@host'),
      /%23/,
      ['db://user:12%233@host', 'http://a.test:80/@scope', 'http://a.test:80?to=a@b'],
    ],
    [
      ...url('http://a.test,http://b.test'),
      /several/,
      ['mongodb://a,b/db', 'http://a.test/?to=a,http://b.test'],
    ],
    [...url('db://user:12/3@host'), /%2F/, ['db://user:12%2F3@host', 'http://host:80/pkg@1']],
    [...url('kafka1:9092,kafka2:9092'), /if that is a host/, ['geo:48,16', 'kafka1:/9092,2']],
    [...url('https://https://a.test'), /two schemes/, ['https://a.test/2020/https://b.test']],
    [...url('http://a.test/ http://b.test/'), /several/, ['http://a.test/my file']],
    [t.quantity({ s: 1, m: 60 }), '3M', 180, /write m /, ['3m', '3S']],
    [t.quantity({ s: 1, ms: 0.001 }), '3Ms', 0.003, /write ms/, ['3MS']],
    [t.path, '~ann/x', '/~ann/x', /home folder/, ['./~ann/x', '~lock.tmp']],
    [t.path, 's3://b/x', '/s3:/b/x', /not as a URL/, ['./s3://b/x', 'a:b']],
    [t.path, '-', '/-', /standard input/, ['./-']],
    [t.path, '$HOME/x', '/$HOME/x', /not expanded/, ['./$HOME/x', '$RECYCLE.BIN/x']],
  ])(
    '$name keeps its value, and tells how to write either (%#)',
    (type, text, value, advice, sound) => {
      expect(read(type, text)).toEqual([value, [expect.stringMatching(advice)]]);
      for (const other of sound) expect(read(type, other)[1], other).toEqual([]);
    },
  );

  test('a time without an offset is UTC, with a warning where local time differs', () => {
    const offset = vi.spyOn(Date.prototype, 'getTimezoneOffset').mockReturnValue(-60);
    onTestFinished(() => offset.mockRestore());
    const noon = new Date('2026-03-04T12:00Z');
    expect(read(t.date, '2026-03-04 12:00')).toEqual([noon, [expect.stringContaining('add Z')]]);
    for (const text of ['2026-03-04T12:00:00Z', '2026-03-04T12:00:00-01:00', '2026-03-04'])
      expect(read(t.date, text)[1], text).toEqual([]);
    offset.mockReturnValue(0);
    expect(read(t.date, '2026-03-04 12:00')).toEqual([noon, []]);
  });
});

test("a schema's default is the option's, unless it has its own", () => {
  const unset = (schema, settings) => valueOf(option(t.schema(schema), settings));
  expect([
    unset(z.coerce.number().default(4)),
    unset(v.optional(v.boolean(), false)),
    unset(z.number().default(4), { default: 5 }),
    unset(z.number().default(4), { check: range(5, 9) }),
  ]).toEqual([4, false, 5, undefined]);
  for (const schema of [
    z.number(),
    z.number().optional(),
    z.coerce.string(),
    z.coerce.boolean(),
    z.any().transform((text) => String(text).split(',')),
    z.any().transform((text) => text.trim()),
    z.any().transform(Number),
    z.any().transform((text) => new Date(text)),
    { '~standard': { validate: () => Promise.reject(new Error('later')) } },
  ])
    expect(unset(schema)).toBeUndefined();
  const app = appWith({ workers: option(t.schema(z.number().default(4))) });
  expect([app.help(), parse(app).origin('workers').source]).toEqual([
    expect.stringContaining('[default: 4]'),
    'default',
  ]);
});

test("a schema's fallback replaces only what it cannot use in any reading", () => {
  const workers = t.schema(z.number().catch(4));
  expect(['9', '4', 'many'].map((text) => given(workers, text))).toEqual([9, 4, 4]);
  expect(given(t.schema(v.fallback(v.boolean(), true)), 'false')).toBe(false);
  expect(given(t.schema(z.coerce.boolean()), 'false')).toBe(false);
  expect(given(t.schema(z.array(z.number()).catch([])), '7')).toEqual([7]);
  expect(
    given(t.schema(z.union([z.string().transform((text) => `#${text}`), z.number()])), '9'),
  ).toBe('#9');
  const pool = z.object({
    size: z.number().catch(4),
    name: z.string().catch('main'),
    tag: z.string().transform((text) => `#${text}`),
  });
  expect(
    valueOf(option(t.schema(pool)), { text: 'value = { size = "9", name = 7, tag = "1" }' }),
  ).toEqual({ size: 9, name: '7', tag: '#1' });
});

test('an item may say that a bare K, M or G counts by 1024', () => {
  const app = appWith({
    one: option(t.size, { transform: bounded(1024, 2 ** 30) }),
    many: option(t.list(t.size), { unit: 'MB' }),
  });
  const origin = { source: 'store', name: 'store' };
  const item = (name, input) => ({ parents: [], name, inputs: [input], origin, binaryUnits: true });
  const read = () => [item('one', '1023M'), item('many', ['1k', '1kB', '1'])];
  expect(parse(app, { sources: [{ name: 'store', priority: 1, read }] })).toMatchObject({
    values: { one: 1023 * 2 ** 20, many: [1024, 1000, 1e6] },
    warnings: [],
  });
});

test('a warning about a secret leaves its value out', () => {
  const app = appWith({ value: option(t.url, { secret: true }) });
  expect(warningsOf(parse(app, { argv: '--value ann:hush@db.test' }))).toEqual([
    expect.not.stringMatching(/ann|hush/),
  ]);
});

test('a path may start at the home folder', () => {
  expect(valueOf(option(t.path), { argv: '--value ~/x', env: { HOME: '/home/a' } })).toBe(
    '/home/a/x',
  );
});

describe.each([
  [
    'zod',
    z.number().max(9),
    z.string(),
    z.object({ host: z.string(), ports: z.array(z.number()) }),
  ],
  [
    'valibot',
    v.pipe(v.number(), v.maxValue(9)),
    v.string(),
    v.object({ host: v.string(), ports: v.array(v.number()) }),
  ],
])('t.schema with %s', (_, digit, text, server) => {
  test('gets the kind of value that it wants', () => {
    expect([given(t.schema(digit), '7'), given(t.schema(text), '1.10')]).toEqual([7, '1.10']);
    const wanted = { host: '10', ports: [1] };
    expect(valueOf(option(t.schema(server)), { text: '[value]\nhost = 10\nports = [1]' })).toEqual(
      wanted,
    );
    expect(given(t.schema(server), JSON.stringify(wanted))).toEqual(wanted);
  });

  test('tells its objection, at the place', () => {
    expect(refusal(t.schema(digit), '10')).toContain('<=9');
    const error = failureOf(appWith({ value: option(t.schema(server)) }), {
      text: '[value]\nhost = "a"\nports = [1, "x"]',
    });
    expect(error.issues).toMatchObject([{ code: 'validation', origin: { line: 3, column: 13 } }]);
  });
});

test('an asynchronous schema or check is a mistake of the program', () => {
  expect(() => given(t.schema(z.string().refine(async () => true)), 'a')).toThrow(DefinitionError);
  expect(() => given(t.string, 'a', { check: async () => undefined })).toThrow(DefinitionError);
});

describe('validators', () => {
  test('plain functions transform in order, then check', () => {
    const settings = {
      transform: [(text) => `${text}0`, (text) => `1${text}`],
      check: (value) => (value > 150 ? 'too much' : undefined),
    };
    expect(given(t.int, '2', settings)).toBe(120);
    expect(refusal(t.int, '7', settings)).toContain('too much');
  });

  test('they combine', () => {
    const check = and(positive, or(range(1, 3), range(7, 9)), not(isMember([2])));
    expect(given(t.int, '8', { check })).toBe(8);
    for (const text of ['0', '2', '5'])
      expect(refusal(t.int, text, { check })).toContain(`--value: ${text} `);
  });

  test("bounds are in the type's units", () => {
    expect(given(t.duration, '2h', { transform: bounded(0, 60_000) })).toBe(60_000);
    expect(refusal(t.size, '3kB', { check: range(0, 2048) })).toContain('between 0 and 2KiB');
  });

  test('a set given as a function may change later', () => {
    const names = ['a'];
    const app = appWith({ value: option(t.string, { check: isMember(() => names) }) });
    failureOf(app, { argv: '--value b' });
    names.push('b');
    expect(parse(app, { argv: '--value b' }).values.value).toBe('b');
    expect(app.help()).toContain('choices: a, b');
  });

  test('one has a description, a switch, and a place in a tuple', () => {
    let active = true;
    const even = validator((value) => (value % 2 ? 'must be even' : undefined), {
      name: 'even',
      description: 'an even number',
      element: 1,
      active: () => active,
    });
    const app = appWith({ value: option(t.tuple(t.int, t.int), { check: even }) });
    expect(app.help()).toContain('value 2: an even number');
    expect(parse(app, { argv: '--value 1 2' }).values.value).toEqual([1, 2]);
    expect(failureOf(app, { argv: '--value 2 1' }).message).toContain('--value: 1 is not valid');
    expect(failureOf(app, { text: 'value = [2, 1]' }).issues[0].origin.column).toBe(13);
    active = false;
    expect(parse(app, { argv: '--value 2 1' }).values.value).toEqual([2, 1]);
  });

  test.each([
    [t.list(t.int), '[9, 1, 9]', '[1, 9]'],
    [t.set(t.int), '[9, 1]', '[1, 9]'],
    [t.list(t.list(t.int)), '[[9, 1], [9]]', '[[1, 9]]'],
    [t.list(t.tuple(t.int, t.int)), '[[9, 9], [1, 1]]', '[[1, 1], [1, 9]]'],
    [t.list(t.map(t.int)), '[{ a = 9 }, { a = 1 }]', '[{ a = 1 }, { a = 9 }]'],
    [t.map(t.list(t.int)), '{ a = [9], b = [9, 1] }', '{ a = [1, 9] }'],
    [t.tuple(t.int, t.list(t.int)), '[9, [9, 1]]', '[1, [1, 9]]'],
  ])('one with an index sees that element of a $name alone', (type, good, bad) => {
    for (const use of ['check', 'transform']) {
      const app = appWith({ value: option(type, { [use]: validator(range(5), { index: 1 }) }) });
      expect(parse(app, { text: `value = ${good}` }).warnings).toEqual([]);
      expect(failureOf(app, { text: `value = ${bad}` }).exitCode).toBe(105);
    }
  });

  test('an index counts through all layers, a default and the words that a list may take', () => {
    const check = validator(range(5), { index: 1 });
    const app = appWith(
      { value: option(t.list(t.int), { check, merge: 'append' }), rest: positional(t.int) },
      { validateOptionArguments: true },
    );
    expect(failureOf(app, { text: 'value = [1]', argv: '--value 9' }).exitCode).toBe(105);
    expect(parse(app, { argv: '--value 9 8' }).values).toEqual({ value: [9], rest: 8 });
    expect(() => appWith({ value: option(t.list(t.int), { check, default: [1, 9] }) })).toThrow(
      DefinitionError,
    );
  });

  test("no error lists a secret's accepted values", () => {
    const members = ['a\nb', 'hush'];
    for (const [type, check, text] of [
      [t.choice(members), undefined, 'x'],
      [t.string, isMember(members), 'hsuh'],
      [t.string, or(() => 'it is short', isMember(['hush'])), 'zz'],
      [t.string, not(isMember(['x', 'hush'])), 'x'],
      [t.string, not(transformer({ hush: 1 })), 'x'],
    ]) {
      const settings = { check, secret: true };
      expect(refusal(type, text, settings)).not.toContain('hush');
      expect(() =>
        appWith({ value: option(type, { ...settings, default: text === 'zz' ? 1 : text }) }),
      ).toThrow(/^(?![^]*hush)value: the default/);
    }
  });

  test('a range with one end starts at 0', () => {
    expect(['0', '12'].map((text) => given(t.int, text, { check: range(12) }))).toEqual([0, 12]);
    expect(refusal(t.int, '-1', { check: range(12) })).toContain('between 0 and 12');
    expect(() => range(-1)).toThrow(DefinitionError);
  });

  test('normalize applies to the text and to each name, with the other filters', () => {
    const filters = { ignoreCase: true, normalize: (text) => text.replaceAll('-', '') };
    expect([
      given(t.string, 'UTF8', { transform: isMember(['utf-8'], filters) }),
      given(t.int, 'utf-8', { transform: checkedTransformer({ utf8: 8 }, filters) }),
      given(t.choice(['utf-8'], filters), 'u-t-f8'),
    ]).toEqual(['utf-8', 8, 'utf-8']);
  });

  test('one can be called by itself', () => {
    const { validate } = ipv4;
    expect(validate('10.0.0.1')).toEqual({ text: '10.0.0.1' });
    expect(validate('10.0.0.256').message).toContain('IPv4');
    expect(or(ipv4, bounded(1, 5)).validate('9')).toEqual({ text: '5' });
    expect(not(range(5)).validate('3')).toEqual({ message: 'must not be between 0 and 5' });
    expect(validator(range(5), { active: false }).validate('9')).toEqual({ text: '9' });
    expect(existingFile.validate('a', { cwd: folderWith({ a: '' }) })).toEqual({ text: 'a' });
    expect(existingFile.validate('package.json')).toEqual({ text: 'package.json' });
    const short = and(ipv4, (text) => (text.length > 7 ? 'it is long' : undefined));
    expect(['1.1.1.1', '1.1.1.10'].map((text) => short.validate(text, { check: true }))).toEqual([
      { text: '1.1.1.1' },
      { message: 'it is long' },
    ]);
  });

  test('a path validator says what is there', () =>
    expect(refusal(t.string, 'no/such', { check: readable })).toContain('nothing is there'));
});

test('an implicit value may be of the type, and a bare key gives it too', () => {
  const jobs = option(t.duration, { implicit: 5000 });
  expect([valueOf(jobs, { argv: '--value' }), valueOf(jobs, { text: 'value' })]).toEqual([
    5000, 5000,
  ]);
  expect(
    valueOf(flag({ type: t.int, alias: '--best{9}', default: 6 }), { text: 'best = false' }),
  ).toBe(6);
});

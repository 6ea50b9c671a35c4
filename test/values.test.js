import {
  and,
  bounded,
  DefinitionError,
  flag,
  isMember,
  not,
  option,
  or,
  positive,
  range,
  readable,
  t,
  validator,
} from 'optlayer';
import * as v from 'valibot';
import { describe, expect, test } from 'vitest';
import { z } from 'zod';
import { appWith, failureOf, parse, valueOf } from './support/parsing.js';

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
  [t.choice(Level), 'High', 1],
  [t.choice(['a', 'b'], { ignoreCase: true }), 'B', 'b'],
  [t.set(t.int), ['1', '2', '1'], new Set([1, 2])],
  [t.map(t.list(t.int)), ['a=1,2', 'a=3'], { a: [1, 2, 3] }],
  [t.tuple(t.string, t.list(t.int)), ['a', '1', '2'], ['a', [1, 2]]],
  [t.custom({ name: 'pattern', parse: (text) => new RegExp(text) }), 'a+', /a+/],
])('$name reads its text (%#)', (type, words, value) => expect(given(type, words)).toEqual(value));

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

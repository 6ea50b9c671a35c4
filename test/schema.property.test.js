import Ajv from 'ajv';
import fc from 'fast-check';
import * as o from 'optlayer';
import { jsonSchema } from 'optlayer/schema';
import { parse as parseToml } from 'smol-toml';
import { expect, test } from 'vitest';
import { RUNS } from './support/arbitraries.js';
import { appWith, parse } from './support/parsing.js';

const { t } = o;
const ajv = new Ajv({
  strict: true,
  strictTuples: false,
  strictNumbers: false,
  allowUnionTypes: true,
});
const small = fc.integer({ min: -4, max: 4 });
// No filter makes two members of a list the same.
const selector = (member) => String(member).toLowerCase().replace(/[_ ]/g, '');
const some = (arbitrary) => fc.uniqueArray(arbitrary, { minLength: 1, maxLength: 3, selector });
const word = fc.constantFrom('a', 'A', 'a_b', 'AB', 'a b', 'a.b', 'é', 'É', '(', '10.0.0.1');
const filters = fc.record({
  ignoreCase: fc.boolean(),
  ignoreUnderscore: fc.boolean(),
  ignoreSpace: fc.boolean(),
});

const combined = (simple) =>
  fc.letrec((tie) => ({
    rule: fc.oneof(
      { maxDepth: 2 },
      simple,
      tie('rule').map(o.not),
      fc
        .tuple(fc.constantFrom(o.and, o.or), tie('rule'), tie('rule'))
        .map(([of, a, b]) => of(a, b)),
    ),
  })).rule;

const numberRule = (number) =>
  combined(
    fc.oneof(
      fc.tuple(number, number).map(([a, b]) => (a < b ? o.range(a, b) : o.range(b, a))),
      fc.constantFrom(o.positive, o.nonNegative),
      some(number).map((members) => o.isMember(members)),
    ),
  );
const wordRule = combined(
  fc.oneof(
    fc.tuple(some(word), filters).map((given) => o.isMember(...given)),
    fc.constant(o.ipv4),
  ),
);

const huge = fc.tuple(small, small).map(([a, b]) => BigInt(a) * 2n ** 64n + BigInt(b));
const checked = (type, rule, value, settings) =>
  rule.map((check) => ({ type, value, settings: { check, ...settings } }));

/** A type, its settings, and an arbitrary of what a file may say for it, right or wrong. */
const scalar = fc.oneof(
  checked(t.int, numberRule(small), small),
  checked(t.bigint, numberRule(huge), fc.oneof(small, huge.map(String))),
  checked(
    t.float,
    numberRule(small),
    fc.oneof(
      small.map((n) => n / 2),
      fc.constantFrom('inf', 'nan'),
    ),
  ),
  checked(t.size, numberRule(small), small),
  checked(t.duration, numberRule(small.map((n) => n * 1000)), small, { unit: 's' }),
  checked(t.string, wordRule, word),
  fc
    .tuple(some(word), filters, fc.option(wordRule, { nil: undefined }))
    .map(([words, loosely, check]) => ({
      type: t.choice(words, loosely),
      value: word,
      settings: { check },
    })),
  fc.tuple(some(word), filters).map((given) => ({
    type: t.string,
    value: word,
    settings: { transform: o.isMember(...given) },
  })),
  fc.dictionary(word, small, { minKeys: 1, maxKeys: 3 }).map((map) => ({
    type: t.int,
    value: fc.oneof(word, small),
    settings: { transform: o.checkedTransformer(map), check: o.nonNegative },
  })),
);

const expected = fc.tuple(fc.nat(2), fc.nat(2)).map(([min, more]) => [min, min + more]);
const few = { maxLength: 4 };
const declared = fc.oneof(
  scalar,
  fc.tuple(scalar, expected).map(([{ type, value, settings }, counts]) => ({
    type: t.list(type),
    value: fc.array(value, few),
    settings: { ...settings, expected: counts },
  })),
  fc.tuple(scalar, expected).map(([{ type, value, settings }, counts]) => ({
    type: t.map(type),
    value: fc.dictionary(word, value, { maxKeys: 4 }),
    settings: { ...settings, expected: counts },
  })),
  fc.tuple(numberRule(small), fc.nat(2)).map(([rule, index]) => ({
    type: t.list(t.int),
    value: fc.array(small, few),
    settings: { check: o.validator(rule, { index }) },
  })),
  expected.map((counts) => ({
    type: t.set(t.int),
    value: fc.uniqueArray(small, few),
    settings: { expected: counts },
  })),
  fc.tuple(numberRule(small), fc.nat(1)).map(([rule, element]) => ({
    type: t.tuple(t.int, t.int),
    value: fc.array(small, { minLength: 1, maxLength: 3 }),
    settings: { check: o.validator(rule, { element }) },
  })),
);

function parseOrNothing(app, text) {
  try {
    return parse(app, { text, format: 'json' });
  } catch (error) {
    if (error instanceof o.ConfigError) return undefined;
    throw error;
  }
}

test('the schema agrees with the parser on choices, bounds and counts, and takes what is written', () => {
  const verdicts = new Set();
  const cases = declared.chain(({ value, ...rest }) =>
    fc.array(value, { minLength: 8, maxLength: 8 }).map((values) => ({ ...rest, values })),
  );
  fc.assert(
    fc.property(cases, ({ type, settings, values }) => {
      const app = appWith({ key: o.option(type, settings) });
      const schema = jsonSchema(app);
      const takes = ajv.compile(schema);
      for (const key of values) {
        const text = JSON.stringify({ key });
        const parsed = parseOrNothing(app, text);
        verdicts.add(!!parsed);
        expect(takes({ key }), text + JSON.stringify(schema)).toBe(!!parsed);
        if (!parsed) continue;
        const [json, toml] = ['json', 'toml'].map((format) => parsed.configToStr({ format }));
        expect(takes(JSON.parse(json)), json).toBe(true);
        // ajv knows no bigint, which smol-toml would give.
        if (!type.name.includes('bigint')) expect(takes(parseToml(toml)), toml).toBe(true);
      }
    }),
    { ...RUNS, numRuns: RUNS.numRuns / 2 },
  );
  expect(verdicts.size).toBe(2);
});

import fc from 'fast-check';
import { command, count, defineApp, flag, option, section, sectionList, t } from 'optlayer';

export const RUNS = {
  seed: Number(process.env.SEED ?? 1),
  numRuns: Number(process.env.RUNS ?? 200),
};

const AWKWARD = [
  ...'"\'`\\#;,=[]{}. \t\n\r\0\x1b\x7f\u2028é東😀',
  '%%',
  'B"(',
  ')"',
  '"""',
  'true',
  '007',
  '1e3',
];
export const text = fc.oneof(
  fc.string(),
  fc.string({ unit: 'binary', maxLength: 6 }),
  fc.string({ unit: fc.constantFrom(...AWKWARD), maxLength: 5 }),
);

const SCALARS = [
  [t.string, text],
  [t.string, text],
  [t.int, fc.maxSafeInteger()],
  [t.bigint, fc.bigInt()],
  [t.float, fc.double()],
  [t.bool, fc.boolean()],
  [t.char, fc.constantFrom('a', '#', ' ', '"', '東', '7')],
  [t.bytes, fc.uint8Array()],
  [t.date, fc.date({ noInvalidDate: true })],
  [t.duration, fc.integer().map((amount) => `${amount}ms`)],
  [t.size, fc.maxSafeNat()],
  [t.url, fc.constantFrom('https://a.test/?q=1#x', 'file:///a%20b').map((href) => new URL(href))],
  [
    t.complex,
    fc.tuple(fc.double(), fc.double()).map(([re, im]) => `${re}${im < 0 ? '' : '+'}${im}i`),
  ],
  [t.choice(['a', 'b c', 3]), fc.constantFrom('a', 'b c', 3)],
  [t.quantity({ m: 1, km: 1000 }), fc.integer()],
];

const few = { maxLength: 3 };
const mapKey = fc.oneof(
  text,
  fc.constantFrom('0', '1', '__proto__', 'default', '$defaults', '$commands', '++'),
);

/** A type, with an arbitrary of its values. */
const { typed } = fc.letrec((tie) => ({
  typed: fc.oneof(
    { maxDepth: 2 },
    { weight: 4, arbitrary: fc.constantFrom(...SCALARS) },
    tie('typed').map(([type, value]) => [t.list(type), fc.array(value, few)]),
    tie('typed').map(([type, value]) => [
      t.map(type),
      fc.array(fc.tuple(mapKey, value), few).map(Object.fromEntries),
    ]),
    fc
      .array(tie('typed'), { minLength: 1, maxLength: 3 })
      .map((members) => [
        t.tuple(...members.map(([type]) => type)),
        fc.tuple(...members.map(([, value]) => value)),
      ]),
    fc.constant([t.set(t.int), fc.array(fc.integer(), few).map((elements) => new Set(elements))]),
  ),
}));

const KEYS = [
  'a',
  'port',
  'poolSize',
  'with space',
  'dotted.key',
  'größe',
  'default',
  '__proto__',
  'q"uote',
];

function recordOf(member) {
  return fc
    .uniqueArray(fc.tuple(fc.constantFrom(...KEYS), member), {
      selector: ([key]) => key,
      maxLength: 4,
    })
    .map((members) => ({
      options: Object.fromEntries(members.map(([key, { declaration }]) => [key, declaration])),
      value: fc
        .tuple(...members.map(([key, { value }]) => value.map((given) => [key, given])))
        .map(Object.fromEntries),
    }));
}

const { member } = fc.letrec((tie) => ({
  member: fc.oneof(
    { maxDepth: 2 },
    {
      weight: 5,
      arbitrary: fc.tuple(typed, text).map(([[type, value], description]) => ({
        declaration: option(type, { description }),
        value: fc.option(value, { nil: undefined }),
      })),
    },
    fc.constant({ declaration: flag(), value: fc.boolean() }),
    fc.constant({
      declaration: option(t.size, { unit: 'KiB' }),
      value: fc.oneof(
        fc.nat(),
        fc.nat().map((bytes) => `${bytes}B`),
      ),
    }),
    fc.constant({ declaration: option(t.duration, { unit: 's' }), value: fc.integer() }),
    fc.constant({ declaration: count(), value: fc.nat(9) }),
    fc.tuple(recordOf(tie('member')), text).map(([{ options, value }, description]) => ({
      declaration: section(options, { description }),
      value,
    })),
    recordOf(tie('member')).map(({ options, value }) => ({
      declaration: sectionList(options),
      value: fc.array(value, few),
    })),
  ),
}));

const spellings = fc.record({
  naming: fc.constantFrom(undefined, 'camel', 'snake'),
  optionDefaults: fc.record({ negatable: fc.boolean(), argv: fc.boolean() }),
});

/** An app, and an arbitrary of values for it. */
export const appAndValues = fc
  .tuple(recordOf(member), spellings)
  .map(([{ options, value }, settings]) => ({
    options,
    app: defineApp({ name: 'app', options, ...settings }),
    value,
  }));

const steps = {
  options: {
    size: option(t.int, { default: 1 }),
    tag: option(t.list(t.string), { greedy: false }),
    net: section({ up: flag() }),
    hop: sectionList({ to: option(t.string) }),
  },
};

export const scriptedApp = defineApp({
  name: 'app',
  configurable: true,
  options: { build: flag() },
  commands: {
    build: command({ ...steps, commands: { stage: command({ ...steps, repeatable: true }) } }),
    move: command({ ...steps, repeatable: true, commands: { slow: command(steps) } }),
    turn: command({ repeatable: true }),
    idle: command(steps),
  },
});

/** Command lines for `scriptedApp`. */
export const scripts = fc
  .array(
    fc.tuple(
      fc.constantFrom('build', 'build.stage', 'move', 'move slow', 'idle'),
      fc.subarray(['--size 4', '--tag x', '--net.up', '--hop.0.to y']),
      fc.boolean(),
    ),
    { maxLength: 5 },
  )
  .map((uses) =>
    uses
      .map(([name, options, turns]) => `${name} ${options.join(' ')} ${turns ? 'turn' : ''}`)
      .join(' '),
  );

import {
  command,
  count,
  defineApp,
  flag,
  type Infer,
  type Limits,
  option,
  positional,
  range,
  section,
  sectionList,
  sectionMap,
  t,
  variant,
} from 'optlayer';
import { updateConfig } from 'optlayer/edit';
import { jsonSchema } from 'optlayer/schema';
import { watch } from 'optlayer/watch';
import * as v from 'valibot';
import { expectTypeOf, test } from 'vitest';
import { z } from 'zod';

enum Level {
  Low,
  High,
}

const app = defineApp({
  options: {
    port: option(t.int, { default: 8080, check: range(1, 65535) }),
    file: positional(t.path, { required: true }),
    color: flag({ alias: '!--no-color' }),
    verbose: count(),
    mode: option(t.choice(['fast', 'safe']), { default: 'fast' }),
    labels: option(t.map(t.int)),
    db: section({ poolSize: option(t.int, { default: 10 }), replicas: option(t.list(t.string)) }),
    server: sectionList({ host: option(t.string, { required: true }) }),
  },
  commands: {
    migrate: command({
      options: { steps: option(t.int, { default: 1 }) },
      run: (values) => expectTypeOf(values).toEqualTypeOf<{ steps: number }>(),
    }),
    remote: command({ commands: { add: command({ options: { url: option(t.url) } }) } }),
  },
  run: (values) => expectTypeOf(values.port).toBeNumber(),
});
const settings = app.parse();

test('values are inferred', () => {
  expectTypeOf<Infer<typeof app>>().toEqualTypeOf<{
    port: number;
    file: string;
    color: boolean;
    verbose: number;
    mode: 'fast' | 'safe';
    labels: Record<string, number> | undefined;
    db: { poolSize: number; replicas: string[] | undefined };
    server: { host: string }[];
  }>();
});

test('every kind of type is inferred', () => {
  const required = true;
  const { values } = defineApp({
    options: {
      pairs: option(t.list(t.tuple(t.string, t.bigint)), {
        default: [['a', 1n]],
        check: ([name]) => name.trim(),
      }),
      level: option(t.choice(Level), { required }),
      set: option(t.set(t.date), { required }),
      zod: option(t.schema(z.string().transform(Number)), { required }),
      valibot: option(t.schema(v.object({ a: v.boolean() })), { required }),
      custom: option(t.custom({ name: 'pattern', parse: (text) => new RegExp(text) }), {
        required,
      }),
      valued: flag({ type: t.int }),
    },
  }).parse();
  expectTypeOf(values).toEqualTypeOf<{
    pairs: [string, bigint][];
    level: Level.Low | Level.High;
    set: Set<Date>;
    zod: number;
    valibot: { a: boolean };
    custom: RegExp;
    valued: number | undefined;
  }>();
});

test('commands are a union on name', () => {
  const { command: used } = settings;
  if (used?.name === 'migrate') expectTypeOf(used.values).toEqualTypeOf<{ steps: number }>();
  if (used?.name === 'remote')
    expectTypeOf(used.commands[0]!.values.url).toEqualTypeOf<URL | undefined>();
  // @ts-expect-error not narrowed
  void used?.values.steps;
});

test('paths are checked', () => {
  for (const path of [
    'db.poolSize',
    'server.0.host',
    'labels.any',
    'remote.add.url',
    'migrate',
  ] as const)
    settings.origin(path);
  // @ts-expect-error no such path
  settings.origin('db.poolsize');
  // @ts-expect-error an element needs its index
  settings.origin('server.host');
});

test('mistakes do not compile', () => {
  // @ts-expect-error a default of the wrong type
  option(t.int, { default: '80' });
  // @ts-expect-error a default that is no choice
  option(t.choice(['a']), { default: 'b' });
  // @ts-expect-error an unknown setting
  option(t.int, { default: 1, descripton: 'x' });
  // @ts-expect-error an unknown setting
  flag({ defualt: true });
  // @ts-expect-error an unknown setting
  defineApp({ option: {} });
  // @ts-expect-error a check of another type
  option(t.int, { check: (value: string) => value });
  // @ts-expect-error no such value
  void settings.values.prot;
});

test('the subpaths are typed', () => {
  void updateConfig(app, 'a.toml', {
    port: 1,
    db: { replicas: undefined },
    'server.0.host': 'a',
    'labels.a': 1,
    labels: { b: null },
    server: [{ host: 'a' }],
    migrate: { steps: 2 },
  });
  // @ts-expect-error a change of the wrong type
  void updateConfig(app, 'a.toml', { 'db.poolSize': 'x' });
  // @ts-expect-error no such setting
  void updateConfig(app, 'a.toml', { db: { pool: 1 } });
  void watch(app, { onChange: ({ values }) => expectTypeOf(values.port).toBeNumber() });
  expectTypeOf(jsonSchema(app)).toEqualTypeOf<Record<string, unknown>>();
});

test('changes to shapes are typed', () => {
  const shaped = defineApp({
    options: {
      sites: sectionMap({ port: option(t.int) }),
      tls: section({ cert: option(t.string) }, { optional: true }),
      store: variant('kind', {
        disk: { at: option(t.string) },
        tape: { at: option(t.int), speed: option(t.int) },
      }),
      plugins: option(t.json),
    },
  });
  void updateConfig(shaped, 'a', {
    sites: { a: undefined, b: { port: 1 } },
    tls: {},
    store: { kind: 'tape', at: 2 },
    plugins: { a: { b: undefined, c: [1, { d: null }] } },
  });
  void updateConfig(shaped, 'a', {
    'sites.a.port': 1,
    'tls.cert': 'c',
    'store.speed': 3,
    'plugins.a.b': 1,
  });
  // @ts-expect-error a member of the wrong type
  void updateConfig(shaped, 'a', { sites: { b: { port: 'x' } } });
  // @ts-expect-error the same in a variant
  void updateConfig(shaped, 'a', { 'store.speed': 'x' });
});

test('spellings change no type', () => {
  const spelled = defineApp({
    naming: 'snake',
    env: { prefix: 'A', separator: '__' },
    optionDefaults: { negatable: true, argv: false },
    commandDefaults: { footer: 'More', repeatable: true },
    options: {
      db: section(
        { poolSize: option(t.int, { env: ['NEW', 'OLD'], was: ['pool'], default: 1 }) },
        { argv: false },
      ),
    },
    commands: { up: command({ immediate: true }) },
  });
  const result = spelled.parse();
  expectTypeOf(result.values).toEqualTypeOf<{ db: { poolSize: number } }>();
  expectTypeOf([result.count(), result.count('--pool')]).toEqualTypeOf<number[]>();
  expectTypeOf(spelled.options[0]!.names).toEqualTypeOf<readonly string[]>();
  expectTypeOf(spelled.commands[0]!.path).toBeString();
  // @ts-expect-error a former path is no path
  result.origin('pool');
  // @ts-expect-error no such naming
  defineApp({ naming: 'pascal' });
  // @ts-expect-error each option has its own former path
  defineApp({ optionDefaults: { was: 'a' } });
  // @ts-expect-error each command has its own names
  defineApp({ commandDefaults: { alias: 'a' } });
  // @ts-expect-error a variable is text
  option(t.int, { env: [1] });
});

test('limits need no entries', () => {
  expectTypeOf({ bytes: 1, depth: 1, arguments: 1 }).toExtend<Limits>();
});

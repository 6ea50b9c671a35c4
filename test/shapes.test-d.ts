import {
  command,
  defineApp,
  flag,
  type Infer,
  type JsonValue,
  option,
  positional,
  section,
  sectionList,
  sectionMap,
  t,
  variant,
} from 'optlayer';
import { expectTypeOf, test } from 'vitest';

const url = option(t.string, { required: true });
const stores = { disk: { path: option(t.path, { default: 'data' }) }, s3: { bucket: url } };

test('each shape has its exact type', () => {
  const app = defineApp({
    options: {
      routes: sectionMap(
        { url, tags: sectionList({ name: url }) },
        { default: { home: { url: '/' } } },
      ),
      tls: section({ cert: url }, { optional: true }),
      db: section({ url }, { description: 'The database' }),
      store: variant('kind', stores, { default: 'disk' }),
      backup: variant('kind', stores),
      wait: option(t.nullable(t.duration), {
        default: null,
        check: (ms) => void expectTypeOf(ms).toEqualTypeOf<number>(),
      }),
      proxy: option(t.nullable(t.string)),
      plugins: option(t.json, { default: { lint: [1, null] } }),
    },
  });
  type Store = { kind: 'disk'; path: string } | { kind: 's3'; bucket: string };
  type Values = Infer<typeof app>;
  expectTypeOf<Omit<Values, 'plugins'>>().toEqualTypeOf<{
    routes: Record<string, { url: string; tags: { name: string }[] }>;
    tls: { cert: string } | undefined;
    db: { url: string };
    store: Store;
    backup: Store | undefined;
    wait: number | null;
    proxy: string | null | undefined;
  }>();
  expectTypeOf<Values['plugins']>().toEqualTypeOf<JsonValue>();

  const settings = app.parse();
  for (const path of [
    'routes.any.url',
    'tls.cert',
    'store.bucket',
    'store.kind',
    'plugins.a.b',
  ] as const)
    settings.origin(path);
  // @ts-expect-error no variant has it
  settings.origin('store.region');
  // @ts-expect-error only after narrowing
  void settings.values.store.bucket;
  // @ts-expect-error it may be absent
  void settings.values.tls.cert;
});

test('what a shape does not take', () => {
  // @ts-expect-error no such variant
  variant('kind', stores, { default: 'ftp' });
  // @ts-expect-error a wrong type in a default record
  sectionMap({ url }, { default: { home: { url: 1 } } });
  // @ts-expect-error null is for nullable options
  option(t.string, { default: null });
  // @ts-expect-error a date is no JSON
  option(t.json, { default: new Date() });
  // @ts-expect-error only a section can be optional
  sectionList({ url }, { optional: true });
});

test('derive removes undefined where it always gives a value, and check sees that', () => {
  const text = option(t.string);
  const app = defineApp({
    options: {
      host: url,
      always: text,
      sometimes: text,
      admin: section({ url: text, other: text }),
    },
    derive: ({ host }) => ({
      always: host,
      sometimes: host ? host : undefined,
      admin: { url: host },
    }),
    check: ({ always }) => void expectTypeOf(always).toEqualTypeOf<string>(),
    commands: {
      go: command({
        options: { to: text },
        derive: () => ({ to: 'x' }),
        run: ({ to }) => expectTypeOf(to).toEqualTypeOf<string>(),
      }),
    },
  });
  expectTypeOf<Infer<typeof app>>().toEqualTypeOf<{
    host: string;
    always: string;
    sometimes: string | undefined;
    admin: { url: string; other: string | undefined };
  }>();
  expectTypeOf(app.parse().command!.values).toEqualTypeOf<{ to: string }>();

  // @ts-expect-error a wrong type
  defineApp({ options: { text }, derive: () => ({ text: 1 }) });
  // @ts-expect-error no such member
  section({ url }, { check: ({ port }) => port });
  // @ts-expect-error a check gives messages
  sectionMap({ url }, { check: () => true });
  variant('kind', stores, { check: (store) => (store.kind === 's3' ? store.bucket : undefined) });
});

test("appOptions types the app's values in a command", () => {
  const options = { url };
  command({
    appOptions: options,
    options: { dry: flag() },
    run: (values, settings) =>
      expectTypeOf([values.dry, settings.values.url] as const).toEqualTypeOf<
        readonly [boolean, string]
      >(),
  });
  command({ run: (_, settings) => expectTypeOf(settings.values).toEqualTypeOf<object>() });
});

test('a default that may be undefined leaves undefined in the type, and type arguments can be stated', () => {
  const maybe = undefined as number | undefined;
  const options = {
    a: option(t.int, { default: maybe }),
    b: option(t.int, { required: Boolean(maybe) }),
    c: option<number, number>(t.int, { default: 1 }),
    d: positional<number, number>(t.int),
    e: flag<number, number>({ type: t.int, default: 1 }),
    f: option(t.int, { default: 1, check: (n) => n.toFixed() }),
  };
  type Open = number | undefined;
  expectTypeOf(defineApp({ options }).parse().values).toEqualTypeOf<{
    a: Open;
    b: Open;
    c: number;
    d: Open;
    e: number;
    f: number;
  }>();
});

// The apps that wrote fixtures/released, as data, and what each had resolved when it did.

const typed = (types) =>
  Object.fromEntries(Object.entries(types).map(([key, type]) => [key, { type }]));
const use = (name, values, ...commands) => ({ name, values, commands });

const shape = {
  configurable: true,
  repeatable: true,
  options: { size: { type: 'int', default: 1 } },
};
const drawing = {
  options: { title: {} },
  commands: {
    circle: shape,
    square: { ...shape, commands: { fill: { options: { color: {} } } } },
    save: { configurable: true, options: { file: { default: 'out.svg' } } },
  },
};

const profiled = (chooser) => ({
  app: {
    config: { profile: chooser },
    options: {
      [chooser]: {},
      port: { type: 'int' },
      db: { kind: 'section', options: { host: {} } },
    },
  },
  values: { [chooser]: 'prod', port: 443, db: { host: 'db.internal' } },
});

export const SAMPLES = {
  scalars: {
    app: {
      options: {
        ...typed({
          title: 'string',
          version: 'string',
          empty: 'string',
          letter: 'char',
          port: 'int',
          huge: 'bigint',
          ratio: 'float',
          limit: 'float',
          pole: 'complex',
          debug: 'bool',
          since: 'date',
          home: 'url',
          wait: 'duration',
          memory: 'size',
          level: { choice: ['low', 'high'] },
          reach: { quantity: { m: 1, km: 1000 } },
        }),
        color: { kind: 'flag', default: true },
        verbose: { kind: 'count' },
        retries: { type: 'int', default: 3, description: 'Tries after the first.\nport = 1' },
        unset: {},
      },
    },
    values: {
      title: 'Say "hi" # to C:\\new;\n東京 😀',
      version: '1.10',
      empty: '',
      letter: '#',
      port: -80,
      huge: 2n ** 64n,
      ratio: 2,
      limit: Infinity,
      pole: { re: 1, im: -2.5 },
      debug: true,
      since: new Date('2024-02-29T07:08:09Z'),
      home: new URL('https://a.test/?q=1#top'),
      wait: 90_000,
      memory: 2 ** 31,
      level: 'high',
      reach: 1500,
      color: false,
      verbose: 2,
      retries: 3,
      unset: undefined,
    },
  },
  bytes: {
    app: {
      options: typed({ key: 'bytes', none: 'bytes', keys: { list: 'bytes' }, lookalike: 'string' }),
    },
    values: {
      key: Uint8Array.of(0, 34, 39, 41, 92, 255),
      none: Uint8Array.of(),
      keys: [Uint8Array.of(97), Uint8Array.of(10, 128)],
      lookalike: 'B"(\\x41)"',
    },
  },
  containers: {
    app: {
      options: {
        ...typed({
          one: { list: 'string' },
          none: { list: 'int' },
          grid: { list: { list: 'string' } },
          ids: { set: 'int' },
          pair: { tuple: ['string', { map: 'int' }] },
          limits: { map: { map: 'int' } },
          rules: { list: { map: 'bool' } },
        }),
        server: {
          kind: 'sectionList',
          options: {
            host: {},
            poolSize: { type: 'int', default: 10 },
            tls: { kind: 'section', options: { on: { kind: 'flag' } } },
            route: { kind: 'sectionList', options: { to: {} } },
          },
        },
        cleared: { kind: 'sectionList', options: { to: {} }, default: [{ to: 'a' }] },
      },
    },
    values: {
      one: ['a, b'],
      none: [],
      grid: [['a', ''], [], ['%%']],
      ids: new Set([3, 1]),
      pair: ['x', { y: 1 }],
      limits: { web: { cpu: 1, ram: 2 }, idle: {} },
      rules: [{ a: true }, {}, { b: false }],
      server: [
        { host: 'a', poolSize: 10, tls: { on: true }, route: [{ to: 'x' }, { to: 'y' }] },
        { host: undefined, poolSize: 10, tls: { on: false }, route: [] },
        { host: 'c', poolSize: 2, tls: { on: false }, route: [{ to: 'z' }] },
      ],
      cleared: [],
    },
  },
  keys: {
    app: {
      options: {
        ...typed({
          'with space': 'int',
          'dotted.key': 'int',
          größe: 'int',
          labels: { map: 'int' },
          codes: { map: { map: 'int' } },
        }),
        default: { kind: 'section', options: typed({ größe: 'int' }) },
      },
    },
    values: {
      'with space': 1,
      'dotted.key': 2,
      größe: 3,
      labels: Object.fromEntries(
        [
          '',
          'a.b',
          'a',
          'A',
          'a=b',
          'q"uote',
          '#',
          '[x]',
          '++',
          '--',
          '__proto__',
          '$schema',
          '$commands',
          '$defaults',
          '$$defaults',
          '$$other',
        ].map((key, index) => [key, index]),
      ),
      codes: { 0: { 0: 1 }, 1: { default: 2 }, $defaults: { a: 3 } },
      default: { größe: 4 },
    },
  },
  flat: {
    app: {
      options: {
        ...typed({
          registry: 'string',
          saveExact: 'bool',
          note: 'string',
          omit: { list: 'string' },
        }),
        fetch: {
          kind: 'section',
          options: { retries: { type: 'int', default: 2 }, wait: { type: 'duration' } },
        },
      },
    },
    values: {
      registry: 'https://a.test/',
      saveExact: true,
      note: 'a;b #c',
      omit: ['dev', 'peer'],
      fetch: { retries: 2, wait: 1500 },
    },
  },
  commands: {
    app: drawing,
    values: { title: 'Shapes' },
    commands: [
      use('circle', { size: 2 }),
      use('square', { size: 1 }, use('fill', { color: 'red' })),
      use('circle', { size: 1 }),
    ],
  },
  'unused-command': { app: drawing, values: { title: undefined }, commands: [] },
  profile: profiled('profile'),
  stage: profiled('stage'),
};

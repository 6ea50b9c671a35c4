import { inspect } from 'node:util';
import Ajv from 'ajv';
import {
  command,
  flag,
  npmIni,
  objectSource,
  option,
  range,
  secretsSource,
  section,
  sectionList,
  sectionMap,
  t,
  textSource,
  toml,
  variant,
} from 'optlayer';
import { envExample, jsonSchema, markdownReference } from 'optlayer/schema';
import { yaml } from 'optlayer/yaml';
import { describe, expect, test } from 'vitest';
import { folderWith } from './support/folders.js';
import { appWith, codesOf, failureOf, parse, warningsOf } from './support/parsing.js';

const FORMATS = { toml: toml({ strict: true }), ini: 'ini', json: 'json', yaml: yaml() };
const ENV = { env: { prefix: 'APP' } };
const text = option(t.string);
const needed = option(t.string, { required: true });
const pathsOf = ({ issues }) => issues.map(({ code, path }) => `${code} ${path}`);
const layers = (...texts) => ({
  sources: texts.map((one, at) => textSource(one, { name: `${at}.toml` })),
});
const schemaTakes = (app, data) => new Ajv({ strict: false }).validate(jsonSchema(app), data);

function expectReadBack(app, settings, formats = Object.values(FORMATS)) {
  for (const format of formats) {
    for (const defaults of [false, true]) {
      const written = settings.configToStr({ format, defaults, descriptions: defaults });
      const again = parse(app, { text: written, format });
      expect([again.values, again.warnings], written).toEqual([settings.values, []]);
      if (format === 'json') expect(schemaTakes(app, JSON.parse(written)), written).toBe(true);
    }
  }
}

describe('sectionMap', () => {
  const record = {
    url: needed,
    timeout: option(t.int, { default: 5 }),
    readTimeout: option(t.int),
  };
  const app = appWith({ routes: sectionMap(record) }, ENV);

  test('layers merge by name, then by member', () => {
    const settings = parse(app, {
      ...layers(
        '[routes.Web-1]\nurl = "a"\ntimeout = 1',
        'routes = { Web-1 = { timeout = 2 }, "a.b" = { url = "b" } }',
      ),
      env: { APP_ROUTES_WEB_1_READ_TIMEOUT: '3', APP_ROUTES_NEW_ONE_URL: 'c' },
      argv: '--routes.a.b.timeout 4',
    });
    expect(settings.values.routes).toEqual({
      'Web-1': { url: 'a', timeout: 2, readTimeout: 3 },
      'a.b': { url: 'b', timeout: 4 },
      new_one: { url: 'c', timeout: 5 },
    });
    expect(
      ['Web-1.url', 'Web-1.readTimeout', 'a.b.timeout', 'a.b'].map(
        (path) => settings.origin(`routes.${path}`).name,
      ),
    ).toEqual(['0.toml', 'APP_ROUTES_WEB_1_READ_TIMEOUT', '--routes.a.b.timeout', '1.toml']);
    expect(settings.origin('routes.other.url')).toBeUndefined();
    expect(settings.order).toEqual(['routes.a.b.timeout']);
    expectReadBack(app, settings);
  });

  test('a variable joins a name that only a higher layer has', () => {
    const input = { env: { APP_ROUTES_MYAPI_URL: 'a' }, argv: '--routes.my-api.timeout 1' };
    expect(parse(app, input).values.routes).toEqual({ 'my-api': { url: 'a', timeout: 1 } });
  });

  test('files keep names apart by their spelling, and none reaches a prototype', () => {
    const { routes } = parse(app, {
      text: 'routes.a.url = "1"\nroutes.A.url = "2"\nroutes.__proto__.url = "3"',
    }).values;
    expect(Object.keys(routes)).toEqual(['a', 'A', '__proto__']);
    expect(routes.url).toBeUndefined();
  });

  test('an empty record misses its required members, with every way to set them', () => {
    expect(failureOf(app, { text: '[routes.web-1]' }).issues).toMatchObject([
      {
        path: 'routes.web-1.url',
        origin: { line: 1 },
        message:
          'routes.web-1.url is required: set --routes.web-1.url, APP_ROUTES_WEB_1_URL, or url under [routes.web-1] in app.toml',
      },
    ]);
  });

  test.each(['[routes]\nurl = "a"', '[[routes]]\nurl = "a"', 'routes = 1'])(
    '%j has no name, and is refused',
    (text) => expect(failureOf(app, { text }).message).toContain('[routes.NAME]'),
  );

  test('a flag with a wrong member makes no record, and advice names the record', () => {
    const web = appWith(
      {
        web: sectionMap({ size: option(t.int, { was: 'web.old' }), tls: section({ on: flag() }) }),
      },
      ENV,
    );
    expect(codesOf(failureOf(web, { argv: '--web.a.tls.size=3' }))).toEqual(['extras']);
    const settings = parse(web, {
      text: 'web.a.old = 1',
      env: { APP_WEB_B_OLD: '2' },
      argv: '--web.c.old 3',
    });
    expect(warningsOf(settings).map((message) => message.split('use ')[1])).toEqual([
      'web.a.size instead',
      'APP_WEB_B_SIZE instead',
      '--web.c.size instead',
    ]);
  });

  test('a variable joins a name with dots, and needs names a flag of the record', () => {
    const input = {
      text: '[routes."a.example"]\nurl = "a"',
      env: { APP_ROUTES_A_EXAMPLE_URL: 'b' },
    };
    expect(parse(app, input).values.routes).toEqual({ 'a.example': { url: 'b', timeout: 5 } });
    const tls = appWith({
      db: sectionMap({ cert: option(t.string, { needs: 'key' }), key: text }),
    });
    expect(failureOf(tls, { argv: '--db.x.cert c' }).message).toContain('needs --db.x.key');
  });

  test('a variable with a misspelt member is warned of', () => {
    expect(warningsOf(parse(app, { env: { APP_ROUTES_WEB_ULR: 'a' } }))).toEqual([
      expect.stringContaining('APP_ROUTES_NAME_URL'),
    ]);
  });

  test("a declared option's variable is its own", () => {
    const both = appWith({ routes: sectionMap({ url: text }), routesMainUrl: text }, ENV);
    expect(parse(both, { env: { APP_ROUTES_MAIN_URL: 'a' } }).values).toEqual({
      routes: {},
      routesMainUrl: 'a',
    });
  });

  test('a default lies below, and is not written as set', () => {
    const preset = appWith({ routes: sectionMap(record, { default: { home: { url: 'h' } } }) });
    const settings = parse(preset, { argv: '--routes.home.timeout 1 --routes.b.url b' });
    expect(settings.values.routes).toEqual({
      home: { url: 'h', timeout: 1 },
      b: { url: 'b', timeout: 5 },
    });
    expect(JSON.parse(settings.configToStr({ format: 'json' }))).toEqual({
      routes: { home: { timeout: 1 }, b: { url: 'b' } },
    });
    expectReadBack(preset, settings);
  });

  test('containers nest, in commands and profiles too', () => {
    const server = sectionList({
      url: text,
      tags: option(t.map(t.string)),
      tls: section({ cert: needed }, { optional: true }),
    });
    const pools = sectionMap({ server, zones: sectionMap({ on: flag() }) });
    const nested = appWith(
      { stage: text },
      {
        ...ENV,
        config: { profile: 'stage' },
        commands: { up: command({ configurable: true, options: { pools } }) },
      },
    );
    const settings = parse(nested, {
      text: '[[up.pools.a.server]]\nurl = "x"\n[profile.prod.up.pools.a.zones.eu]\non = true',
      env: { APP_UP_POOLS_A_SERVER_0_TLS_CERT: 'c', APP_UP_POOLS_A_SERVER_0_TAGS_TEAM: 't' },
      argv: '--stage prod up --pools.b.zones.us.on --pools.a.server.0.tags.tier 1',
    });
    expect(settings.command.values.pools).toEqual({
      a: {
        server: [{ url: 'x', tags: { team: 't', tier: '1' }, tls: { cert: 'c' } }],
        zones: { eu: { on: true } },
      },
      b: { server: [], zones: { us: { on: true } } },
    });
    expect(parse(nested, { text: settings.configToStr() }).commands).toEqual(settings.commands);
  });

  test('a sample record shows in a starter file, help and the reference', () => {
    expect(app.configToStr()).toContain('# [routes.NAME]');
    expect(parse(app, { text: app.configToStr({ descriptions: true }) }).values).toEqual({
      routes: {},
    });
    expect(app.help()).toContain('--routes.NAME.url');
    expect(markdownReference(app)).toContain('APP_ROUTES_NAME_URL');
    expect(envExample(app)).toContain('# APP_ROUTES_NAME_URL=');
  });

  test("a record's secret is hidden, and comes from a file too", () => {
    const vault = appWith({ users: sectionMap({ pin: option(t.string, { secret: true }) }) }, ENV);
    const settings = parse(vault, {
      cwd: folderWith({ pin: 'hush\n' }),
      env: { APP_USERS_ANN_PIN_FILE: 'pin' },
    });
    expect(settings.values.users).toEqual({ ann: { pin: 'hush' } });
    expect(
      inspect(settings, { depth: null }) + settings.explain() + settings.configToStr(),
    ).not.toContain('hush');
  });
});

describe('a key of a map', () => {
  const app = appWith(
    {
      labels: option(t.map(t.string), { default: { 'Cost-Centre': 'x' } }),
      limits: option(t.map(t.map(t.int))),
      pins: option(t.map(t.int), { secret: true }),
    },
    ENV,
  );

  test('is set by a flag or a variable of its own', () => {
    const settings = parse(app, {
      env: { APP_LABELS_COST_CENTRE: 'y', APP_LABELS: '{"Team":"a"}', APP_LIMITS_WEB_CPU: '1' },
      argv: '--labels.app.io/name n --labels tier=1 --limits.web.ram=2',
    });
    expect(settings.values).toEqual({
      labels: { 'Cost-Centre': 'y', Team: 'a', 'app.io/name': 'n', tier: '1' },
      limits: { web: { cpu: 1, ram: 2 } },
    });
    expect(settings.origin('labels.Cost-Centre').name).toBe('APP_LABELS_COST_CENTRE');
  });

  test('that replaces the lower layers keeps their spelling, and is written', () => {
    const headers = option(t.map(t.string), {
      merge: 'replace',
      default: { 'X-One': 'a', b: 'b' },
    });
    const replacing = appWith({ headers }, ENV);
    const settings = parse(replacing, {
      text: 'headers.X-Two = "a"',
      env: { APP_HEADERS_X_ONE: '1', APP_HEADERS_X_TWO: '2' },
    });
    expect(settings.values.headers).toEqual({ 'X-One': '1', 'X-Two': '2' });
    expect(settings.origin('headers.X-One').name).toBe('APP_HEADERS_X_ONE');
    expectReadBack(replacing, settings);
  });

  test('a variable takes the key in capitals, where two differ in case alone', () => {
    const input = { text: 'labels = { a_b = "1", A_B = "1" }', env: { APP_LABELS_A_B: '2' } };
    expect(parse(app, input).values.labels).toMatchObject({ a_b: '1', A_B: '2' });
  });

  test('names that differ in their words or digits stay apart', () => {
    const env = { A_B: '1', AB: '2', V1_11: '3', X_Y: '4', XY: '5' };
    const { values } = parse(app, {
      text: '[labels]\n"v11.1" = "f"\nxy = "f"\nx-y = "f"',
      env: Object.fromEntries(Object.entries(env).map(([key, to]) => [`APP_LABELS_${key}`, to])),
    });
    expect(values.labels).toEqual({
      ...{ 'Cost-Centre': 'x', a_b: '1', ab: '2' },
      ...{ v1_11: '3', 'v11.1': 'f', 'x-y': '4', xy: '5' },
    });
  });

  test.each([{ argv: '--pins.hush x' }, { env: { APP_PINS_HUSH: 'x' } }])(
    'stays hidden in a secret map: %j',
    (input) => expect(inspect(failureOf(app, input), { depth: null })).not.toMatch(/hush/i),
  );

  test('JSON in the variable of a whole section is warned of', () => {
    const settings = parse(appWith({ db: section({ host: text }) }, ENV), {
      env: { APP_DB: '{"host":"h"}' },
    });
    expect(warningsOf(settings)).toEqual([
      'APP_DB names a whole section, and is not read: set APP_DB_HOST',
    ]);
  });
});

describe('an optional section', () => {
  const tls = section({ cert: needed, port: option(t.int, { default: 443 }) }, { optional: true });
  const cache = section(
    { size: option(t.int, { default: 1 }), disk: section({ dir: text }) },
    { optional: true },
  );
  const app = appWith({ tls, cache, warm: flag({ needs: 'cache' }) }, ENV);

  test('is undefined until touched, in a starter file too', () => {
    for (const format of Object.values(FORMATS)) {
      const settings = parse(app, {
        text: app.configToStr({ format, descriptions: true }),
        format,
      });
      expect(settings.values).toEqual({ warm: false });
      expect(settings.origin('tls.port')).toBeUndefined();
    }
    expect(envExample(app)).toContain('# APP_TLS_CERT=');
    expect(app.help()).toContain('required if tls is used');
  });

  test.each([
    { text: '[cache]' },
    { text: 'cache = {}' },
    { text: '[cache.disk]' },
    { sources: [objectSource({ cache: {} })] },
  ])('is there by its header: %j', (input) => {
    const settings = parse(app, { ...input, argv: '--warm' });
    expect(settings.values.cache).toEqual({ size: 1, disk: {} });
    expectReadBack(app, settings);
  });

  test('once touched, it needs what is required', () => {
    expect(pathsOf(failureOf(app, { env: { APP_TLS_PORT: '1' } }))).toEqual(['required tls.cert']);
    expect(codesOf(failureOf(app, { argv: '--warm' }))).toEqual(['needs']);
  });
});

describe('variant', () => {
  const variants = {
    disk: { path: option(t.string, { default: 'data' }), size: option(t.int) },
    s3: { bucket: needed, size: option(t.size, { default: 5 }), auth: section({ key: text }) },
  };
  const app = appWith({ store: variant('kind', variants, { default: 'disk' }) }, ENV);
  const open = appWith({ store: variant('kind', variants) }, ENV);

  test('the tag chooses the members, and a shared key takes its own type', () => {
    const settings = parse(app, {
      text: '[store]\nbucket = "b"',
      env: { APP_STORE_SIZE: '1kB' },
      argv: '--store.kind s3',
    });
    expect(settings.values.store).toStrictEqual({
      kind: 's3',
      bucket: 'b',
      size: 1000,
      auth: { key: undefined },
    });
    expect([
      settings.warnings,
      settings.origin('store.size').source,
      settings.origin('store.path'),
    ]).toEqual([[], 'env', undefined]);
    expect(settings.explain()).not.toContain('store.path');
    expectReadBack(app, settings);
    expect(pathsOf(failureOf(app, { argv: '--store.size 1kB' }))).toEqual([
      'conversion store.size',
    ]);
  });

  test('without a default it is undefined, and a member needs the tag', () => {
    expect(parse(open, { text: open.configToStr() }).values.store).toBeUndefined();
    expect(pathsOf(failureOf(open, { argv: '--store.bucket b' }))).toEqual(['required store.kind']);
    expect(pathsOf(failureOf(open, { text: 'store = { kind = "s4", bucket = "b" }' }))).toEqual([
      'validation store.kind',
    ]);
  });

  test("another variant's member is unknown, unless a higher layer changed the tag", () => {
    const text = '[store]\nkind = "disk"\nbucket = "b"\npath = "p"\nnope = 1';
    expect(warningsOf(parse(app, { text, argv: '--store.kind disk' }))).toEqual([
      'unknown key store.bucket: it belongs to kind = s3',
      'unknown key store.nope',
    ]);
    expect(warningsOf(parse(app, { text, argv: '--store.kind s3' }))).toEqual([
      'unknown key store.nope',
    ]);
  });

  test('variants nest, and stand in records', () => {
    const auth = variant('type', { basic: { user: needed }, token: { value: needed } });
    const nested = appWith(
      { hosts: sectionMap({ via: variant('kind', { http: { auth }, file: {} }) }) },
      ENV,
    );
    const settings = parse(nested, {
      text: '[hosts.a.via]\nkind = "http"\nauth = { type = "basic", user = "u", value = "v" }\n[hosts.b]',
      env: { APP_HOSTS_B_VIA_KIND: 'file' },
    });
    expect(settings.values.hosts).toEqual({
      a: { via: { kind: 'http', auth: { type: 'basic', user: 'u' } } },
      b: { via: { kind: 'file' } },
    });
    expect(warningsOf(settings)).toEqual([expect.stringContaining('it belongs to type = token')]);
    expectReadBack(nested, settings);
  });

  test('the JSON Schema and help know the variants', () => {
    const stores = [
      { kind: 's3', bucket: 'b' },
      { bucket: 'b' },
      { kind: 'disk', bucket: 'b' },
      { kind: 's4' },
    ];
    expect(stores.map((store) => schemaTakes(app, { store }))).toEqual([true, true, false, false]);
    expect(app.help({ width: 200 })).toMatch(/--store\.bucket.*required with store\.kind = s3/);
  });

  test('a shared key has the variables and the default of the chosen variant alone', () => {
    const keyed = (env, port) => ({
      key: option(t.string, { env }),
      port: option(t.int, { default: port }),
    });
    const cloud = appWith({
      st: variant('kind', { s3: keyed('AWS_KEY', 1), gcs: keyed('GCS_KEY', 2) }, { default: 's3' }),
    });
    const gcs = (env) =>
      parse(cloud, { text: cloud.configToStr(), env, argv: '--st.kind gcs' }).values.st;
    expect(gcs({ AWS_KEY: 'a' })).toEqual({ kind: 'gcs', port: 2 });
    expect(gcs({ AWS_KEY: 'a', GCS_KEY: 'g' }).key).toBe('g');
  });

  test("a record's default for one variant does not pass into another", () => {
    const via = variant('kind', {
      tcp: { port: option(t.int, { default: 1 }) },
      unix: { port: text },
    });
    const preset = appWith({
      be: sectionMap({ via }, { default: { main: { via: { kind: 'unix', port: '/run/x' } } } }),
    });
    expect(
      ['unix', 'tcp'].map(
        (kind) => parse(preset, { argv: `--be.main.via.kind ${kind}` }).values.be.main.via.port,
      ),
    ).toEqual(['/run/x', 1]);
  });

  test.each([
    ['map', option(t.map(t.map(t.string)))],
    ['records', sectionMap({ url: text })],
  ])("a member of one variant's section reaches another's %s", (_, x) => {
    const b = { x: section({ main: section({ url: text }) }) };
    const both = appWith({ s: variant('k', { a: { x }, b }, { default: 'a' }) }, ENV);
    for (const input of [{ env: { APP_S_X_MAIN_URL: 'u' } }, { argv: '--s.x.main.url u' }])
      expect(parse(both, input).values.s).toEqual({ k: 'a', x: { main: { url: 'u' } } });
  });

  test.each([
    [option(t.list(t.string), { delimiter: ',' }), text],
    [option(t.tuple(t.int, t.int)), option(t.list(t.int))],
    [option(t.json), option(t.map(t.string))],
  ])('a flag that variants would cut up differently is a mistake: %#', (a, b) => {
    expect(() => appWith({ x: variant('k', { a: { on: a }, b: { on: b } }) })).toThrow(
      'read the values of --x.on differently',
    );
  });

  test('a former key says which variant reads it', () => {
    const s3 = { bucket: option(t.string, { was: 'bucket' }) };
    const moved = appWith({ st: variant('kind', { disk: {}, s3 }, { default: 'disk' }) });
    expect(warningsOf(parse(moved, { text: 'bucket = "b"' }))).toEqual([
      expect.stringContaining('read only with st.kind = s3'),
    ]);
  });

  test('a key that is a flag in one variant only is a mistake', () => {
    expect(() => appWith({ x: variant('k', { a: { on: flag() }, b: { on: text } }) })).toThrow(
      'rename one',
    );
  });
});

describe('t.nullable', () => {
  const app = appWith(
    {
      proxy: option(t.nullable(t.string), { default: 'p' }),
      wait: option(t.nullable(t.duration), { default: 1000, unit: 's', check: range(1, 9000) }),
      dir: option(t.nullable(t.path), { default: null, excludes: 'plain' }),
      ports: option(t.map(t.nullable(t.int))),
      names: option(t.list(t.nullable(t.string))),
      plain: text,
    },
    ENV,
  );

  test.each([
    { text: 'proxy = null\nwait = {}' },
    { text: '{"proxy":null,"wait":null}', format: 'json' },
    { text: 'proxy: ~\nwait:', format: yaml() },
    { env: { APP_PROXY: 'null', APP_WAIT: 'null' } },
    { argv: '--proxy null --wait=null' },
    { sources: [objectSource({ proxy: null, wait: null })] },
  ])('null beats the default: %j', (input) => {
    const settings = parse(app, input);
    expect(settings.values).toMatchObject({ proxy: null, wait: null, dir: null });
    expectReadBack(app, settings);
  });

  test('a quoted null is text, and other options are as they were', () => {
    const settings = parse(app, {
      text: 'proxy = "null"\nplain = null\ndir = null\nports = { a = null, b = 1 }',
      env: { APP_NAMES: '["null", null]' },
    });
    expect(settings.values).toMatchObject({
      proxy: 'null',
      plain: 'null',
      ports: { a: null, b: 1 },
      names: ['null', null],
    });
    expectReadBack(app, settings);
    expect(parse(app, { text: '{"plain":null}', format: 'json' }).values.plain).toBeUndefined();
  });

  test('it is for one value', () =>
    expect(() => t.nullable(t.list(t.int))).toThrow('for one value'));
});

describe('t.json', () => {
  const app = appWith(
    { data: option(t.json, { default: { lint: { on: true, level: null } } }), any: option(t.json) },
    ENV,
  );

  test('tables merge at every depth, and arrays are replaced', () => {
    const settings = parse(app, {
      text: '[data.lint]\nMax_Len = 80\nskip = ["a", 1]\nv = "1"\n[[data.rules]]\nid = 1.5',
      env: { APP_DATA: '{"lint":{"skip":["c"],"yes":"true"}}' },
      argv: '--data.lint.on false',
    });
    expect(settings.values.data).toEqual({
      lint: { on: false, level: null, Max_Len: 80, skip: ['c'], v: '1', yes: 'true' },
      rules: [{ id: 1.5 }],
    });
    expect(
      ['level', 'Max_Len', 'skip', 'on'].map((key) => settings.origin(`data.lint.${key}`).source),
    ).toEqual(['default', 'text', 'env', 'argv']);
    expect(Object.isFrozen(settings.values.data.lint.skip)).toBe(true);
    expectReadBack(app, settings);
  });

  test.each([
    ['5', 5],
    ['"5"', '5'],
    ['null', null],
    ['[1,{"a":"b"}]', [1, { a: 'b' }]],
    ['a,b', 'a,b'],
    ['0x10', '0x10'],
    ['{a', '{a'],
  ])('the argument or variable %s', (given, value) => {
    expect(parse(app, { argv: ['--any', given] }).values.any).toEqual(value);
    expect(parse(app, { env: { APP_ANY: given } }).values.any).toEqual(value);
  });

  test.each([
    { text: 'any.id = 12345678901234567890' },
    { env: { APP_ANY: '{"id":12345678901234567890}' } },
  ])('an integer is never rounded: %j', (input) => {
    const settings = parse(app, input);
    expect([settings.values.any, settings.warnings.length]).toEqual([
      { id: '12345678901234567890' },
      1,
    ]);
  });

  test('a table lies over the default whatever lay between, and an index is warned of', () => {
    const settings = parse(app, {
      text: 'data.lint = 5\nany.a = [1, 2]',
      argv: '--data.lint.x 1 --any.a.0 9',
    });
    expect(settings.values).toEqual({
      data: { lint: { on: true, level: null, x: 1 } },
      any: { a: { 0: 9 } },
    });
    expect(warningsOf(settings)).toEqual([expect.stringContaining('replaces a whole array')]);
    expect(envExample(app)).toContain(`APP_DATA='{"lint":{"on":true,"level":null}}'`);
    expect(() => parse(app, { text: 'any.a = inf' }).configToStr({ format: 'json' })).toThrow(
      'no inf',
    );
  });

  test('a mounted file is JSON too, and a variable for one key is warned of', () => {
    const settings = parse(app, {
      cwd: folderWith({ 'run/any': '{"a":"x"}' }),
      env: { APP_DATA_LINT_ON: 'false' },
      sources: [secretsSource('run')],
    });
    expect(settings.values.any).toEqual({ a: 'x' });
    expect(warningsOf(settings)).toEqual([expect.stringContaining('set APP_DATA to JSON')]);
  });

  test("npm's INI refuses a text that it would read back as a number", () => {
    const settings = parse(app, { text: 'any.zip = "12345"' });
    expect(() => settings.configToStr({ format: npmIni() })).toThrow('any.zip cannot be written');
  });

  test('null is written where the format has one', () => {
    const settings = parse(app, { argv: ['--any', '{"a":[null],"b":{}}'] });
    expectReadBack(app, settings, ['ini', 'json', yaml()]);
    expect(() => settings.configToStr()).toThrow('TOML has no null');
  });
});

test('an empty YAML profile is quiet in an app that takes null', () => {
  const staged = appWith({ stage: text, data: option(t.json) }, { config: { profile: 'stage' } });
  const input = { text: 'profile:\n  dev:\n  prod:\n    data: 1\n', format: yaml() };
  const { values, warnings } = parse(staged, { ...input, argv: '--stage prod' });
  expect([values.data, warnings]).toEqual([1, []]);
});

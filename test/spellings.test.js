import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import {
  command,
  count,
  DefinitionError,
  flag,
  objectSource,
  option,
  positional,
  secretsSource,
  section,
  sectionList,
  sectionMap,
  t,
  variant,
} from 'optlayer';
import { completionScript } from 'optlayer/completion';
import { updateConfig } from 'optlayer/edit';
import { envExample, jsonSchema, markdownReference } from 'optlayer/schema';
import { describe, expect, test } from 'vitest';
import { folderWith } from './support/folders.js';
import { appWith, codesOf, failureOf, parse, warningsOf } from './support/parsing.js';

const env = { prefix: 'APP' };
const text = (settings) => option(t.string, settings);

describe('several variables', () => {
  const app = appWith(
    { url: text({ env: ['NEW', 'OLD'] }), token: text({ env: ['KEY', 'PASS'], secret: true }) },
    { env: { dotenv: true } },
  );

  test('the first that is set wins, and the origin names it', () => {
    expect(parse(app, { env: { OLD: 'o', NEW: 'n' } }).values.url).toBe('n');
    const settings = parse(app, { env: { OLD: 'o', NEW: '' } });
    expect([settings.values.url, settings.origin('url').name]).toEqual(['o', 'OLD']);
    expect(settings.warnings).toEqual([]);
  });

  test('a higher layer wins by any of them', () => {
    const cwd = folderWith({ '.env': 'NEW=file\n' });
    expect(parse(app, { cwd, env: { OLD: 'shell' } }).values.url).toBe('shell');
  });

  test('each names a secret, its file and its mounted file', () => {
    const cwd = folderWith({ 'run/PASS': 'second', 'both/PASS': 'second', 'both/KEY': 'first' });
    expect(parse(app, { cwd, env: { PASS_FILE: 'run/PASS' } }).values.token).toBe('second');
    expect(parse(app, { cwd, env: { KEY_FILE: 'both/KEY', PASS: 'x' } }).values.token).toBe(
      'first',
    );
    const mounted = (folder) => parse(app, { cwd, sources: [secretsSource(folder)] }).values.token;
    expect([mounted('run'), mounted('both')]).toEqual(['second', 'first']);
    expect(failureOf(app, { argv: ['PASS=hunter2'] }).message).not.toContain('hunter2');
  });

  test('help and the references show them all', () => {
    expect(app.help()).toContain('[env: NEW, OLD]');
    expect(markdownReference(app)).toContain('`NEW`, `OLD`');
    expect(envExample(app).match(/^# ?\w+=/gm)).toHaveLength(2);
    expect(envExample(app)).toContain('If unset: OLD');
  });
});

test('env.separator stands between sections, commands and indexes', () => {
  const app = appWith(
    { db: section({ poolSize: option(t.int) }), server: sectionList({ hostName: text() }) },
    { env: { ...env, separator: '__' }, commands: { up: command({ options: { to: text() } }) } },
  );
  const variables = { APP_DB__POOL_SIZE: '3', APP_SERVER__0__HOST_NAME: 'a', APP_UP__TO: 'b' };
  const settings = parse(app, { env: variables, argv: 'up' });
  expect(settings.values).toEqual({ db: { poolSize: 3 }, server: [{ hostName: 'a' }] });
  expect(settings.command.values.to).toBe('b');
  expect(warningsOf(parse(app, { env: { APP_DB_POOL_SIZE: '3' } }))).toEqual([
    'unknown variable APP_DB_POOL_SIZE; did you mean APP_DB__POOL_SIZE?',
  ]);
  expect(() => appWith({}, { env: { separator: '' } })).toThrow(DefinitionError);
});

describe.each([
  ['camel', 'mainDb', 'poolSize', 'dryRun'],
  ['snake', 'main_db', 'pool_size', 'dry_run'],
])('naming: %s', (naming, db, size, dry) => {
  const app = appWith(
    {
      mainDb: section({ poolSize: option(t.int, { required: true }) }),
      dryRun: flag({ negatable: true, default: true }),
      readCopies: sectionList({ poolSize: option(t.int) }),
    },
    { naming, env, config: {}, commands: { dryRun: command(), 'set-up': command() } },
  );

  test('spells flags, help, files, schemas and advice, but not variables', () => {
    const settings = parse(app, { argv: [`--${db}.${size}=2`, `--no-${dry}`, dry, 'set-up'] });
    expect(settings.values).toMatchObject({ mainDb: { poolSize: 2 }, dryRun: false });
    expect(settings.commands.map(({ name }) => name)).toEqual(['dryRun', 'set-up']);
    expect(settings.configToStr()).toContain(`[${db}]\n${size} = 2`);
    expect(jsonSchema(app).properties[db].properties).toHaveProperty(size);
    expect(failureOf(app).message).toContain(
      `--${db}.${size}, APP_MAIN_DB_POOL_SIZE, or ${size} under [${db}]`,
    );
    expect(app.help()).toContain(`--${db}.${size}`);
    expect(app.help() + markdownReference(app)).not.toMatch(/pool-size|dry-run/);
  });

  test('kebab-case still works', () => {
    const argv = '--main-db.pool-size 2 --no-dry-run --read-copies.0.pool-size 3 dry-run';
    const { values, command: used, warnings } = parse(app, { argv });
    expect(values).toEqual({
      mainDb: { poolSize: 2 },
      dryRun: false,
      readCopies: [{ poolSize: 3 }],
    });
    expect([used.name, warnings]).toEqual(['dryRun', []]);
    expect(parse(app, { text: '[main-db]\npool-size = 4' }).values.mainDb.poolSize).toBe(4);
  });

  test('a new file is edited in it', async () => {
    const file = join(folderWith(), 'app.toml');
    await updateConfig(app, file, { 'mainDb.poolSize': 5 });
    expect(readFileSync(file, 'utf8')).toContain(`[${db}]\n${size} = 5`);
  });
});

test('a key in capitals keeps its words, and its released spellings work', () => {
  const app = appWith({ E2E_MODE: text(), S3A: section({ url: text() }) }, { env });
  const inputs = [
    { env: { APP_E2E_MODE: 'ci' } },
    { env: { APP_E2_E_MODE: 'ci' } },
    { argv: '--E2E_MODE ci' },
    { argv: '--e2-e_mode ci' },
    { text: 'e2-e_mode = "ci"' },
  ];
  for (const input of inputs) {
    const { values, warnings } = parse(app, input);
    expect([values.E2E_MODE, warnings]).toEqual(['ci', []]);
  }
  expect(parse(app, { env: { APP_S3A_URL: 'u' } }).values.S3A.url).toBe('u');
  expect(app.help()).toContain('[env: APP_E2E_MODE]');
  const both = appWith({ E2E_MODE: text(), e2eMode: text() }, { env });
  expect(parse(both, { env: { APP_E2E_MODE: 'ci' } }).values).toEqual({ e2eMode: 'ci' });
});

describe('argv: false', () => {
  const app = appWith(
    {
      token: text({ argv: false, required: true, alias: '-t', needs: 'db.host' }),
      db: section({ host: text(), port: option(t.int, { argv: true }) }, { argv: false }),
      server: sectionList({ url: text({ required: true }), tag: text() }, { argv: false }),
    },
    { env },
  );
  const given = { APP_TOKEN: 'x', APP_DB_HOST: 'h' };

  test('gives no flag', () => {
    for (const argv of ['--token=x', '-tx', '--db.host=h', '--server.0.url=u'])
      expect(codesOf(failureOf(app, { argv, env: given }))).toEqual(['extras']);
    expect(parse(app, { argv: '--db.port 1', env: given }).values.db.port).toBe(1);
    const shown = app.help() + completionScript(app, 'bash') + markdownReference(app);
    expect(shown).not.toMatch(/--token|--db\.host|--server/);
  });

  test('errors name only the ways that work', () => {
    expect(failureOf(app).issues[0].message).toBe('token is required: set APP_TOKEN');
    expect(failureOf(app, { env: { APP_TOKEN: 'x' } }).message).toContain('needs APP_DB_HOST');
    expect(failureOf(app, { env: { ...given, APP_SERVER_0_TAG: 'a' } }).issues[0].message).toBe(
      'server.0.url is required: set APP_SERVER_0_URL',
    );
  });

  test('in optionDefaults it spares positionals', () => {
    const options = { file: positional(t.string), port: option(t.int) };
    const bare = appWith(options, { optionDefaults: { argv: false } });
    expect(parse(bare, { argv: 'a' }).values.file).toBe('a');
    expect(codesOf(failureOf(bare, { argv: '--port=1' }))).toEqual(['extras']);
    expect(() => appWith({ file: positional(t.string, { argv: false }) })).toThrow(DefinitionError);
  });
});

describe('negatable', () => {
  const options = {
    dryRun: flag(),
    color: flag({ alias: '!--no-color' }),
    cache: flag(),
    noCache: text(),
    quiet: flag({ negatable: false }),
    verbose: count(),
    db: section({ tls: flag({ default: true }) }),
  };
  const app = appWith(options, { optionDefaults: { negatable: true } });

  test('--no-NAME undoes a lower layer', () => {
    const argv = '--no-dry-run --no-db.tls --no-cache x';
    const settings = parse(app, { text: 'dry-run = true', argv });
    expect(settings.values).toMatchObject({ dryRun: false, db: { tls: false }, noCache: 'x' });
    expect(settings.origin('dryRun').name).toBe('--no-dry-run');
    expect(parse(app, { text: settings.configToStr() }).values).toEqual(settings.values);
  });

  test('only boolean flags get one', () => {
    expect(app.help().match(/--no-[\w.-]+/g)).toEqual([
      '--no-dry-run',
      '--no-color',
      '--no-cache',
      '--no-db.tls',
    ]);
    expect(completionScript(app, 'fish')).toContain('no-dry-run');
    expect(() => appWith({ n: count({ negatable: true }) })).toThrow(/needs a boolean flag/);
  });
});

describe('was', () => {
  const app = appWith(
    {
      host: text({ was: ['server.hostName', 'address'] }),
      db: section({ password: text({ was: 'dbPhrase', secret: true }) }),
      tls: section({ enabled: flag({ was: 'tls', negatable: true }) }),
      log: text({ was: 'log.level' }),
      labels: option(t.map(t.string), { was: 'tags' }),
      peer: sectionList({ url: text({ was: 'peer.uri' }) }),
      level: option(t.int, { was: 'up.level' }),
      profile: text(),
    },
    {
      env: { ...env, dotenv: true },
      config: { profile: 'profile' },
      commands: { up: command({ options: { steps: option(t.int, { was: 'count' }) } }) },
    },
  );

  test.each([
    [{ text: '[server]\nhost_name = "h"' }, 'server.host_name', 'host'],
    [{ text: '{"server":{"hostName":"h"}}', name: 'a.json' }, 'server.hostName', 'host'],
    [{ text: '[profile.a]\naddress = "h"', argv: '--profile a' }, 'profile.a.address', 'host'],
    [{ env: { APP_SERVER_HOST_NAME: 'h' } }, 'APP_SERVER_HOST_NAME', 'APP_HOST'],
    [{ argv: '--server.host-name h' }, '--server.host-name', '--host'],
    [{ sources: [objectSource({ address: 'h' }, { name: 'code' })] }, 'address in code', 'host'],
  ])('a former name works and names the new one: %j', (input, old, now) => {
    const { values, warnings } = parse(app, input);
    expect(values.host).toBe('h');
    expect(warnings).toMatchObject([
      { code: 'deprecated', path: 'host', message: `${old} is deprecated: use ${now} instead` },
    ]);
  });

  test('in one source the new name wins, and else the higher layer', () => {
    const inputs = [
      { text: 'address = "old"\nhost = "new"' },
      { text: 'host = "new"\naddress = "old"' },
      { argv: '--host new --address old' },
      { env: { APP_HOST: 'new', APP_ADDRESS: 'old' } },
    ];
    for (const input of inputs) {
      const settings = parse(app, input);
      expect(settings.values.host).toBe('new');
      expect(warningsOf(settings)).toEqual([expect.stringContaining('is set too: remove it')]);
    }
    expect(parse(app, { argv: '--address b --server.host-name a' }).values.host).toBe('a');
    const settings = parse(app, { text: 'host = "new"', env: { APP_ADDRESS: 'old' } });
    expect([settings.values.host, settings.origin('host').name]).toEqual(['old', 'APP_ADDRESS']);
    expect(settings.configToStr()).toBe('host = "old"\n');
  });

  test('a value may have become a section, and a section a value', () => {
    const { values } = parse(app, { text: 'tls = true\n[log]\nlevel = "info"' });
    expect(values).toMatchObject({ tls: { enabled: true }, log: 'info' });
    expect(parse(app, { text: 'tls = true', argv: '--no-tls' }).values.tls.enabled).toBe(false);
    expect(parse(app, { text: 'log = "a"\n[tls]\nenabled = true' }).warnings).toEqual([]);
  });

  test('maps and members of section lists are renamed too', () => {
    const inputs = [
      { text: '[tags]\na = "b"\n[[peer]]\nuri = "u"' },
      { env: { APP_TAGS: '{"a":"b"}', APP_PEER_0_URI: 'u' } },
      { argv: '--tags a=b --peer.0.uri u' },
    ];
    for (const input of inputs) {
      const { values, warnings } = parse(app, input);
      expect(values).toMatchObject({ labels: { a: 'b' }, peer: [{ url: 'u' }] });
      expect(warnings.map(({ code }) => code)).toEqual(['deprecated', 'deprecated']);
    }
  });

  test('an option may have moved into a command, or out of one', () => {
    const inputs = [
      { text: 'count = 2\n[up]\nlevel = 3', argv: 'up' },
      { env: { APP_COUNT: '2', APP_UP_LEVEL: '3' }, argv: 'up' },
      { argv: '--count 2 up --level 3' },
    ];
    for (const input of inputs) {
      const { values, command: up } = parse(app, input);
      expect([up.values.steps, values.level]).toEqual([2, 3]);
    }
  });

  test('an edit changes the setting, and leaves no former key to contradict it', async () => {
    const file = join(folderWith({ 'app.toml': 'address = "old"\n' }), 'app.toml');
    const hostIn = () => parse(app, { text: readFileSync(file, 'utf8') }).values.host;
    await updateConfig(app, file, { host: 'new' });
    expect(hostIn()).toBe('new');
    await updateConfig(app, file, { host: undefined });
    expect(hostIn()).toBeUndefined();
  });

  test('other keys of a former section are unknown', () => {
    expect(warningsOf(parse(app, { text: '[server]\nport = 1' }))).toEqual([
      'unknown key server.port',
    ]);
  });

  test('a former name of a secret is a secret name', () => {
    const cwd = folderWith({ 'run/db_phrase': 'hunter2\n' });
    const mounted = parse(app, { cwd, sources: [secretsSource('run')] });
    expect([mounted.values.db.password, mounted.warnings[0].code]).toEqual([
      'hunter2',
      'deprecated',
    ]);
    const byFile = parse(app, { cwd, env: { APP_DB_PHRASE_FILE: 'run/db_phrase' } });
    expect(byFile.values.db.password).toBe('hunter2');
    expect(byFile.explain()).not.toContain('hunter2');
    const inputs = [
      { text: 'db-phrase = "hunter2' },
      { text: 'db = { password = "a" }\nx = [1, db-phrase = hunter2' },
      { argv: '--db-phrasehunter2' },
      { argv: 'APP_DB_PHRASE=hunter2' },
    ];
    for (const input of inputs) expect(failureOf(app, input).message).not.toContain('hunter2');
  });

  test('it is offered nowhere, but a schema knows it as deprecated', () => {
    expect(app.help() + envExample(app) + app.configToStr()).not.toMatch(/address/i);
    expect(failureOf(app, { argv: '--adress' }).message).not.toContain('--address');
    const { properties } = jsonSchema(app);
    expect(properties.server.properties['host-name']).toMatchObject({ deprecated: true });
    expect(properties.tls.anyOf).toHaveLength(2);
    expect(markdownReference(app)).toContain('Formerly: server.hostName, address');
  });

  test('a variable that the move left as it was stays quiet', () => {
    const moved = appWith({ db: section({ host: text({ was: 'dbHost' }) }) }, { env });
    expect(parse(moved, { env: { APP_DB_HOST: 'h' } }).warnings).toEqual([]);
  });

  test.each([
    [{ a: text({ was: 'b' }), b: text() }, /still an option/],
    [{ a: text({ was: 'c' }), b: text({ was: 'c' }) }, /was c too/],
    [{ a: text({ was: 'x..y' }) }, /full path/],
    [{ list: sectionList({ a: text({ was: 'b' }) }) }, /same records/],
  ])('a path that cannot work is refused: %#', (options, message) => {
    expect(() => appWith(options)).toThrow(message);
  });
});

describe('with other shapes', () => {
  const shared = { fastSync: flag({ negatable: true, default: true, was: 'sync' }) };
  const app = appWith(
    {
      entryPoints: sectionMap({ bindAddress: text({ was: 'entryPoints.addr' }) }),
      storage: variant('kind', {
        disk: { ...shared, dir: text({ was: 'storage.path' }) },
        s3: { ...shared, path: text() },
      }),
      tls: section({ cert: text({ was: 'certFile' }) }, { optional: true }),
      labels: option(t.map(t.string), { env: ['LABELS', 'TAGS'] }),
    },
    { naming: 'camel', env: { ...env, separator: '__' } },
  );

  test.each([
    [{ argv: '--entryPoints.my-web.bindAddress a' }, 0],
    [{ argv: '--entry-points.my-web.bind-address a' }, 0],
    [{ argv: '--entry-points.my-web.addr a' }, 1],
    [{ text: '[entryPoints.my-web]\naddr = "a"' }, 1],
    [{ text: '[entryPoints.my-web]', env: { APP_ENTRY_POINTS__MY_WEB__BIND_ADDRESS: 'a' } }, 0],
    [{ text: '[entryPoints.my-web]', env: { APP_ENTRY_POINTS__MY_WEB__ADDR: 'a' } }, 1],
  ])('a record of a map: %j', (input, warned) => {
    const { values, warnings } = parse(app, input);
    expect(values.entryPoints).toEqual({ 'my-web': { bindAddress: 'a' } });
    expect(warnings).toHaveLength(warned);
  });

  test.each(['disk', 's3'])('a key that variants share, in %s', (kind) => {
    const inputs = [
      [{ argv: '--no-storage.fastSync' }, 0],
      [{ argv: '--no-storage.fast-sync' }, 0],
      [{ argv: '--no-sync' }, 1],
      [{ text: 'sync = false' }, 1],
      [{ env: { APP_SYNC: 'false' } }, 1],
    ];
    for (const [input, warned] of inputs) {
      const { values, warnings } = parse(app, {
        ...input,
        env: { ...input.env, APP_STORAGE__KIND: kind },
      });
      expect([values.storage.fastSync, warnings.length]).toEqual([false, warned]);
    }
  });

  test('a former key of one variant may be a present key of another', () => {
    const from = (kind) => parse(app, { text: `[storage]\nkind = "${kind}"\npath = "p"` });
    expect(from('disk')).toMatchObject({ values: { storage: { dir: 'p' } }, warnings: [{}] });
    expect(from('s3')).toMatchObject({ values: { storage: { path: 'p' } }, warnings: [] });
  });

  test('a former key makes an optional section present', () => {
    expect(parse(app, { text: 'cert-file = "c"' }).values.tls).toEqual({ cert: 'c' });
  });

  test('the first variable wins for each key of a map', () => {
    const variables = { TAGS__A: 'old', LABELS__A: 'new', TAGS__B: 'only' };
    expect(parse(app, { env: variables }).values.labels).toEqual({ a: 'new', b: 'only' });
  });
});

test.each([
  { argv: '--labels.b 2 --tags.a 1' },
  { argv: '--tags.a 1 --labels.b 2' },
  { argv: '--tags a=1 --labels b=2' },
  { env: { APP_LABELS_B: '2', APP_TAGS_A: '1' } },
])("a map's former name is told of beside its present one: %j", (input) => {
  const labels = option(t.map(t.string), { was: 'tags' });
  const settings = parse(appWith({ labels }, { env: { prefix: 'APP' } }), input);
  expect(settings.values.labels).toEqual({ b: '2' });
  expect(settings.warnings).toMatchObject([
    { code: 'deprecated', message: expect.stringMatching(/tags.*skipped because/i) },
  ]);
});

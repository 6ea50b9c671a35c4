import { execFile } from 'node:child_process';
import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { inspect, promisify } from 'node:util';
import { build } from 'esbuild';
import { Etcd3 } from 'etcd3';
import { DefinitionError, flag, json, option, section, sectionList, sectionMap, t } from 'optlayer';
import { etcdSource } from 'optlayer/etcd';
import { watch } from 'optlayer/watch';
import {
  afterAll,
  beforeAll,
  beforeEach,
  describe,
  expect,
  onTestFinished,
  test,
  vi,
} from 'vitest';
import { hasEtcd, startCluster } from './support/etcd.js';
import { folderWith, writeFiles } from './support/folders.js';
import { appWith, codesOf, parse, warningsOf } from './support/parsing.js';
import { ROOT } from './support/processes.js';

const PATIENCE = 40_000;

const app = appWith(
  {
    port: option(t.int, { default: 80 }),
    color: flag(),
    hosts: option(t.list(t.string)),
    idle: option(t.nullable(t.duration), { default: 5 }),
    name: option(t.string, { default: 'none', was: 'title' }),
    plugins: option(t.json),
    labels: option(t.map(t.string)),
    routes: option(t.map(t.list(t.int))),
    tokens: option(t.map(t.int), { secret: true }),
    seed: option(t.bytes),
    root: option(t.string, { configurable: false }),
    db: section({ poolSize: option(t.int), pin: option(t.int, { secret: true }) }),
    entryPoints: sectionMap({ address: option(t.string), tags: option(t.set(t.string)) }),
    servers: sectionList({ host: option(t.string) }),
  },
  { env: { prefix: 'APP' } },
);

test.each([
  [undefined, /a client/],
  [{}, /either a prefix or a key/],
  [{ prefix: 'a/', key: 'b' }, /either a prefix or a key/],
  [{ key: '' }, /not empty/],
  [{ prefix: 'a/', format: json() }, /only with a key/],
  [{ prefix: 'a/', timeout: NaN }, /timeout/],
  [{ prefix: 'a/', cache: true }, /cache/],
])('mistaken settings are refused (%#)', (settings, message) => {
  const make = () => etcdSource(settings && { client: { getAll() {} }, ...settings });
  expect(make).toThrow(DefinitionError);
  expect(make).toThrow(message);
});

describe.skipIf(!hasEtcd && !process.env.OPTLAYER_ETCD)('a cluster of three', () => {
  let cluster;
  let prefix;
  let tests = 0;

  beforeAll(async () => {
    expect(hasEtcd, 'etcd is installed').toBe(true);
    cluster = await startCluster();
  }, 60_000);
  afterAll(() => cluster?.remove());
  beforeEach(() => void (prefix = `/app${tests++}/`));

  function clientOf(hosts = cluster.hosts) {
    const client = new Etcd3({ hosts });
    onTestFinished(() => client.close());
    return client;
  }

  const write = (pairs, among) =>
    cluster.write(
      Object.fromEntries(Object.entries(pairs).map(([key, value]) => [prefix + key, value])),
      among,
    );
  const sourceOf = ({ client = clientOf(), ...more } = {}) =>
    etcdSource({ client, timeout: PATIENCE, ...(!more.key && { prefix }), ...more });
  const read = (settings, input) =>
    app.parseAsync({ argv: [], env: {}, sources: [sourceOf(settings)], ...input });
  const refusal = (settings) =>
    read(settings).then(
      () => expect.fail('it was accepted'),
      (error) => error,
    );
  const eventually = (assert) => vi.waitFor(assert, PATIENCE);

  async function watching(settings) {
    const controller = new AbortController();
    onTestFinished(() => controller.abort());
    const [changes, errors] = [[], []];
    const watcher = await watch(app, {
      argv: [],
      env: {},
      sources: [sourceOf(settings)],
      signal: controller.signal,
      onChange: (_, changed) => changes.push(changed),
      onError: (error) => errors.push(error),
    });
    const hasPort = (port) => eventually(() => expect(watcher.settings.values.port).toBe(port));
    return { watcher, changes, errors, hasPort };
  }

  describe('reading', () => {
    test("a prefix that runs into a neighbour's name is warned of", async () => {
      await write({ 'serve/port': '1', 'servedb/pool-size': '2' });
      expect(warningsOf(await read({ prefix: `${prefix}serve` }))).toEqual([
        expect.stringContaining('end it with /'),
      ]);
    });

    test('a key is a path, and lies between a file and the environment', async () => {
      await write({ 'db/Pool_Size': '5', port: '1', title: 'old', prot: '2' });
      await cluster.write({ [`${prefix.slice(0, -1)}0`]: 'not under the prefix' });
      const cwd = folderWith();
      const settings = await read({}, { cwd, env: { APP_PORT: '9' } });
      expect(settings.values).toMatchObject({ port: 9, name: 'old', db: { poolSize: 5 } });
      expect(settings.origin('db.poolSize')).toEqual({
        source: 'etcd',
        name: `${prefix}db/Pool_Size`,
      });
      expect(settings.explain()).toContain(`${prefix}db/Pool_Size`);
      expect(warningsOf(settings)).toEqual([
        expect.stringMatching(/unknown key \/app\d+\/prot.*port/),
        expect.stringMatching(/title.*name/),
      ]);
      expect(sourceOf().priority).toBe(250);
      expect((await read({ priority: 450 }, { env: { APP_PORT: '9' } })).values.port).toBe(1);
    });

    test.each([
      { hosts: 'a, b', idle: 'null', name: 'null', color: 'yes', plugins: '{"a":[1,"2",null]}' },
      { hosts: '["a,b", "c"]', idle: '2s', name: '"a, b" # c', plugins: 'text', port: '' },
      { hosts: '[]', name: '[1]', plugins: '12', labels: 'a=1,b=2', routes: '{"a":[1],"b":[]}' },
      { labels: '{"a/b":"c"}', 'routes/web': '1,2', 'routes/api': '[3]', seed: 'abc' },
      { 'labels/team': 'a,b', 'entry-points/web/address': ':80', 'entry-points/web/tags': 'a,b' },
      { 'servers/0/host': 'a', 'servers/1/host': 'b', 'entry-points/web/address': '' },
    ])('%j reads as variables would', async (pairs) => {
      await write(pairs);
      const variable = (key) => `APP_${key.replace(/\W/g, '_').toUpperCase()}`;
      const env = Object.fromEntries(
        Object.entries(pairs).map(([key, value]) => [variable(key), value]),
      );
      const [stored, set] = [await read(), parse(app, { env })];
      expect(stored.values).toEqual(set.values);
      expect(stored.warnings).toHaveLength(set.warnings.length);
    });

    test('keys keep their spelling, in free-form data too, and bytes stay bytes', async () => {
      const seed = Buffer.from([0xff, 0]);
      await write({ 'labels/My.Team': 'x', 'plugins/Auth/on': 'true', 'plugins/l': '[1]', seed });
      const { values } = await read({ prefix: prefix.slice(0, -1) });
      expect(values.labels).toEqual({ 'My.Team': 'x' });
      expect(values.plugins).toEqual({ Auth: { on: true }, l: [1] });
      expect([...values.seed]).toEqual([0xff, 0]);
    });

    test('errors name the key, and no secret', async () => {
      await write({ port: 'web', root: '/', 'db/pin': 'hunter2', 'tokens/alice': 'hunter3' });
      const error = await refusal();
      expect(codesOf(error).sort()).toEqual([...Array(3).fill('conversion'), 'notConfigurable']);
      expect(error.message).toContain(`${prefix}port: "web"`);
      expect(inspect(error, { depth: null })).not.toMatch(/hunter|alice/);
      await write({
        port: undefined,
        root: undefined,
        'db/pin': '271828',
        'tokens/alice': '31415',
      });
      const settings = await read();
      expect(settings.values.tokens).toEqual({ alice: 31415 });
      const shown = inspect(settings) + settings.explain() + settings.configToStr();
      expect(shown).not.toMatch(/271828|31415|alice/);
    });

    test('odd keys and bytes are told of, and a key that may be a secret is in no origin', async () => {
      await write({ hosts: 'a,b', 'hosts/0': 'z', 'db/pin/hunter2222': 'x' });
      const settings = await read();
      expect(warningsOf(settings).join()).toContain('changes no element');
      expect(JSON.stringify(settings)).not.toContain('hunter');
      await write({ plugins: Buffer.from([0xe9]) });
      expect((await refusal()).message).toContain(`${prefix}plugins`);
      await write({ 'labels/caf\ufffd': '1' });
      expect((await refusal()).message).toContain('is not UTF-8: rename it');
    });

    test('one key holds a whole file', async () => {
      await write({
        'a.toml': 'port = 1\n[db]\npool-size = 2',
        b: '{"port": 3}',
        c: 'db.pin = hunter2',
      });
      const key = `${prefix}a.toml`;
      const origin = { source: 'etcd', name: key, line: 3, column: 13 };
      expect((await read({ key })).origin('db.poolSize')).toEqual(origin);
      expect((await read({ key: `${prefix}b`, format: json() })).values.port).toBe(3);
      expect((await refusal({ key: `${prefix}c` })).message).toMatch(/1 \| db.pin = \*+/);
      expect((await refusal({ key: `${prefix}d` })).message).toMatch(/no such key/);
    });

    test('a cache that cannot be written is a warning', async () => {
      const cache = folderWith();
      expect(warningsOf(await read({ cache }))).toEqual([expect.stringMatching(/write the cache/)]);
    });

    test('a program exits after one parse, and after its watch has ended', async () => {
      await write({ port: '7' });
      const outfile = join(folderWith(), 'main.cjs');
      const contents = `
        import { Etcd3 } from 'etcd3';
        import { defineApp, option, t } from './src/index.ts';
        import { etcdSource } from './src/etcd/index.ts';
        import { watch } from './src/watch/index.ts';
        const app = defineApp({ options: { port: option(t.int) } });
        const client = new Etcd3({ hosts: ${JSON.stringify(cluster.hosts)} });
        const input = { argv: [], sources: [etcdSource({ client, prefix: '${prefix}', timeout: 30000 })] };
        const ending = new AbortController();
        const onChange = ({ values }) => (console.log(values.port), ending.abort());
        if (process.argv[2] === 'once') app.parseAsync(input).then(onChange);
        else watch(app, { ...input, onChange, signal: ending.signal }).then(() => client.put('${prefix}port').value(8));`;
      const stdin = { contents, resolveDir: ROOT };
      await build({
        stdin,
        outfile,
        bundle: true,
        platform: 'node',
        packages: 'external',
        logLevel: 'error',
      });
      const options = { env: { NODE_PATH: join(ROOT, 'node_modules') }, timeout: 25_000 };
      const run = (mode) => promisify(execFile)(process.execPath, [outfile, mode], options);
      expect((await run('once')).stdout).toBe('7\n');
      expect((await run('watch')).stdout).toBe('8\n');
    });
  });

  describe('watching', () => {
    test('a transaction is one change, and a deletion is a change', async () => {
      const { changes, hasPort } = await watching();
      await write({ port: '1', 'db/pool-size': '2', hosts: 'a' });
      await hasPort(1);
      await write({ port: undefined });
      await hasPort(80);
      expect(changes).toEqual([['port', 'hosts', 'db.poolSize'], ['port']]);
    });

    test('pushed changes need no read, and end in what a read gives', async () => {
      const client = clientOf().namespace(prefix);
      const { watcher, hasPort } = await watching({ client, prefix: '' });
      const reads = vi.spyOn(client, 'getAll');
      const rounds = 12;
      for (let port = 1; port <= rounds; port++) {
        const labels = { [`labels/${'zéa'[port % 3]}${port}`]: 'x', 'labels/a2': undefined };
        await write({ port: String(port), ...(port === 2 ? { 'labels/a2': 'x' } : labels) });
        await hasPort(port);
      }
      expect(reads.mock.calls.length).toBeLessThan(rounds);
      await Promise.all(['b', 'c', 'd'].map((key) => write({ [`labels/${key}`]: key })));
      const whole = JSON.stringify((await read()).values);
      await eventually(() => expect(JSON.stringify(watcher.settings.values)).toBe(whole));
    });

    test("one key is followed, in a client's namespace too", async () => {
      await write({ 'app.toml': 'port = 1' });
      const { hasPort } = await watching({ client: clientOf().namespace(prefix), key: 'app.toml' });
      await write({ 'app.toml': 'port = 2' });
      await hasPort(2);
    });

    test('a bad value is told, and reaches neither the settings nor the cache', async () => {
      await write({ port: '1' });
      const folder = folderWith();
      const cache = join(folder, 'cache');
      const { errors, watcher, hasPort } = await watching({ cache });
      const kept = () => JSON.parse(readFileSync(cache, 'utf8')).entries;
      const good = kept();
      await write({ port: 'web' });
      await eventually(() => expect(errors.map(codesOf)).toEqual([['conversion']]));
      expect([watcher.settings.values.port, kept()]).toEqual([1, good]);
      await write({ port: '2' });
      await hasPort(2);
      expect(kept()).not.toEqual(good);
      expect([statSync(cache).mode & 0o777, readdirSync(folder)]).toEqual([0o600, ['cache']]);
    });

    test('it goes on when the leader is killed, and past a compaction meanwhile', async () => {
      const leader = await cluster.leader();
      const anywhere = await watching();
      const cutOff = await watching({ client: clientOf([leader.url]) });
      await cluster.kill([leader]);
      await write({ port: '1' });
      await anywhere.hasPort(1);
      const { header } = await write({ port: '2' });
      await cluster.ask((client) => client.kv.compact({ revision: header.revision }));
      await cluster.start();
      await Promise.all([anywhere.hasPort(2), cutOff.hasPort(2)]);
      await write({ port: '3' });
      await Promise.all([anywhere.hasPort(3), cutOff.hasPort(3)]);
      expect(anywhere.errors).toEqual([]);
    });

    test('it leaves a member that hangs', async () => {
      const leader = await cluster.leader();
      const [hanging, other] = cluster.members.filter((member) => member !== leader);
      const client = clientOf();
      // The first stream goes to the member that will hang.
      const first = clientOf([hanging.url]).watchClient;
      const opens = vi
        .spyOn(client.watchClient, 'watch')
        .mockImplementationOnce(() => first.watch());
      const { hasPort } = await watching({ client, timeout: 2000 });
      await write({ port: '1' });
      await hasPort(1);
      hanging.child.kill('SIGSTOP');
      onTestFinished(() => hanging.child.kill('SIGCONT'));
      for (const port of [2, 3]) {
        await write({ port: String(port) }, [leader, other]);
        await hasPort(port);
      }
      await eventually(() => expect(opens.mock.calls.length).toBeGreaterThan(1));
    });

    test('with all members down the cache serves, until they are back', async () => {
      await write({ port: '1' });
      const folder = folderWith({ damaged: '{"hunter2' });
      const cache = join(folder, 'var/cache');
      const running = await watching({ cache });
      await cluster.kill();

      const down = (more) => refusal({ timeout: 200, ...more });
      const error = await down();
      expect(codesOf(error)).toEqual(['file']);
      expect(error.message).toMatch(/etcd prefix \/app\d+\/: no answer within 200 ms/);
      expect((await down({ cache: join(folder, 'none') })).message).toMatch(/does not exist/);
      expect(existsSync(join(folder, 'none'))).toBe(false);
      expect((await down({ cache: join(folder, 'damaged') })).message).toMatch(
        /damaged is damaged$/,
      );
      expect((await down({ cache, prefix: '/other/' })).message).toMatch(/of other keys/);
      const client = clientOf().namespace('staging');
      expect((await down({ cache, client })).message).toMatch(/of other keys/);

      const time = new Date(Date.now() - 3.5 * 3_600_000);
      writeFiles(folder, { old: JSON.stringify({ ...JSON.parse(readFileSync(cache)), time }) });
      const late = await watching({ cache: join(folder, 'old'), timeout: 1000 });
      expect(late.watcher.settings.values.port).toBe(1);
      expect(late.watcher.settings.warnings).toEqual([
        { code: 'source', message: expect.stringMatching(/using the cache .* 3 hours old/) },
      ]);

      await cluster.start();
      await eventually(() => expect(late.watcher.settings.warnings).toEqual([]));
      await write({ port: '2' });
      await Promise.all([running.hasPort(2), late.hasPort(2)]);
      expect([running.changes, late.changes]).toEqual([[['port']], [['port']]]);
    });
  });
});

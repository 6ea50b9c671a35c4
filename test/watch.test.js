import { renameSync, symlinkSync, truncateSync } from 'node:fs';
import { join } from 'node:path';
import { clearInterval, setInterval } from 'node:timers';
import { setTimeout as sleep } from 'node:timers/promises';
import { option, secretsSource, section, t, ValidationError } from 'optlayer';
import { watch } from 'optlayer/watch';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { folderWith, writeFiles } from './support/folders.js';
import { appWith } from './support/parsing.js';

const app = appWith(
  {
    port: option(t.int, { default: 80 }),
    db: section({ key: option(t.string, { secret: true }) }),
  },
  { config: { default: 'app.toml' }, env: { prefix: 'APP', dotenv: true } },
);

async function watching(cwd, { of = app, ...more } = {}) {
  const controller = new AbortController();
  onTestFinished(() => controller.abort());
  const events = [];
  const onChange = ({ values }, changed) =>
    events.push(`${changed} ${values.port} ${values.db.key ?? ''}`.trim());
  const onError = ({ issues, message }) => events.push(issues?.[0].code ?? message);
  const watcher = await watch(of, {
    cwd,
    argv: [],
    env: {},
    interval: 10,
    grace: 30_000,
    signal: controller.signal,
    onChange,
    onError,
    ...more,
  });
  const until = (...wanted) => vi.waitFor(() => expect(events).toEqual(wanted), 10_000);
  return { watcher, controller, until };
}

// Long enough for several looks at the files.
const rest = () => sleep(100);

test('a rename-over save is one change, and a comment is none', async () => {
  const cwd = folderWith({ 'app.toml': 'port = 1' });
  const { until } = await watching(cwd);
  writeFiles(cwd, { 'app.toml': 'port = 1 # note' });
  await rest();
  writeFiles(cwd, { draft: 'port = 2\ndb.key = "k"' });
  renameSync(join(cwd, 'draft'), join(cwd, 'app.toml'));
  await until('port,db.key 2 k');
});

test('truncating and then writing never shows the defaults', async () => {
  const cwd = folderWith({ 'app.toml': 'port = 1' });
  const { until } = await watching(cwd);
  truncateSync(join(cwd, 'app.toml'));
  await rest();
  writeFiles(cwd, { 'app.toml': 'port = 2' });
  await until('port 2');
});

test('a file that stays empty is believed', async () => {
  const cwd = folderWith({ 'app.toml': 'port = 1' });
  const { until } = await watching(cwd, { grace: 30 });
  truncateSync(join(cwd, 'app.toml'));
  await until('port 80');
});

test('files may appear later', async () => {
  const cwd = folderWith();
  const { until } = await watching(cwd);
  writeFiles(cwd, { 'app.toml': 'port = 1' });
  await until('port 1');
  writeFiles(cwd, { '.env': 'APP_PORT=2' });
  await until('port 1', 'port 2');
});

test('the symlink swap of a mounted volume is seen, in secrets too', async () => {
  const cwd = folderWith({
    '..1/app.toml': 'port = 1',
    '..1/db.key': 'a',
    '..2/app.toml': 'port = 2',
    '..2/db.key': 'b',
    'run/.keep': '',
  });
  symlinkSync('..1', join(cwd, '..data'));
  symlinkSync('..data/app.toml', join(cwd, 'app.toml'));
  symlinkSync('../..data/db.key', join(cwd, 'run/db.key'));
  const { until } = await watching(cwd, { sources: [secretsSource('run')] });
  symlinkSync('..2', join(cwd, '..next'));
  renameSync(join(cwd, '..next'), join(cwd, '..data'));
  await until('port,db.key 2 b');
});

test('a bad file is told once, and the last good settings stay', async () => {
  const cwd = folderWith({ 'app.toml': 'port = 1' });
  const { until, watcher } = await watching(cwd);
  writeFiles(cwd, { 'app.toml': 'port = x' });
  await until('conversion');
  expect(watcher.settings.values.port).toBe(1);
  writeFiles(cwd, { 'app.toml': 'port = 2' });
  await until('conversion', 'port 2');
});

test('it stops by its signal', async () => {
  const cwd = folderWith({ 'app.toml': 'port = 1' });
  const { until, controller } = await watching(cwd);
  controller.abort();
  writeFiles(cwd, { 'app.toml': 'port = 2' });
  await rest();
  await until();
});

test('a bad start is thrown', () =>
  expect(watching(folderWith({ 'app.toml': 'port = x' }))).rejects.toThrow(/not an integer/));

test("a name under ~ is watched where it is read, a secret's file too", async () => {
  const home = folderWith({ 'own.toml': 'port = 1', key: 'a' });
  const env = { HOME: home, USERPROFILE: home, APP_DB_KEY_FILE: '~/key' };
  const read = ({ noteDependency }) => (noteDependency('~/own.toml'), []);
  const source = { name: 'own', priority: 1, read: vi.fn(read) };
  const { until } = await watching(folderWith(), { env, sources: [source] });
  writeFiles(home, { key: 'b' });
  await until('db.key 80 b');
  const reads = source.read.mock.calls.length;
  writeFiles(home, { 'own.toml': 'port = 22' });
  await vi.waitFor(() => expect(source.read.mock.calls.length).toBeGreaterThan(reads), 10_000);
});

/** A source of `port`, whose reads can be held or made to fail. */
function store(port = '1') {
  const source = {
    name: 'store',
    priority: 250,
    port,
    reads: 0,
    saved: [],
    watch: vi.fn((notify, signal) => Object.assign(source, { notify, signal })),
    async read({ onSuccess }) {
      const inputs = [source.port];
      source.reads++;
      onSuccess(() => source.saved.push(inputs[0]));
      await source.during?.();
      return [{ parents: [], name: 'port', inputs, origin: { source: 'store', name: 'port' } }];
    },
    set(value) {
      source.port = value;
      source.notify();
    },
  };
  return source;
}

describe('a reload is checked as a start is', () => {
  const refuse = (port, Kind = Error) => {
    if (port === 13) throw new Kind('unlucky');
  };
  const appOf = (port, settings) =>
    appWith(
      { port: option(t.int, port), db: section({ key: option(t.int, { check: refuse }) }) },
      settings,
    );

  test.each([
    ['onComplete', 'unlucky', {}, { onComplete: ({ port }) => refuse(port) }],
    ['an async onComplete', 'unlucky', {}, { onComplete: async ({ port }) => refuse(port) }],
    ['each', 'validation', { each: (port) => refuse(port, ValidationError) }],
    ['an async each', 'unlucky', { each: async (port) => refuse(port) }],
    ['check', 'validation', {}, { check: ({ port }) => (port === 13 ? 'unlucky' : undefined) }],
    [
      'derive',
      'validation',
      {},
      { derive: ({ port }) => (port === 13 ? { db: { key: 13 } } : {}) },
    ],
  ])('%s', async (_, told, port, settings) => {
    const source = store();
    const of = appOf(port, settings);
    const { until, watcher } = await watching(folderWith(), { of, sources: [source] });
    source.set('13');
    await until(told);
    expect(watcher.settings.values.port).toBe(1);
    source.set('2');
    await until(told, 'port 2');
    expect(source.saved).toEqual(['1', '2']);
  });

  test('but values that stay the same are not given to the callbacks again', async () => {
    const [source, onComplete] = [store(), vi.fn()];
    await watching(folderWith(), { of: appOf({}, { onComplete }), sources: [source] });
    source.notify();
    await vi.waitFor(() => expect(source.saved).toEqual(['1', '1']), 10_000);
    expect(onComplete).toHaveBeenCalledOnce();
  });
});

test.each([
  ['throw', (message) => () => expect.fail(message)],
  ['reject', (message) => async () => expect.fail(message)],
])('callbacks that %s do not stop it', async (_, failing) => {
  const stderr = vi.spyOn(process.stderr, 'write').mockReturnValue(true);
  onTestFinished(() => stderr.mockRestore());
  const source = store();
  const [onChange, onError] = [vi.fn(failing('no change')), vi.fn(failing('no error'))];
  const { watcher } = await watching(folderWith(), { sources: [source], onChange, onError });
  for (const [index, port] of ['2', 'x', '3'].entries()) {
    source.set(port);
    await vi.waitFor(() => expect(onError).toHaveBeenCalledTimes(index + 1), 10_000);
  }
  expect(watcher.settings.values.port).toBe(3);
  expect(stderr.mock.calls.join()).toMatch(/no change.*no error/s);
});

describe('a source', () => {
  // No look at the files comes in time, so only a notice or a retry can cause a reload.
  const pushed = (source) => watching(folderWith(), { sources: [source], interval: 600_000 });

  test('is watched once, until the signal aborts, and a burst is one read', async () => {
    const source = store();
    const { until, controller } = await pushed(source);
    for (const port of ['2', '3', '4']) source.set(port);
    await until('port 4');
    expect([source.reads, source.watch.mock.calls.length]).toEqual([2, 1]);
    controller.abort();
    expect(source.signal.aborted).toBe(true);
  });

  test('is heard beside a file, whatever the interval', async () => {
    const [cwd, source] = [folderWith({ 'app.toml': 'db.key = "a"' }), store()];
    const { until } = await watching(cwd, { sources: [source], interval: 600_000 });
    source.set('2');
    await until('port 2 a');
  });

  test('may give notice during a read, the first one too', async () => {
    const source = store();
    source.during = () => source.reads < 3 && source.set(String(source.reads + 1));
    const { until } = await pushed(source);
    await until('port 2', 'port 3');
  });

  test('that fails is tried again, and told of once', async () => {
    const source = store();
    const { until } = await pushed(source);
    source.during = () => source.reads < 5 && expect.fail('timed out');
    source.set('2');
    await until('file', 'port 2');
    expect(source.reads).toBe(5);
  });

  test('is not watched on after a bad start', async () => {
    const source = store('x');
    await expect(pushed(source)).rejects.toThrow(/not an integer/);
    expect(source.signal.aborted).toBe(true);
  });

  test('whose watch rejects is told of', async () => {
    const { until } = await pushed({ ...store(), watch: async () => expect.fail('no') });
    await until('file');
  });

  test('does not have a half-saved file read by its notice', async () => {
    const [cwd, source] = [folderWith({ 'app.toml': 'db.key = "a"' }), store()];
    const { until } = await watching(cwd, { sources: [source] });
    truncateSync(join(cwd, 'app.toml'));
    source.set('2');
    await rest();
    writeFiles(cwd, { 'app.toml': 'db.key = "a"' });
    await until('port 2 a');
  });
});

test('a folder that never rests does not hold a reload back', async () => {
  const cwd = folderWith({ 'app.toml': 'include = "*.ini"', 'a.ini': 'port = 1' });
  const of = appWith(
    { port: option(t.int), db: section({}) },
    { config: { default: 'app.toml', include: 'include' } },
  );
  const { until } = await watching(cwd, { of, grace: 100 });
  const churn = setInterval(() => {
    writeFiles(cwd, { draft: '' });
    renameSync(join(cwd, 'draft'), join(cwd, 'state'));
  }, 1);
  onTestFinished(() => clearInterval(churn));
  writeFiles(cwd, { 'a.ini': 'port = 2' });
  await until('port 2');
});

test('an included link is read again once its target is back', async () => {
  const cwd = folderWith({ 'app.toml': 'include = "on/*.toml"', 'on/c': '', 'all/c': '' });
  symlinkSync('../all/a.toml', join(cwd, 'on/a.toml'));
  const of = appWith(
    { port: option(t.int), db: section({}) },
    { config: { default: 'app.toml', include: 'include' } },
  );
  const { until } = await watching(cwd, { of });
  await rest();
  writeFiles(cwd, { 'all/a.toml': 'port = 2' });
  await until('port 2');
});

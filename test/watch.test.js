import { renameSync, symlinkSync, truncateSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { option, secretsSource, section, t } from 'optlayer';
import { watch } from 'optlayer/watch';
import { expect, onTestFinished, test, vi } from 'vitest';
import { folderWith, writeFiles } from './support/folders.js';
import { appWith } from './support/parsing.js';

const app = appWith(
  {
    port: option(t.int, { default: 80 }),
    db: section({ key: option(t.string, { secret: true }) }),
  },
  { config: { default: 'app.toml' }, env: { prefix: 'APP', dotenv: true } },
);

async function watching(cwd, more) {
  const controller = new AbortController();
  onTestFinished(() => controller.abort());
  const events = [];
  const onChange = ({ values }, changed) =>
    events.push(`${changed} ${values.port} ${values.db.key ?? ''}`.trim());
  const onError = ({ issues }) => events.push(issues[0].code);
  const watcher = await watch(app, {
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

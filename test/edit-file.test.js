import fs from 'node:fs';
import { rename } from 'node:fs/promises';
import { join } from 'node:path';
import { option, t } from 'optlayer';
import { updateConfig } from 'optlayer/edit';
import { afterEach, expect, test, vi } from 'vitest';
import { folderWith } from './support/folders.js';
import { appWith } from './support/parsing.js';

vi.mock('node:fs/promises', async (original) => {
  const real = await original();
  return { ...real, rename: vi.fn(real.rename) };
});
afterEach(() => {
  vi.restoreAllMocks();
  rename.mockReset();
});

const app = appWith({ port: option(t.int) });
const read = (cwd, name) => fs.readFileSync(join(cwd, name), 'utf8');

/** Makes the first renames onto `a.toml` fail. */
function failRenames(code, times) {
  rename.mockImplementation(async (from, to) => {
    if (to.endsWith('a.toml') && times-- > 0) throw Object.assign(new Error(code), { code });
    fs.renameSync(from, to);
  });
}

test.each([true, false])(
  '.. in a link follows a linked folder (file exists: %s)',
  async (exists) => {
    const cwd = folderWith({ 'releases/v2/notes': '', 'shared.toml': 'port = 7\n' });
    if (exists) fs.writeFileSync(join(cwd, 'releases/shared.toml'), 'port = 1\n');
    fs.symlinkSync('releases/v2', join(cwd, 'current'));
    fs.symlinkSync('current/../shared.toml', join(cwd, 'a.toml'));
    await updateConfig(app, 'a.toml', { port: 2 }, { cwd });
    expect([read(cwd, 'a.toml'), read(cwd, 'shared.toml')]).toEqual(['port = 2\n', 'port = 7\n']);
  },
);

test('an old lock is broken, whatever is in it', async () => {
  const cwd = folderWith({ 'a.toml': 'port = 1\n' });
  fs.mkdirSync(join(cwd, '.a.toml.lock'));
  fs.symlinkSync('gone', join(cwd, '.a.toml.lock/owner'));
  vi.spyOn(Date, 'now').mockReturnValue(Date.now() + 3600e3);
  expect(await updateConfig(app, 'a.toml', { port: 2 }, { cwd })).toBe(true);
});

test('a lock that never grows old is reported', async () => {
  const cwd = folderWith({ 'a.toml': 'port = 1\n', '.a.toml.lock/owner': '' });
  let now = 0;
  vi.spyOn(performance, 'now').mockImplementation(() => (now += 20_000));
  await expect(updateConfig(app, 'a.toml', { port: 2 }, { cwd })).rejects.toThrow(
    /stays locked.*remove .*\.a\.toml\.lock/,
  );
  expect(fs.readdirSync(cwd).sort()).toEqual(['.a.toml.lock', 'a.toml']);
});

test('a file that cannot be renamed over is written in place', async () => {
  const cwd = folderWith({ 'a.toml': 'port = 1000\n' });
  failRenames('EBUSY', Infinity);
  await updateConfig(app, 'a.toml', { port: 2 }, { cwd });
  expect([fs.readdirSync(cwd), read(cwd, 'a.toml')]).toEqual([['a.toml'], 'port = 2\n']);
});

test('on Windows a rename waits for a reader', async () => {
  const cwd = folderWith({ 'a.toml': 'port = 1\n' });
  failRenames('EPERM', 3);
  await expect(updateConfig(app, 'a.toml', { port: 2 }, { cwd })).rejects.toThrow('permission');
  vi.spyOn(process, 'platform', 'get').mockReturnValue('win32');
  await updateConfig(app, 'a.toml', { port: 2 }, { cwd });
  expect(read(cwd, 'a.toml')).toBe('port = 2\n');
});

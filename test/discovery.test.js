import fs from 'node:fs';
import os from 'node:os';
import { join } from 'node:path';
import { option, t } from 'optlayer';
import { afterEach, expect, test, vi } from 'vitest';
import { folderWith } from './support/folders.js';
import { appWith, failureOf, parse } from './support/parsing.js';

const app = appWith({ port: option(t.int) }, { config: { discover: { system: false } } });

afterEach(() => vi.restoreAllMocks());

/** File modes do not bind root, so the refusal is staged. */
function refuse(calls, folder) {
  for (const call of calls) {
    const real = fs[call];
    vi.spyOn(fs, call).mockImplementation((file, ...rest) => {
      if (!String(file).startsWith(folder)) return real(file, ...rest);
      throw Object.assign(new Error('refused'), { code: 'EACCES' });
    });
  }
}

test('discovery goes on without a home folder', () => {
  vi.spyOn(os, 'homedir').mockImplementation(() => {
    throw new Error('no such user');
  });
  expect(parse(app, { cwd: folderWith({ 'app.toml': 'port = 1' }) }).values.port).toBe(1);
});

test('discovery passes a closed folder, but not a file that it sees and cannot read', () => {
  const cwd = folderWith({ 'app.toml': 'port = 1', 'home/.config/app/app.toml': 'port = 2' });
  const input = { cwd, env: { HOME: join(cwd, 'home') } };
  refuse(['openSync'], input.env.HOME);
  expect(failureOf(app, input).message).toContain('permission denied');
  refuse(['statSync'], input.env.HOME);
  expect(parse(app, input).values.port).toBe(1);
});

import { spawnSync } from 'node:child_process';
import { mkdirSync, symlinkSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { folderWith } from './folders.js';

export const ROOT = resolve(import.meta.dirname, '../..');

/** A user's project, with the built package installed. */
export function projectWith(files) {
  const folder = folderWith({ 'package.json': '{ "type": "module" }', ...files });
  mkdirSync(join(folder, 'node_modules'));
  symlinkSync(ROOT, join(folder, 'node_modules/optlayer'));
  return folder;
}

/** Runs a program with nothing of this process's environment but its PATH. */
export function run(program, args, { env, ...options } = {}) {
  return spawnSync(program, args, {
    encoding: 'utf8',
    maxBuffer: 2 ** 26,
    env: { PATH: process.env.PATH, ...env },
    ...options,
  });
}

export const node = (args, options) => run(process.execPath, args, options);

import * as fs from 'node:fs/promises';
import { dirname, resolve } from 'node:path';
import { ConfigError, DefinitionError } from '../base/errors.js';
import { errorCode } from '../host/builtins.js';
import { fileFailure, readBytes, statOf } from '../host/files.js';
import { type Lock, lock } from './lock.js';

const MAX_LINKS = 40;

export interface Replacement {
  readonly bytes: Uint8Array;
  /** A new file is then for its owner alone. */
  readonly holdsSecret: boolean;
}

/** Gives the new contents, or `undefined` to leave the file as it is. */
export type Rewrite = (old: Uint8Array | undefined) => Replacement | undefined;

/** Follows symbolic links, to a file that may not exist yet. */
async function followLinks(file: string): Promise<string> {
  let target = file;
  for (let links = 0; links < MAX_LINKS; links++) {
    const link = await fs.readlink(target).catch(() => undefined);
    if (link === undefined) return target;
    target = resolve(await fs.realpath(dirname(target)), link);
  }
  throw Object.assign(new Error('too many links'), { code: 'ELOOP' });
}

/** False if the lock was broken meanwhile. */
async function commit(
  file: string,
  { draft, usualMode }: Lock,
  { bytes, holdsSecret }: Replacement,
): Promise<boolean> {
  const old = statOf(file);
  // Renaming would get around a file's being read-only.
  if (old) await fs.access(file, fs.constants.W_OK);
  try {
    const handle = await fs.open(draft, 'r+');
    try {
      await handle.writeFile(bytes);
      // Only root may give a file away; anyone else's edit becomes their own.
      if (old)
        await handle.chown(old.uid, old.gid).catch(() => handle.chown(-1, old.gid).catch(() => {}));
      await handle.chmod(old ? old.mode & 0o7777 : holdsSecret ? 0o600 : usualMode);
      await handle.sync();
    } finally {
      await handle.close();
    }
    await fs.rename(draft, file);
    return true;
  } catch (error) {
    if (errorCode(error) === 'ENOENT') return false;
    throw error;
  }
}

/** Reads, rewrites and atomically replaces a file, one writer at a time. True if it changed. */
export async function replaceFile(
  given: string,
  name: string,
  limit: number,
  rewrite: Rewrite,
): Promise<boolean> {
  try {
    const file = await followLinks(given);
    if (statOf(file)?.isFile() === false) throw new Error('it is not a regular file');
    // A change that is refused, or is none, leaves no folder behind.
    if (!statOf(dirname(file)) && !rewrite(undefined)) return false;
    await fs.mkdir(dirname(file), { recursive: true });
    for (;;) {
      const held = await lock(file);
      try {
        const replacement = rewrite(readBytes(file, name, limit));
        if (!replacement) return false;
        if (await commit(file, held, replacement)) return true;
      } finally {
        await held.release();
      }
    }
  } catch (error) {
    throw error instanceof ConfigError || error instanceof DefinitionError
      ? error
      : fileFailure('write', name, error);
  }
}

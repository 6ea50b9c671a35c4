import { accessSync } from 'node:fs';
import * as fs from 'node:fs/promises';
import { basename, dirname, isAbsolute, join, sep } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { ConfigError, DefinitionError } from '../base/errors.js';
import { errorCode, isNotGranted, platform } from '../host/builtins.js';
import { fileFailure, readBytes, statOf } from '../host/files.js';
import { type Lock, lock } from './lock.js';

const MAX_LINKS = 40;
const IN_USE = ['EPERM', 'EACCES', 'EBUSY'];
const LONGEST_PAUSE_MS = 2000;

export interface Replacement {
  readonly bytes: Uint8Array;
  /** A new file is then for its owner alone. */
  readonly holdsSecret: boolean;
}

/** Gives the new contents, or `undefined` to leave the file as it is. */
export type Rewrite = (old: Uint8Array | undefined) => Promise<Replacement | undefined>;

/** Follows symbolic links as the system does, to a file that may not exist yet. */
async function followLinks(file: string, links = { left: MAX_LINKS }): Promise<string> {
  try {
    return await fs.realpath(file);
  } catch (error) {
    if (errorCode(error) !== 'ENOENT' || dirname(file) === file) throw error;
  }
  const folder = await followLinks(dirname(file), links);
  const target = join(folder, basename(file));
  const link = await fs.readlink(target).catch(() => undefined);
  if (link === undefined) return target;
  if (links.left-- === 0) throw Object.assign(new Error('too many links'), { code: 'ELOOP' });
  // `join` would cancel a `..` against a name that may itself be a link.
  return followLinks(isAbsolute(link) ? link : folder + sep + link, links);
}

/** Windows refuses while another program, such as a reader or a virus scanner, has the file open. */
async function rename(draft: string, file: string): Promise<void> {
  for (let pause = 5; ; pause *= 2) {
    try {
      return await fs.rename(draft, file);
    } catch (error) {
      const mayPass = platform() === 'win32' && IN_USE.includes(errorCode(error) ?? '');
      if (!mayPass || pause > LONGEST_PAUSE_MS) throw error;
    }
    await sleep(pause);
  }
}

/** Writes over a file that exists. It is cut last, so that no reader finds it empty. */
async function overwrite(file: string, bytes: Uint8Array): Promise<void> {
  const handle = await fs.open(file, 'r+');
  try {
    await handle.writeFile(bytes);
    await handle.truncate(bytes.length);
    await handle.sync();
  } finally {
    await handle.close();
  }
}

async function requireWritable(file: string): Promise<void> {
  try {
    accessSync(file, fs.constants.W_OK);
  } catch (error) {
    // Deno answers that only to a program that may know its user, and its promise form
    // then fails beyond catching.
    if (!isNotGranted(error)) throw error;
    await (await fs.open(file, 'r+')).close();
  }
}

/** False if the lock was broken meanwhile. */
async function commit(
  file: string,
  { draft, usualMode }: Lock,
  { bytes, holdsSecret }: Replacement,
  oldBytes: Uint8Array | undefined,
): Promise<boolean> {
  const old = statOf(file);
  // Renaming would get around a file's being read-only.
  if (old) await requireWritable(file);
  try {
    await overwrite(draft, bytes);
    // By name, since Node's permission model forbids these on a handle. Only root may give a
    // file away; anyone else's edit becomes their own.
    if (old) {
      await fs
        .chown(draft, old.uid, old.gid)
        .catch(() => fs.chown(draft, -1, old.gid).catch(() => {}));
    }
    await fs.chmod(draft, old ? old.mode & 0o7777 : holdsSecret ? 0o600 : usualMode);
    await rename(draft, file);
  } catch (error) {
    if (errorCode(error) === 'ENOENT') return false;
    if (errorCode(error) !== 'EBUSY' || !oldBytes) throw error;
    // A file that is mounted on its own, as into a container, can only be written in place.
    await overwrite(file, bytes).catch(async (failure: unknown) => {
      await overwrite(file, oldBytes);
      throw failure;
    });
  }
  return true;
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
    if (!statOf(dirname(file)) && !(await rewrite(undefined))) return false;
    await fs.mkdir(dirname(file), { recursive: true });
    const since = performance.now();
    for (;;) {
      const held = await lock(file, since);
      try {
        const old = readBytes(file, name, limit);
        const replacement = await rewrite(old);
        if (!replacement) return false;
        if (await commit(file, held, replacement, old)) return true;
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

import { randomBytes } from 'node:crypto';
import * as fs from 'node:fs/promises';
import { hostname } from 'node:os';
import { basename, dirname, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { errorCode, isNotGranted } from '../host/builtins.js';

const STALE_AFTER_MS = 30_000;
const PATIENCE_MS = 2 * STALE_AFTER_MS;
const HOST = hostName();

function hostName(): string {
  try {
    return hostname().replace(/[^\w.]/g, '_');
  } catch {
    // Deno may not tell. A name that no other writer has makes locks go stale by age alone.
    return randomBytes(6).toString('hex');
  }
}

/**
 * A lock is a folder beside the file, with one uniquely named draft in it. Renaming the draft over
 * the file writes and unlocks in one step. Breaking a lock removes the draft, so a writer that was
 * only slow finds its rename fail, and starts again instead of overwriting a newer change.
 */
export interface Lock {
  readonly draft: string;
  /** The mode that the umask gives a new file. */
  readonly usualMode: number;
  release(): Promise<void>;
}

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return errorCode(error) === 'EPERM' || isNotGranted(error);
  }
}

async function breakIfStale(folder: string): Promise<void> {
  try {
    for (const draft of await fs.readdir(folder)) {
      const [pid, host] = draft.split('-');
      const { ctimeMs } = await fs.lstat(join(folder, draft));
      const isStale =
        (host === HOST && !isRunning(Number(pid))) || Date.now() - ctimeMs > STALE_AFTER_MS;
      if (!isStale) return;
      await fs.unlink(join(folder, draft));
    }
    await fs.rmdir(folder);
  } catch (error) {
    // Another writer got there first.
    if (!['ENOENT', 'ENOTEMPTY', 'EEXIST'].includes(errorCode(error) ?? '')) throw error;
  }
}

/** Gives up once it has been `PATIENCE_MS` since `since`, a time by `performance.now()`. */
export async function lock(file: string, since: number): Promise<Lock> {
  const folder = join(dirname(file), `.${basename(file)}.lock`);
  const owner = `${process.pid}-${HOST}-${randomBytes(6).toString('hex')}`;
  const prepared = `${folder}-${owner}`;
  await fs.mkdir(prepared);
  try {
    const usualMode = (await fs.stat(prepared)).mode & 0o666;
    for (;;) {
      if (performance.now() - since > PATIENCE_MS)
        throw new Error(`it stays locked; if no program is editing it, remove ${folder}`);
      await fs.writeFile(join(prepared, owner), '', { mode: 0o600 });
      try {
        // This fails while the folder holds another writer's draft.
        await fs.rename(prepared, folder);
        break;
      } catch (error) {
        const held = ['ENOTEMPTY', 'EEXIST', ...(process.platform === 'win32' ? ['EPERM'] : [])];
        if (!held.includes(errorCode(error) ?? '')) throw error;
      }
      await breakIfStale(folder);
      await sleep(2 + Math.random() * 20);
    }
    const draft = join(folder, owner);
    const release = async (): Promise<void> => {
      await fs.rm(draft, { force: true });
      await fs.rmdir(folder).catch(() => {});
    };
    return { draft, usualMode, release };
  } catch (error) {
    await fs.rm(prepared, { recursive: true, force: true });
    throw error;
  }
}

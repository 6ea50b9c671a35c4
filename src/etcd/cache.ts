import { randomBytes } from 'node:crypto';
import {
  accessSync,
  constants,
  mkdirSync,
  readFileSync,
  renameSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { dirname } from 'node:path';
import { isArray } from '../base/objects.js';
import { plural } from '../base/text.js';
import { statOf } from '../host/files.js';
import type { Entry } from './store.js';

const VERSION = 1;
const UNITS = [
  ['day', 86_400_000],
  ['hour', 3_600_000],
  ['minute', 60_000],
] as const;

/** What etcd said, and when. */
export interface Answer {
  /** What was asked for, so that a cache never serves for other keys. */
  readonly subject: string;
  readonly time: number;
  readonly entries: readonly Entry[];
}

/** Makes the file's folder, and throws if the file could not be written there. */
export function prepareCache(file: string): void {
  mkdirSync(dirname(file), { recursive: true, mode: 0o700 });
  accessSync(dirname(file), constants.W_OK);
  if (statOf(file)?.isFile() === false) throw new Error('it is not a regular file');
}

/** Replaces the file in one step. It is synchronous, since a program may exit right after its parse. */
export function writeCache(file: string, { subject, time, entries }: Answer): void {
  const text = JSON.stringify({
    version: VERSION,
    subject,
    time: new Date(time),
    entries: entries.map(([key, value]) => [key, value.toString('base64')]),
  });
  const draft = `${file}.${randomBytes(6).toString('hex')}.tmp`;
  try {
    // Node's permission model refuses to flush a descriptor.
    const flush = !('permission' in process);
    writeFileSync(draft, `${text}\n`, { flag: 'wx', mode: 0o600, flush });
    renameSync(draft, file);
  } catch (error) {
    rmSync(draft, { force: true });
    throw error;
  }
}

const isPair = (entry: unknown): entry is [string, string] =>
  isArray(entry) && entry.length === 2 && entry.every((part) => typeof part === 'string');

function parseCache(text: string): Answer | undefined {
  try {
    const { version, subject, time, entries } = JSON.parse(text) as Record<string, unknown>;
    const when = Date.parse(String(time));
    if (version !== VERSION || Number.isNaN(when) || !isArray(entries) || !entries.every(isPair))
      return undefined;
    return {
      subject: String(subject),
      time: when,
      entries: entries.map(([key, value]) => [key, Buffer.from(value, 'base64')]),
    };
  } catch {
    // The message would quote the text, secrets included.
    return undefined;
  }
}

/** The kept answer, or why there is none, worded to follow the file's name. */
export function readCache(file: string, subject: string): Answer | string {
  let answer: Answer | undefined;
  try {
    answer = parseCache(readFileSync(file, 'utf8'));
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    return code === 'ENOENT' ? 'does not exist yet' : `cannot be read (${code})`;
  }
  if (!answer) return 'is damaged';
  return answer.subject === subject ? answer : 'is of other keys: give each source its own';
}

export function ageOf({ time }: Answer): string {
  const age = Math.max(0, Date.now() - time);
  const [unit, length] = UNITS.find(([, size]) => age >= 2 * size) ?? ['second', 1000];
  return plural(Math.floor(age / length), unit);
}

'use late';

import type { Environment } from '../base/source.js';
import { errorCode, fs, whenReady } from './builtins.js';

export const STDOUT = 1;
export const STDERR = 2;

/** The reader has left, as `head` does. */
const READER_LEFT = ['EPIPE', 'ECONNRESET', 'EOF'];

type Stream = NodeJS.WriteStream & { _handle?: { setBlocking?(blocking: boolean): void } };

/** Whether a test or a logger has put its own `write` in place. */
function isWatched(stream: Stream): boolean {
  return stream.write !== (Object.getPrototypeOf(stream) as Stream).write;
}

function writeToStream(stream: Stream, text: string): void {
  // Else a pipe queues what does not fit, and an exit drops the queue.
  stream._handle?.setBlocking?.(true);
  stream.write(text);
}

/** Writes all of `text` before returning, so that an exit cannot cut it short. */
export function print(descriptor: typeof STDOUT | typeof STDERR, text: string): void {
  const lines = text.endsWith('\n') ? text : `${text}\n`;
  const stream = globalThis.process?.[descriptor === STDOUT ? 'stdout' : 'stderr'];
  if (!stream) return console[descriptor === STDOUT ? 'log' : 'error'](lines.slice(0, -1));
  if (isWatched(stream)) return writeToStream(stream, lines);
  const bytes = new TextEncoder().encode(lines);
  let at = 0;
  try {
    while (at < bytes.length) {
      const written = whenReady(() => fs.writeSync(descriptor, bytes, at));
      if (!written) throw new Error('nothing was written');
      at += written;
    }
  } catch (error) {
    if (READER_LEFT.includes(errorCode(error) ?? '')) return;
    if (at > 0 || errorCode(error) === 'ENOSPC') throw error;
    // A mocked `node:fs` knows no such descriptor.
    writeToStream(stream, lines);
  }
}

export interface Terminal {
  readonly width: number | undefined;
  readonly color: boolean;
}

export function describeTerminal(env: Environment): Terminal {
  const variable = (name: string): string | undefined => {
    try {
      return env[name];
    } catch {
      // Deno refuses a variable that the program was not granted; help can do without.
      return undefined;
    }
  };
  const { isTTY, columns } = globalThis.process?.stdout ?? {};
  const forced = variable('FORCE_COLOR');
  const color = forced
    ? !['0', 'false'].includes(forced)
    : !!isTTY && !variable('NO_COLOR') && variable('TERM') !== 'dumb';
  const width = (isTTY && columns) || Number(variable('COLUMNS')) || undefined;
  return { width, color };
}

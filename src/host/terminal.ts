import type { Environment } from '../base/source.js';
import { errorCode, fs, whenReady } from './builtins.js';

export const STDOUT = 1;
export const STDERR = 2;

/** Writes all of `text` before returning, so that an exit cannot cut it short. */
export function print(descriptor: typeof STDOUT | typeof STDERR, text: string): void {
  const bytes = new TextEncoder().encode(text.endsWith('\n') ? text : `${text}\n`);
  try {
    for (let at = 0; at < bytes.length;) at += whenReady(() => fs.writeSync(descriptor, bytes, at));
  } catch (error) {
    // The reader has left, as `head` does.
    if (!['EPIPE', 'ECONNRESET', 'EOF'].includes(errorCode(error) ?? '')) throw error;
  }
}

export interface Terminal {
  readonly width: number | undefined;
  readonly color: boolean;
}

export function describeTerminal(env: Environment): Terminal {
  const isTerminal = process.getBuiltinModule('node:tty').isatty(STDOUT);
  const color = env.FORCE_COLOR
    ? !['0', 'false'].includes(env.FORCE_COLOR)
    : isTerminal && !env.NO_COLOR && env.TERM !== 'dumb';
  const width = (isTerminal && process.stdout.columns) || Number(env.COLUMNS) || undefined;
  return { width, color };
}

import type * as Fs from 'node:fs';
import type * as Path from 'node:path';

// Importing `node:fs` as an ES module loads its promise and stream layers, which takes longer
// than a whole parse. `getBuiltinModule` does not, and bundlers leave it alone.
export const fs: typeof Fs = process.getBuiltinModule('node:fs');
export const path: typeof Path = process.getBuiltinModule('node:path');

export function homeDirectory(env: Readonly<Record<string, string | undefined>>): string {
  return env.HOME || env.USERPROFILE || process.getBuiltinModule('node:os').homedir();
}

export function platform(): string {
  return process.platform;
}

export function errorCode(error: unknown): string | undefined {
  return (error as { code?: string } | undefined)?.code;
}

/** Retries while a non-blocking descriptor, as standard input and output can be, is not ready. */
export function whenReady<T>(operation: () => T): T {
  for (;;) {
    try {
      return operation();
    } catch (error) {
      if (errorCode(error) !== 'EAGAIN') throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 2);
    }
  }
}

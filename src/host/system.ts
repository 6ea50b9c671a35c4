import type * as Fs from 'node:fs';
import { type Paths, posixPaths } from './posix-paths.js';

// For bundles, which may run where there is no Node. `system.node.ts` stands in for it in Node's files.

function noSuchFile(): never {
  throw Object.assign(new Error('there is no file system here'), { code: 'ENOENT' });
}

// Unlike an import, `getBuiltinModule` is left alone by bundlers, and may be absent.
export const fs: typeof Fs =
  globalThis.process?.getBuiltinModule?.('node:fs') ??
  new Proxy({} as typeof Fs, { get: () => noSuchFile });
export const path: Paths = globalThis.process?.getBuiltinModule?.('node:path') ?? posixPaths;

import { execFileSync } from 'node:child_process';
import { cpSync, existsSync, mkdtempSync, renameSync, rmSync, symlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';

export const RELEASED = '1b9b005';
export const ROOT = fileURLToPath(new URL('../..', import.meta.url));

const MODULES = join(ROOT, 'node_modules');
const CACHE = join(MODULES, '.cache', `optlayer-${RELEASED}`);

function archive() {
  try {
    return execFileSync('git', ['archive', RELEASED], { cwd: ROOT, maxBuffer: 2 ** 28 });
  } catch (cause) {
    throw new Error(`Commit ${RELEASED} is not here. In a shallow clone: git fetch --unshallow`, {
      cause,
    });
  }
}

function build() {
  // Not in the cache itself: esbuild applies no tsconfig.json to files under node_modules.
  const cwd = mkdtempSync(join(tmpdir(), 'optlayer-released-'));
  try {
    execFileSync('tar', ['-xf', '-'], { cwd, input: archive() });
    symlinkSync(MODULES, join(cwd, 'node_modules'), 'junction');
    const tsup = join(MODULES, 'tsup', 'dist', 'cli-default.js');
    execFileSync(process.execPath, [tsup, '--no-dts'], { cwd, stdio: 'inherit' });
    // The cache gets its name last, so an interrupted build is never taken for a whole one.
    const partial = `${CACHE}.partial`;
    for (const name of ['dist', 'package.json'])
      cpSync(join(cwd, name), join(partial, name), { recursive: true });
    renameSync(partial, CACHE);
  } finally {
    rmSync(cwd, { recursive: true, force: true });
  }
}

/** The released commit's package, built on first use. */
export function releasedFolder() {
  if (!existsSync(CACHE)) build();
  return CACHE;
}

export function loadReleased() {
  return import(pathToFileURL(join(releasedFolder(), 'dist', 'index.js')));
}

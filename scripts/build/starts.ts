import { execFileSync } from 'node:child_process';
import { mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import type { Profiler } from 'node:inspector';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

/**
 * Runs a program of `starts/` on `dist/index.js`, which must hold `code`. Gives the functions that
 * ran, each by where it ends in `code`.
 */
export function functionsRunBy(program: string, code: string): Set<number> {
  const folder = mkdtempSync(join(tmpdir(), 'optlayer-start-'));
  try {
    execFileSync(process.execPath, [program], {
      cwd: 'scripts/build/starts',
      env: { NODE_V8_COVERAGE: folder },
    });
    const scripts: Profiler.ScriptCoverage[] = JSON.parse(
      readFileSync(join(folder, readdirSync(folder)[0]!), 'utf8'),
    ).result;
    const offset = readFileSync('dist/index.js', 'utf8').indexOf(code);
    return new Set(
      scripts
        .find(({ url }) => url.endsWith('/dist/index.js'))!
        .functions.map(({ ranges }) => ranges[0]!)
        .filter(({ count }) => count > 0)
        .map(({ endOffset }) => endOffset - offset),
    );
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

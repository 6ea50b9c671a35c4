'use late';

import { ConfigError, firstOf, issueLine, type Warning } from '../base/errors.js';
import { printable } from '../base/text.js';
import { print, STDERR, STDOUT } from '../host/terminal.js';
import type { Tree } from '../tree/nodes.js';

export function printWarnings({ name }: Pick<Tree, 'name'>, warnings: readonly Warning[]): void {
  if (warnings.length === 0) return;
  const lines = firstOf(warnings, 'warning', (warning) => `warning: ${issueLine(warning)}`);
  print(STDERR, lines.map((line) => `${printable(name)}: ${line}`).join('\n'));
}

/** Ends the process, where there is one, for a `ConfigError`; any other error is the program's own. */
export function exitWith(tree: Tree, error: unknown): never {
  if (!(error instanceof ConfigError)) throw error;
  printWarnings(tree, error.warnings);
  if (error.exitCode === 0) print(STDOUT, error.message);
  else print(STDERR, tree.settings.failureMessage?.(error) ?? error.message);
  if (!globalThis.process?.exit) throw error;
  return process.exit(error.exitCode);
}

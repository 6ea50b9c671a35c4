import { printable } from '../base/text.js';
import { migrate, type Move } from '../edit/migrate.js';
import { print, STDOUT } from '../host/terminal.js';
import type { Tree } from '../tree/nodes.js';

function describe({ from, to, isSkipped }: Move, check: boolean): string {
  const verb = check ? 'would be' : 'is';
  return isSkipped
    ? `${from} ${verb} removed, as a newer key sets ${to}`
    : `${from} ${verb} moved to ${to}`;
}

/** Moves the former keys of each file, and gives the exit code. */
export async function migrateFiles(
  tree: Tree,
  files: readonly string[],
  check: boolean,
): Promise<number> {
  let count = 0;
  for (const file of files) {
    const moves = await migrate(tree, file, check);
    count += moves.length;
    if (moves.length === 0) print(STDOUT, `${printable(file)}: ok`);
    for (const move of moves.toSorted((a, b) => (a.line ?? 0) - (b.line ?? 0))) {
      const place = move.line === undefined ? file : `${file}:${move.line}`;
      print(STDOUT, printable(`${place}: ${describe(move, check)}`));
    }
  }
  return Number(check && count > 0);
}

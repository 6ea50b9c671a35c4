'use late';

import { findFlag, sameLoosely } from '../tree/names.js';
import type { CommandNode, LeafNode } from '../tree/nodes.js';
import { commandsBelow } from '../tree/query.js';
import { findPath, foundAt, lookUp } from './lookup.js';
import type { Resolved } from './resolved.js';

/** A record, and all the uses and elements in it. */
function recordsIn(record: Resolved): Resolved[] {
  const inner = [...record.uses, ...record.lists.flatMap(({ elements }) => elements)];
  return [record, ...inner.flatMap(recordsIn)];
}

function countIn(
  records: readonly Resolved[],
  counts: (node: LeafNode | Resolved['holder']) => boolean,
): number {
  let sum = 0;
  for (const record of records) {
    if (counts(record.holder)) sum += record.triggers.length;
    for (const node of record.holder.leaves)
      if (counts(node) && record.outcomes[node.slot])
        sum += foundAt(record, { steps: [{ node }] }).count;
  }
  return sum;
}

/** What a word of the command line names, at any level. */
function namedBy(root: CommandNode, name: string): (LeafNode | CommandNode)[] {
  return [root, ...commandsBelow(root)].flatMap((command): (LeafNode | CommandNode)[] => {
    const leaf = findFlag(command, name)?.leaf;
    const isNamed =
      command.parent && command.typedNames.some((own) => sameLoosely(name, own, command.grammar));
    return leaf ? [leaf] : isNamed ? [command] : [];
  });
}

/** How often what has this path or command-line name was given; without one, everything. */
export function countOf(root: Resolved, name: string | undefined): number {
  if (name === undefined) return countIn(recordsIn(root), () => true);
  const named = lookUp(root, name) ? [] : namedBy(root.holder as CommandNode, name);
  if (named.length === 0) return findPath(root, name).count;
  return countIn(recordsIn(root), (node) => named.some((other) => other === node));
}

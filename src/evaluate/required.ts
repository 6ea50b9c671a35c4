'use late';

import { listOf, printable } from '../base/text.js';
import { dashed } from '../tree/names.js';
import type { LeafNode, ListNode, Tree } from '../tree/nodes.js';
import { displayName, flagsOf, headerOf, isOnCommandLine } from '../tree/query.js';
import { variableWord } from '../tree/spelling.js';
import type { Resolved } from './resolved.js';

function elementsAround(resolved: Resolved | undefined): Resolved[] {
  return resolved?.index === undefined ? [] : [...elementsAround(resolved.parent), resolved];
}

function flagFor(leaf: LeafNode, elements: readonly Resolved[]): string | undefined {
  if (!isOnCommandLine(leaf)) return undefined;
  if (elements.length === 0)
    return leaf.role === 'positional'
      ? `the argument ${displayName(leaf)}`
      : flagsOf(leaf)[0]?.flag;
  const stems = elements.map(
    ({ holder, index }) => `${holder.parent!.flagPrefix}${holder.name}.${index}.`,
  );
  return dashed(stems.join('') + leaf.parent.flagPrefix + leaf.name);
}

/** Says every way in which a missing option could be set. `file` is the config file to name. */
export function describeMissing(
  tree: Tree,
  resolved: Resolved,
  node: LeafNode | ListNode,
  file: string | undefined,
): string {
  const path = resolved.pathOf(node);
  const inFile = ` in ${printable(file ?? 'a config file')}`;
  const elements = elementsAround(resolved);
  const names = elements.flatMap(({ index }) => (typeof index === 'string' ? index : []));
  if (node.kind === 'list')
    return `${path} is required: add a ${headerOf(node, names)} table${inFile}`;
  const variable = elements.reduce(
    (name, { index }) => name?.replace('#', variableWord(String(index))),
    node.variable,
  );
  const { parents } = node.parent;
  const header = headerOf(node.parent, names);
  const key = parents.length === 0 ? node.name : `${node.name} under ${header}`;
  const readsFiles =
    node.configurable && (tree.settings.config !== undefined || file !== undefined);
  const ways = [flagFor(node, elements), variable, readsFiles ? key + inFile : undefined].filter(
    (way) => way !== undefined,
  );
  return `${path} is required${ways.length > 0 ? `: set ${listOf(ways)}` : ''}`;
}

'use late';

import { isArray, isDictionary, own } from '../base/objects.js';
import type { Container, LeafNode } from './nodes.js';
import { mistake } from './settings-check.js';

function recordsIn(node: Container, value: unknown): unknown {
  if (node.kind !== 'list') return [value];
  return node.isKeyed ? isDictionary(value) && Object.values(value) : value;
}

/** Refuses values from the program that are not nested as `node` is. `what` names them. */
export function checkShape(
  node: Container | LeafNode,
  value: unknown,
  what: string,
  checkLeaf: (leaf: LeafNode, value: unknown) => void,
): void {
  if (value === undefined) return;
  if (node.kind === 'leaf') return checkLeaf(node, value);
  const records = recordsIn(node, value);
  if (!isArray(records) || !records.every(isDictionary))
    mistake(node.path, `${what} has the wrong shape`);
  for (const record of records) {
    const tag = node.kind === 'section' && node.variants && (node.children[0] as LeafNode);
    const chosen = tag && node.variants!.get(own(record, tag.key) as string);
    const { children } = chosen || node;
    const unknown = Object.keys(record).find((key) => !children.some((child) => child.key === key));
    if (unknown !== undefined) mistake(node.path, `${what} has the unknown key ${unknown}`);
    for (const child of children) checkShape(child, own(record, child.key), what, checkLeaf);
  }
}

'use late';

import { type Dictionary, put } from '../base/objects.js';
import { MASK } from '../base/text.js';
import type { Resolved } from '../evaluate/resolved.js';
import type { Container, LeafNode, Tree } from '../tree/nodes.js';
import { isHidden } from './secrets/hidden.js';

/** A record's values as a log may show them. */
export function maskedValues(
  tree: Tree,
  resolved: Resolved,
  container: Container = resolved.holder,
): Dictionary {
  const masked = (child: Container['children'][number]): unknown => {
    if (resolved.absent?.has(child)) return undefined;
    if (child.kind === 'section') return maskedValues(tree, resolved, child);
    if (child.kind === 'list') {
      const { elements } = resolved.lists[child.slot]!;
      const pairs = elements.map((element) => [element.index, maskedValues(tree, element)]);
      return child.isKeyed ? Object.fromEntries(pairs) : pairs.map(([, values]) => values);
    }
    return hasHidden(tree, resolved, child) ? MASK : resolved.outcomes[child.slot]!.value;
  };
  const values: Dictionary = {};
  for (const child of resolved.membersOf(container)) put(values, child.key, masked(child));
  return values;
}

/** Whether a record, or one of its sections or lists, has a value that must be masked. */
export function hasHidden(tree: Tree, resolved: Resolved, node: Container | LeafNode): boolean {
  if (node.kind === 'leaf') {
    const outcome = resolved.outcomes[node.slot]!;
    return outcome.value !== undefined && isHidden(tree, node, outcome);
  }
  if (node.kind === 'list' && node !== resolved.holder)
    return resolved.lists[node.slot]!.elements.some((element) => hasHidden(tree, element, node));
  return node.children.some((child) => hasHidden(tree, resolved, child));
}

/** What was captured may be a secret under a misspelt name. */
export function maskedRemaining({ hasSecrets }: Tree, remaining: string[]): string[] {
  return hasSecrets ? remaining.map(() => MASK) : remaining;
}

/** JSON has no sets and no big integers, and a log line must not throw. */
export function forJson(value: unknown): unknown {
  const text = JSON.stringify(value, (_, part: unknown) =>
    typeof part === 'bigint'
      ? String(part)
      : part instanceof Set || part instanceof Uint8Array
        ? [...part]
        : part,
  );
  return text === undefined ? undefined : JSON.parse(text);
}

'use late';

import { findKey, holdsTable, isIndex, isName } from './file-keys.js';
import type { Container, LeafNode } from './nodes.js';

/** One node on the way to a setting. */
export interface Step {
  readonly node: LeafNode | Container;
  /** The index or name of one record of a section list or map, or the index of one use of a command. */
  readonly pick?: string;
}

/** Where a dotted path leads. */
export interface Address {
  readonly steps: readonly Step[];
  /** The keys inside an option's value, still joined, since only the value can divide them. */
  readonly inside?: string;
}

/** What one key names in a container: as the program spells it, or else `loosely`, as a file may. */
export function nodesNamed(container: Container, key: string, loosely: boolean): Step['node'][] {
  const child = container.spellings.get(key);
  const commands = container.kind === 'command' ? container.commands : [];
  const isVariant = container.kind === 'section' && container.variants;
  const exact = [...(isVariant ? container.children : child ? [child] : []), ...commands].filter(
    (node) => node.key === key,
  );
  if (exact.length > 0 || !loosely) return exact;
  const views = isVariant ? [...isVariant.values()] : [container];
  const targets = views.flatMap((view) =>
    [false, true].flatMap((asTable) => findKey(view, key, asTable) ?? []),
  );
  return [...new Set(targets.map((target) => (isName(target) ? target.leaf : target)))];
}

/** The ways to divide a path into a first key and the rest, the whole first: a key may hold dots. */
export function* divisionsOf(path: string): Iterable<[key: string, rest: string | undefined]> {
  yield [path, undefined];
  for (let dot = path.indexOf('.'); dot >= 0; dot = path.indexOf('.', dot + 1))
    yield [path.slice(0, dot), path.slice(dot + 1)];
}

/** The steps from `container` down to a node, which an alias may name from outside its section. */
function stepsTo(container: Container, node: Step['node']): Step[] {
  return node.parent === container ? [{ node }] : [...stepsTo(container, node.parent!), { node }];
}

function* addressesBelow(
  steps: readonly Step[],
  rest: string | undefined,
  loosely: boolean,
): Iterable<Address> {
  const { node, pick } = steps.at(-1)!;
  if (rest === undefined) return yield { steps };
  if (node.kind === 'leaf') {
    const { type } = node;
    if (type.shape === 'map' || (type.shape === 'scalar' && holdsTable(node.names[0]!)))
      yield { steps, inside: rest };
    return;
  }
  const [head = ''] = rest.split('.', 1);
  const isPlural = node.kind !== 'section' && pick === undefined;
  if (isPlural && node.kind === 'list' && node.isKeyed) {
    const [whole, ...divided] = divisionsOf(rest);
    for (const [name, after] of [...divided, whole!])
      yield* addressesBelow(steps.with(-1, { node, pick: name }), after, loosely);
  } else if (isPlural && isIndex(head) && nodesNamed(node, head, false).length === 0) {
    const after = head === rest ? undefined : rest.slice(head.length + 1);
    yield* addressesBelow(steps.with(-1, { node, pick: head }), after, loosely);
  } else if (!isPlural || node.kind === 'command') {
    for (const inner of addressesOf(node, rest, loosely))
      yield { ...inner, steps: [...steps, ...inner.steps] };
  }
}

/** Every reading of a dotted path, the likeliest first. */
export function* addressesOf(
  container: Container,
  path: string,
  loosely = false,
): Iterable<Address> {
  for (const [key, rest] of divisionsOf(path)) {
    for (const node of nodesNamed(container, key, loosely))
      yield* addressesBelow(stepsTo(container, node), rest, loosely);
  }
}

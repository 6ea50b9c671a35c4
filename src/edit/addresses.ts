import { type Dictionary, isDictionary, put } from '../base/objects.js';
import { fold } from '../base/text.js';
import type { Container, LeafNode, ListNode } from '../tree/nodes.js';
import { divisionsOf, nodesNamed } from '../tree/paths.js';

/** A change whose key has been followed one step: to `head`, with `rest` left of a dotted one. */
export interface Addressed<Head> {
  readonly head: Head;
  readonly rest: string | undefined;
  readonly value: unknown;
}

export const isAbsent = (value: unknown): value is null | undefined =>
  value === undefined || value === null;

/** A name such as `--no-color` stands for a value, so it cannot be given one. */
function isPlainName(node: LeafNode | Container, key: string): boolean {
  const isOther = ({ flag, value }: LeafNode['names'][number]): boolean =>
    value !== undefined && fold(flag) === fold(key);
  return node.kind !== 'leaf' || !node.names.slice(1).some(isOther);
}

/** Follows a key of the changes to the node that it starts with. */
export function addressIn(
  container: Container,
  path: string,
  value: unknown,
): Addressed<LeafNode | Container> | undefined {
  for (const [key, rest] of divisionsOf(path)) {
    const nodes = nodesNamed(container, key, true).filter((node) => isPlainName(node, key));
    // An option and a command may share a key.
    const head = rest !== undefined || isDictionary(value) ? nodes.at(-1) : nodes[0];
    if (head) return { head, rest, value };
  }
  return undefined;
}

/** Follows a key of the changes to its first part, such as an index. */
export function firstPartOf([path, value]: readonly [string, unknown]): Addressed<string> {
  const dot = path.indexOf('.');
  return dot < 0
    ? { head: path, rest: undefined, value }
    : { head: path.slice(0, dot), rest: path.slice(dot + 1), value };
}

/** Follows a key of the changes to the name of a record, which may hold dots. */
export function recordIn(
  map: ListNode,
  names: ReadonlyMap<string, unknown>,
  [path, value]: readonly [string, unknown],
): Addressed<string> {
  const divisions = [...divisionsOf(path)];
  const leadsOn = ([, rest]: (typeof divisions)[number]): boolean =>
    rest !== undefined && !!addressIn(map, rest, value);
  const [head, rest] =
    divisions.find(
      (division) => names.has(division[0]) && (division[1] === undefined || leadsOn(division)),
    ) ??
    divisions.find(leadsOn) ??
    // A record is an object, so with any other value the last key is a slip for a member.
    divisions.at(isDictionary(value) || isAbsent(value) ? 0 : -1)!;
  return { head, rest, value };
}

/**
 * Makes one object of the dotted keys below each head that `nests`, so that their indexes all count
 * the elements that the file has now.
 */
export function nested<Head>(
  changes: readonly Addressed<Head>[],
  nests: (head: Head) => boolean = () => true,
): Addressed<Head>[] {
  const open = new Map<Head, Dictionary>();
  return changes.flatMap((change) => {
    const { head, rest, value } = change;
    if (!nests(head) || (rest === undefined && !isDictionary(value))) {
      open.delete(head);
      return change;
    }
    const isFirst = !open.has(head);
    if (isFirst) open.set(head, {});
    const pairs =
      rest === undefined ? Object.entries(value as Dictionary) : [[rest, value] as const];
    const together = open.get(head)!;
    // Two objects for one key are two changes.
    if (pairs.some(([key]) => Object.hasOwn(together, key)))
      return { head, rest: undefined, value: Object.fromEntries(pairs) };
    for (const [key, member] of pairs) put(together, key, member);
    return isFirst ? { head, rest: undefined, value: together } : [];
  });
}

/** Whether a change removes and does nothing else. */
export function onlyRemoves(
  change: unknown,
  removes: (value: unknown) => boolean = isAbsent,
): boolean {
  if (!isDictionary(change)) return removes(change);
  const members = Object.values(change);
  return members.length > 0 && members.every((member) => onlyRemoves(member, removes));
}

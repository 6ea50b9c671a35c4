import type { Assignment, Binding } from '../data/binding.js';
import { type LeafNode, NONE } from '../tree/nodes.js';

/** What each layer that speaks of an option says of it, lowest first. */
export type Stack = readonly (readonly Assignment[])[];

/** Within a layer the present path beats a former one, and an earlier of those a later. */
function byNewestPath(assignments: readonly Assignment[], { formers }: LeafNode): Assignment[] {
  const newest = [undefined, ...formers].find((path) =>
    assignments.some(({ former }) => former === path),
  );
  return assignments.filter(({ former }) => former === newest);
}

export function stackOf(bindings: readonly Binding[], leaf: LeafNode): Stack {
  let stack: (readonly Assignment[])[] | undefined;
  let lastRank: number | undefined;
  for (const { options, rank, isPatch } of bindings) {
    const assignments = options[leaf.slot];
    if (!assignments) continue;
    // One layer that reaches an element in two ways has given the option twice.
    if (isPatch && rank === lastRank) stack!.push([...stack!.pop()!, ...assignments]);
    else if (stack) stack.push(assignments);
    else stack = [assignments];
    lastRank = rank;
  }
  if (stack && leaf.formers.length > 0) return stack.map((said) => byNewestPath(said, leaf));
  return stack ?? NONE;
}

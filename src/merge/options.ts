import type { Assignment, Binding } from '../data/binding.js';
import { type LeafNode, NONE } from '../tree/nodes.js';

/** What each layer that speaks of an option says of it, lowest first. */
export type Stack = readonly (readonly Assignment[])[];

export function stackOf(bindings: readonly Binding[], { slot }: LeafNode): Stack {
  let stack: (readonly Assignment[])[] | undefined;
  let lastRank: number | undefined;
  for (const { options, rank, isPatch } of bindings) {
    const assignments = options[slot];
    if (!assignments) continue;
    // One layer that reaches an element in two ways has given the option twice.
    if (isPatch && rank === lastRank) stack!.push([...stack!.pop()!, ...assignments]);
    else (stack ??= []).push(assignments);
    lastRank = rank;
  }
  return stack ?? NONE;
}

import { plural } from '../base/text.js';
import type { Outcome, Resolved } from '../evaluate/resolved.js';
import type { Container, LeafNode } from '../tree/nodes.js';
import { sameValue } from '../values/plain.js';

/** An option's value, or what says which records, uses or optional sections there are. */
export interface Flat {
  readonly value: unknown;
  readonly option?: { readonly leaf: LeafNode; readonly outcome: Outcome };
  /** For people to read, unless it is an option's. */
  readonly summary?: string;
}

/** Every value by its path. */
export function flatten(
  resolved: Resolved,
  stem = '',
  flat = new Map<string, Flat>(),
): Map<string, Flat> {
  const { holder, absent } = resolved;
  const within = ({ path }: { path: string }): string =>
    stem + path.slice(holder.path === '' ? 0 : holder.path.length + 1);
  for (const section of resolved.chosen?.keys() ?? [])
    if (!absent?.has(section)) flat.set(within(section), { value: true, summary: 'there' });
  for (const leaf of holder.leaves) {
    const outcome = resolved.outcomes[leaf.slot]!;
    if (!absent?.has(leaf))
      flat.set(within(leaf), { value: outcome.value, option: { leaf, outcome } });
  }
  for (const list of holder.lists) {
    if (absent?.has(list)) continue;
    const { elements } = resolved.lists[list.slot]!;
    const names = list.isKeyed ? elements.map(({ index }) => index).sort() : undefined;
    const summary = names ? `[${names.join(', ')}]` : plural(elements.length, 'element');
    flat.set(within(list), { value: names ?? elements.length, summary });
    for (const element of elements) flatten(element, `${within(list)}.${element.index}.`, flat);
  }
  const places = new Map<Container, number[]>();
  for (const [place, use] of resolved.uses.entries()) {
    const earlier = places.get(use.holder) ?? [];
    // The values of a command that is not used stand under its key alone.
    const isUsed = use.triggers.length > 0;
    const isOneOfMany = isUsed && use.holder.kind === 'command' && use.holder.settings.repeatable;
    flatten(use, `${within(use.holder)}.${isOneOfMany ? `${earlier.length}.` : ''}`, flat);
    if (isUsed) places.set(use.holder, earlier).get(use.holder)!.push(place);
  }
  for (const [command, value] of places) {
    const summary = `command number ${value.map((place) => place + 1).join(', ')}`;
    flat.set(within(command), { value, summary });
  }
  return flat;
}

export function changedPaths(before: Resolved, after: Resolved): string[] {
  const [old, current] = [flatten(before), flatten(after)];
  return [...new Set([...current.keys(), ...old.keys()])].filter(
    (path) => !sameValue(old.get(path)?.value, current.get(path)?.value),
  );
}

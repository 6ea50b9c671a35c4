import type { Resolved } from '../evaluate/resolved.js';
import type { Container } from '../tree/nodes.js';
import { sameValue } from '../values/plain.js';

/** Every value by its path. A section list and a command stand for how many there are. */
function flatten(
  resolved: Resolved,
  stem: string,
  values = new Map<string, unknown>(),
): Map<string, unknown> {
  const { holder } = resolved;
  const within = ({ path }: { path: string }): string =>
    stem + path.slice(holder.path === '' ? 0 : holder.path.length + 1);
  for (const section of resolved.chosen?.keys() ?? [])
    if (!resolved.absent?.has(section)) values.set(within(section), true);
  for (const leaf of holder.leaves)
    if (!resolved.absent?.has(leaf)) values.set(within(leaf), resolved.outcomes[leaf.slot]!.value);
  for (const list of holder.lists) {
    const { elements } = resolved.lists[list.slot]!;
    if (resolved.absent?.has(list)) continue;
    values.set(
      within(list),
      list.isKeyed ? elements.map(({ index }) => index).sort() : elements.length,
    );
    for (const element of elements) flatten(element, `${within(list)}.${element.index}.`, values);
  }
  const places = new Map<Container, number[]>();
  for (const [place, use] of resolved.uses.entries()) {
    const earlier = places.get(use.holder) ?? [];
    const isRepeatable = use.holder.kind === 'command' && use.holder.settings.repeatable;
    flatten(use, `${within(use.holder)}.${isRepeatable ? `${earlier.length}.` : ''}`, values);
    earlier.push(place);
    places.set(use.holder, earlier);
    values.set(within(use.holder), earlier);
  }
  return values;
}

export function changedPaths(before: Resolved, after: Resolved): string[] {
  const [old, current] = [flatten(before, ''), flatten(after, '')];
  return [...new Set([...current.keys(), ...old.keys()])].filter(
    (path) => !sameValue(old.get(path), current.get(path)),
  );
}

// A list edited in one place of a file may still be changed, by index, from another.
import type { Resolved } from '../evaluate/resolved.js';
import { lookUp } from '../evaluate/lookup.js';
import type { Container } from '../tree/nodes.js';
import { defaultOf, PROFILE_SECTION } from '../tree/query.js';
import type { Slot } from './slot.js';

/** Whether a profile of the file changes an element of `list` from `index` on. */
export function isPatchedByProfile(top: Slot, list: Container, index: number): boolean {
  const isPatch = (profile: Slot): boolean => {
    const slotOf = (node: Container): Slot | undefined =>
      node.parent ? slotOf(node.parent)?.find(node) : profile;
    const { elements = [], members = [] } = slotOf(list) ?? {};
    const indexes = [...elements.keys(), ...[...members].map(([key]) => Number(key))];
    return elements[0]?.isIndexed !== false && indexes.some((one) => one >= index);
  };
  return [...(top.find(PROFILE_SECTION)?.members.values() ?? [])].some(isPatch);
}

/** Whether the list at `path` has anything of its default, or of another file than `file`. */
export function showsThrough(root: Resolved, path: string, length: number, file: string): boolean {
  const { record, node } = lookUp(root, path) ?? {};
  if (node?.kind !== 'list' || node.settings.merge === 'append') return false;
  const isMixed = ({ outcomes, bindings }: Resolved, index: number): boolean =>
    index >= length ||
    bindings.some(({ tables }) => tables[0]!.item.origin.name !== file) ||
    node.leaves.some((leaf) => {
      const { winners, base } = outcomes[leaf.slot]!;
      return winners.length === 0 && base !== undefined && base !== defaultOf(leaf);
    });
  const { elements, kept } = record!.lists[node.slot]!;
  const isReplaced = kept.some(
    (layer) => layer.elements && layer.parts[0]!.item.origin.name === file,
  );
  return !isReplaced && elements.some(isMixed);
}

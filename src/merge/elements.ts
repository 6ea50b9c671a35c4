'use late';

import type { Dictionary } from '../base/objects.js';
import type { Binding, ListBinding } from '../data/binding.js';
import type { ListNode } from '../tree/nodes.js';

/** What one element of a section list is made from. */
export interface Element {
  /** Its name in a section map. */
  readonly name?: string;
  readonly bindings: Binding[];
  /** Its values in the list's default. */
  readonly preset?: Dictionary;
}

export interface MergedList {
  readonly elements: readonly Element[];
  /** The layers that the list is made from, and those below them that it replaced. */
  readonly kept: readonly ListBinding[];
  readonly replaced: readonly ListBinding[];
  /** Changes to an index that lies past the end, each with the length at that point. */
  readonly gaps: readonly { readonly patch: Binding; readonly length: number }[];
}

/** What each layer that speaks of a section list says of it, lowest first. */
export function layersOf(bindings: readonly Binding[], { slot }: ListNode): ListBinding[] {
  return bindings.flatMap(({ lists }) => lists?.[slot] ?? []);
}

/** Lays the layers of a section list over each other: a list replaces or appends, an index patches. */
export function mergeList(
  list: ListNode,
  layers: readonly ListBinding[],
  presets: readonly Dictionary[],
): MergedList {
  const gives = (layer: ListBinding): boolean => layer.elements !== undefined;
  const first =
    list.settings.merge === 'append' ? layers.findIndex(gives) : layers.findLastIndex(gives);
  const elements: Element[] = first < 0 ? presets.map((preset) => ({ bindings: [], preset })) : [];
  const gaps: MergedList['gaps'][number][] = [];
  const kept = layers.slice(Math.max(first, 0));
  for (const layer of kept) {
    for (const binding of layer.elements ?? []) elements.push({ bindings: [binding] });
    for (const [key, patch] of [...layer.patches].sort(([a], [b]) => Number(a) - Number(b))) {
      if (Number(key) > elements.length) gaps.push({ patch, length: elements.length });
      else (elements[Number(key)] ??= { bindings: [] }).bindings.push(patch);
    }
  }
  return { elements, kept, replaced: layers.slice(0, Math.max(first, 0)), gaps };
}

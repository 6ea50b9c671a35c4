'use late';

import type { Dictionary } from '../base/objects.js';
import type { Binding, ListBinding } from '../data/binding.js';
import { hasLooseKey } from '../data/data.js';
import type { Element, MergedList } from './elements.js';
import { nameJoiner } from './names.js';

/** Lays the layers of a section map over its default, name by name. */
export function mergeRecords(
  layers: readonly ListBinding[],
  presets: Readonly<Record<string, Dictionary>> = {},
): MergedList {
  const records = new Map<string, Element>(
    Object.entries(presets).map(([name, preset]) => [name, { name, bindings: [], preset }]),
  );
  const given = layers.flatMap(({ patches }) => [...patches]);
  const isLoose = ({ tables }: Binding): boolean => tables.every(hasLooseKey);
  const exact = given.filter(([, binding]) => !isLoose(binding)).map(([name]) => name);
  const join = nameJoiner([...records.keys(), ...exact]);
  for (const [key, binding] of given) {
    const name = isLoose(binding) ? join(key) : key;
    if (records.has(name)) records.get(name)!.bindings.push(binding);
    else records.set(name, { name, bindings: [binding] });
  }
  return { elements: [...records.values()], kept: layers, replaced: [], gaps: [] };
}

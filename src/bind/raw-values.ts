'use late';

import type { ConfigItem } from '../base/item.js';
import { MASK } from '../base/text.js';
import { buildData } from '../data/build.js';
import { childrenOf, type Data, isText, keysOf, type Layer, statedIn } from '../data/data.js';
import { variableItems } from '../sources/variable-values.js';
import type { LeafNode, Tree } from '../tree/nodes.js';
import type { ValueType } from '../values/type.js';

/** The items of a layer of raw values, less those that are empty and so unset, as a variable is. */
export function setItems({ settings }: Tree, { items }: Layer): readonly ConfigItem[] {
  if (settings.env?.empty === 'value') return items;
  return items.filter(({ inputs }) => inputs.length !== 1 || inputs[0] !== '');
}

function typeUnder(type: ValueType, key: string): ValueType {
  if (type.shape === 'scalar') return type;
  return type.shape === 'tuple' ? (type.members[Number(key)] ?? type) : type.element;
}

/** The keys inside a secret are part of it, so they are cut from a name that ends in them. */
function masked(item: ConfigItem, keys: readonly string[]): ConfigItem {
  const { origin, label } = item;
  const cut = (name: string): string => {
    const at = name.length - keys.join('/').length;
    return name.startsWith(keys[0]!, at) ? name.slice(0, at) + MASK : name;
  };
  return { ...item, label: label && cut(label), origin: { ...origin, name: cut(origin.name) } };
}

/** What an option was given, with each text read as that of a variable of its type. */
export function readRawValues({ limits }: Tree, leaf: LeafNode, data: Data): readonly Data[] {
  const { length: depth } = keysOf(data);
  const parts = statedIn(data);
  if (!parts.every(({ kind }) => kind === 'scalar')) return [data];
  const items = parts.flatMap((part) => {
    const keys = keysOf(part).slice(depth);
    const item = leaf.secret && keys.length > 0 ? masked(part.item, keys) : part.item;
    const type = keys.reduce(typeUnder, leaf.type);
    return isText(part) ? variableItems({ ...leaf, type }, item, limits) : item;
  });
  let level: readonly Data[] = buildData(data.layer, items);
  for (let at = 1; at < depth; at++) level = level.flatMap((table) => childrenOf(table) ?? []);
  return level;
}

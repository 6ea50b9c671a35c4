'use late';

import type { Container, LeafNode } from '../tree/nodes.js';
import { listsAround } from '../tree/query.js';
import type { ValueType } from '../values/type.js';

// Each name in a pattern may end anywhere, so a cap on the length keeps matching quick.
const MAX_LENGTH = 256;
const INDEX = '(0|[1-9]\\d{0,8})';
const NAME = '([^_].*?)';

/** What a variable with indexes, names or keys in it sets. */
export interface KeyedVariable {
  /** Less any `_FILE`. */
  readonly variable: string;
  /** The option's variable as the tree has it, without indexes, names and keys. */
  readonly declared: string;
  /** For one key of a map, that key as an option of its own. */
  readonly leaf: LeafNode;
  readonly parents: string[];
  /** The map's own variable, if this one goes on with a key of it. */
  readonly stem: string | undefined;
}

interface Pattern {
  readonly regex: RegExp;
  readonly declared: string;
  readonly leaf: LeafNode;
  /** The type that the keys after the option's own variable lead to. */
  readonly type: ValueType;
}

const escaped = (text: string): string => text.replace(/[^\w#]/g, '\\$&');

function patternsOf(variable: string, leaf: LeafNode, separator: string): Pattern[] {
  const lists = listsAround(leaf);
  let next = 0;
  const own = escaped(variable).replace(/#/g, (mark) =>
    next < lists.length ? (lists[next++]!.isKeyed ? NAME : INDEX) : mark,
  );
  const patterns: Pattern[] = [];
  let keys = '';
  for (let type: ValueType | undefined = leaf.type; type; keys += escaped(separator) + NAME) {
    const regex = new RegExp(`^((${own})${keys})${leaf.secret ? '(?:_FILE)?' : ''}$`);
    if (lists.length > 0 || keys !== '') patterns.push({ regex, declared: variable, leaf, type });
    type = type.shape === 'map' ? type.element : undefined;
  }
  return patterns;
}

/** The `parents` of an item, with an index or a name after each section list or map. */
function pickedParents(container: Container, picks: readonly string[]): string[] {
  if (!container.parent) return [];
  if (container.kind !== 'list') return [...pickedParents(container.parent, picks), container.name];
  return [...pickedParents(container.parent, picks.slice(0, -1)), container.name, picks.at(-1)!];
}

/** Shorter names leave a longer member at the end, and that reading wins. */
function isBetter(names: readonly string[], others: readonly string[]): boolean {
  const at = names.findIndex(({ length }, index) => length !== others[index]?.length);
  return at >= 0 && names[at]!.length < (others[at]?.length ?? Infinity);
}

/** Reads the names of variables by the patterns of these options, each with one of its variables. */
export function keyedVariables(
  options: readonly (readonly [variable: string, leaf: LeafNode])[],
  separator: string,
): (name: string) => KeyedVariable[] {
  const patterns = options.flatMap(([variable, leaf]) => patternsOf(variable, leaf, separator));
  return (name) => {
    let best: { picks: string[]; found: KeyedVariable[] } | undefined;
    for (const { regex, declared, leaf, type } of name.length > MAX_LENGTH ? [] : patterns) {
      const [, variable, own, ...parts] = regex.exec(name) ?? [];
      if (variable === undefined) continue;
      const picks = parts.map((part) => part.toLowerCase());
      const depth = listsAround(leaf).length;
      const path = [
        ...pickedParents(leaf.parent, picks.slice(0, depth)),
        leaf.name,
        ...picks.slice(depth),
      ];
      const found = {
        variable,
        declared,
        leaf: type === leaf.type ? leaf : { ...leaf, name: path.at(-1)!, type },
        parents: path.slice(0, -1),
        stem: own === variable ? undefined : own,
      };
      const shares =
        best?.found[0]!.stem === own && leaf.owner !== best?.found[0]!.leaf.owner && depth === 0;
      if (!best || isBetter(picks, best.picks)) best = { picks, found: [found] };
      // Commands may share a variable.
      else if (shares && !isBetter(best.picks, picks)) best.found.push(found);
    }
    return best?.found ?? [];
  };
}

'use late';

import { kebab, MASK } from '../../base/text.js';
import { isIndex } from '../../tree/file-keys.js';
import { dashed } from '../../tree/names.js';
import type { Holder, LeafNode, ListNode, Name } from '../../tree/nodes.js';
import { divisionsOf } from '../../tree/paths.js';
import { kebabPrefix } from '../../tree/spelling.js';
import type { ValueType } from '../../values/type.js';

// A name may hold dots, so each dot is tried as its end; a cap keeps that quick.
const MAX_DOTS = 32;

/** An option that a flag reaches through indexes, names or keys. */
export interface Keyed {
  readonly name: Name;
  /** With the indexes of section lists, and the names and keys of maps. */
  readonly parents: string[];
  /** By keys, as `order` lists it. */
  readonly path: string;
  /** What stands for the flag in messages, if the flag holds part of a secret. */
  readonly label?: string;
}

/** The ways to take a first part off a dotted name, the shortest first. A quoted one has one way. */
function partsOf(text: string): [head: string, rest: string | undefined][] {
  const [whole, double, single] = /^(?:"([^"]*)"|'([^']*)')(?:\.(?!$)|$)/.exec(text) ?? [];
  if (whole) return [[double ?? single!, whole === text ? undefined : text.slice(whole.length)]];
  const [all, ...divided] = divisionsOf(text);
  const ways = divided.length > MAX_DOTS ? divided.slice(0, 1) : [...divided, all!];
  return ways.filter(([head, rest]) => head !== '' && rest !== '');
}

/** The keys that `text` names in a value, and the type that they lead to. */
function keysIn(type: ValueType, text: string): { keys: string[]; type: ValueType } | undefined {
  const isJson = type.shape === 'scalar' && type.isJson;
  if (type.shape !== 'map' && !isJson) return undefined;
  const element = type.shape === 'map' ? type.element : type;
  const ways = partsOf(text);
  const nests = element.shape === 'map' || (element.shape === 'scalar' && element.isJson);
  const [key, rest] = (nests ? ways[0] : ways.at(-1)) ?? [];
  if (key === undefined || text.split('.').length > MAX_DOTS) return undefined;
  const inner = rest === undefined ? { keys: [], type: element } : keysIn(element, rest);
  return inner && { ...inner, keys: [key, ...inner.keys] };
}

function within(holder: Holder, leaf: LeafNode, at: Omit<Keyed, 'name'>): Omit<Keyed, 'name'> {
  return {
    parents: [...at.parents, ...leaf.parent.parents.slice(holder.parents.length)],
    path: at.path + leaf.path.slice(holder.path.length),
  };
}

/** `labels.team`: one key of a map, as an option of its own. */
export function findMapKey(holder: Holder, long: string, at = startOf(holder)): Keyed | undefined {
  for (const [head, rest] of partsOf(long)) {
    const name = holder.flags.get(dashed(head));
    const inside = name && rest !== undefined && keysIn(name.leaf.type, rest);
    if (!inside) continue;
    const { leaf } = name;
    const { parents, path } = within(holder, leaf, at);
    const settings = { ...leaf.settings, implicit: undefined };
    const one = { ...leaf, name: inside.keys.at(-1)!, type: inside.type, settings };
    return {
      name: { ...name, leaf: one },
      parents: [...parents, leaf.name, ...inside.keys.slice(0, -1)],
      path,
      ...(leaf.secret && { label: `${name.flag}.${MASK}` }),
    };
  }
  return undefined;
}

function startOf({ parents, path }: Holder): Omit<Keyed, 'name'> {
  return { parents, path };
}

/** What the flags inside a section start with: as the app spells it if `long` does, else in kebab-case. */
function stemOf({ parent, key, name }: ListNode, long: string): string {
  const own = `${parent.flagPrefix}${name}.`;
  return long.startsWith(own) ? own : `${kebabPrefix(parent)}${kebab(key)}.`;
}

/** `server.0.host` or `routers.web.rule`, in a section list or map of `holder`. */
export function findInRecords(
  holder: Holder,
  long: string,
  at = startOf(holder),
): Keyed | undefined {
  for (const list of holder.lists) {
    const stem = stemOf(list, long);
    for (const [pick, rest] of long.startsWith(stem) ? partsOf(long.slice(stem.length)) : []) {
      // What follows a member's name is a slip in that member, and no longer a name.
      if (
        pick
          .split('.')
          .slice(1)
          .some((part) => list.spellings.has(part)) &&
        !/["']/.test(long[stem.length]!)
      )
        break;
      if (rest === undefined || !(list.isKeyed || isIndex(pick))) continue;
      const record = {
        parents: [...at.parents, ...list.parents.slice(holder.parents.length), pick],
        path: `${at.path}${list.path.slice(holder.path.length)}.${pick}`,
      };
      const name = list.flags.get(dashed(rest));
      const found = name
        ? { name, ...within(list, name.leaf, record) }
        : (findInRecords(list, rest, record) ?? findMapKey(list, rest, record));
      if (found) return found;
    }
  }
  return undefined;
}

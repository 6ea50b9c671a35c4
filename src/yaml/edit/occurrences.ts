import type { ConfigItem, Origin } from '../../base/item.js';
import { ItemBuilder, type Notation } from '../../formats/items.js';
import type { Position } from '../../formats/scanner/cursor.js';
import type { Draft, Member } from '../drafts.js';
import type { YamlEntry, YamlNode, YamlTable } from '../nodes.js';
import type { Extent } from '../extents.js';

/** One value of the document once its aliases are written out, and what is to become of it. */
export interface Occurrence {
  readonly node: YamlNode;
  readonly parent: Occurrence | undefined;
  /** Absent for an element and for the value of `<<`. */
  readonly key: string | undefined;
  /** Its text stands elsewhere: it came by `<<`, or lies inside an alias. */
  readonly isBorrowed: boolean;
  readonly members: Occurrence[];
  /** The value of its own `<<`. */
  merge?: Occurrence;
  /** A change is addressed to it, or to something inside it. */
  isAddressed: boolean;
  isRemoved: boolean;
  replacement?: Draft | undefined;
  /** New members, by the member that they follow; `undefined` puts them first. */
  added?: Map<Occurrence | undefined, Member[]>;
}

/** Remembers the node of each origin that it gives out. */
class TracingBuilder extends ItemBuilder {
  readonly nodes = new Map<Origin, Position>();

  override origin(node: Position): Origin {
    const origin = super.origin(node);
    this.nodes.set(origin, node);
    return origin;
  }
}

export class Occurrences {
  readonly root: Occurrence;
  /** The occurrences whose text is their own, which anchors can stand on. */
  readonly byExtent = new Map<Extent, Occurrence>();
  /** The occurrence of each item that reading gives. */
  readonly ofItems: readonly Occurrence[];
  readonly items: readonly ConfigItem[];
  private readonly byNode = new Map<Position, Occurrence>();

  constructor(tree: YamlTable, notation: Notation) {
    this.root = this.expand(tree, undefined, undefined, false);
    const builder = new TracingBuilder(notation, '', '');
    builder.document(this.root.node as YamlTable);
    this.items = builder.items;
    this.ofItems = this.items.map(({ origin }) => this.byNode.get(builder.nodes.get(origin)!)!);
  }

  /** Aliases share their nodes, so each occurrence takes a copy by which its items are known. */
  private expand(
    shared: YamlNode,
    parent: Occurrence | undefined,
    key: string | undefined,
    isBorrowed: boolean,
  ): Occurrence {
    const node = { ...shared };
    const members: Occurrence[] = [];
    const occurrence: Occurrence = {
      node,
      parent,
      key,
      isBorrowed,
      members,
      isAddressed: false,
      isRemoved: false,
    };
    this.byNode.set(node, occurrence);
    if (!isBorrowed) this.byExtent.set(node.extent, occurrence);
    const lends = isBorrowed || !!node.alias;
    if (node.kind === 'array') {
      for (const element of node.elements)
        members.push(this.expand(element, occurrence, undefined, lends));
      node.elements = members.map((member) => member.node);
    } else if (node.kind === 'table') {
      const { merge } = node;
      node.entries = node.entries.map((entry): YamlEntry => {
        const [name] = entry.key;
        const isMerged = merge?.entries.get(name) === entry;
        members.push(this.expand(entry.value, occurrence, name, lends || isMerged));
        return { ...entry, value: members.at(-1)!.node };
      });
      if (merge && !lends)
        occurrence.merge = this.expand(merge.value, occurrence, undefined, false);
    }
    return occurrence;
  }
}

export function pathOf(occurrence: Occurrence): string[] {
  const { parent, key } = occurrence;
  if (!parent) return [];
  const name =
    key ?? (occurrence === parent.merge ? '<<' : String(parent.members.indexOf(occurrence)));
  return [...pathOf(parent), name];
}

export function addedTo({ added }: Occurrence): Member[] {
  return added ? [...added.values()].flat() : [];
}

/** The members that stand in a collection's own text, in its order. */
export function writtenIn({ members, merge }: Occurrence): Occurrence[] {
  const own = members.filter(({ isBorrowed }) => !isBorrowed);
  return merge ? [...own, merge].sort((a, b) => a.node.extent.from - b.node.extent.from) : own;
}

/** The mappings that the value of a `<<` names. */
export function partsOf(merge: Occurrence): Occurrence[] {
  return merge.node.kind === 'array' && !merge.node.alias ? merge.members : [merge];
}

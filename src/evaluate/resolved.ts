import type { Dictionary } from '../base/objects.js';
import { DEFAULT_ORIGIN, type Origin } from '../base/origin.js';
import type { Binding, Trigger } from '../data/binding.js';
import { type Data, lastIn } from '../data/data.js';
import type { MergedList } from '../merge/elements.js';
import type { Stack } from '../merge/options.js';
import type { Report } from '../report/report.js';
import {
  type Container,
  type Holder,
  type LeafNode,
  type ListNode,
  type Node,
  NONE,
} from '../tree/nodes.js';
import { isFlag } from '../tree/query.js';

/** How one option came out. */
export interface Outcome {
  readonly value: unknown;
  /** What every layer said, lowest first. */
  readonly stack: Stack;
  /** Those that the value was made from. */
  readonly winners: Stack;
  /** The default, as the program gave it. */
  readonly base: unknown;
  /** `derive` gave the default. */
  isDerived?: boolean;
  /** That of its parse, whose secrets it may repeat. */
  report?: Report;
}

export interface ListOutcome extends Pick<MergedList, 'kept' | 'replaced'> {
  readonly elements: readonly Resolved[];
  /** Where the highest layer that spoke of the list did so. */
  readonly data: Data | undefined;
}

export type Member = Container['children'][number];

/** A record with its values: the app, one use of a command, or one element of a section list. */
export class Resolved {
  values: Dictionary = {};
  /** By each option's slot. */
  readonly outcomes: Outcome[];
  /** By each section list's slot. */
  lists: readonly ListOutcome[] = NONE;
  /** The commands that were used, silent ones too. */
  uses: readonly Resolved[] = NONE;
  /** What made this command used. */
  triggers: readonly Trigger[] = NONE;
  /** Its place in its section list, or its name in its section map. */
  index: number | string | undefined;
  /** It is a record of its list's or map's default. */
  isPreset = false;
  /** Its defaults beyond the declared ones come from `derive`. */
  isDerived = false;
  /** Its command's `derive` could not be called, as it needs a value that has a problem. */
  isUnderived = false;
  /** Optional sections that are not there, variants that were not chosen, and all inside them. */
  absent: Set<Node> | undefined;
  /** For each optional or variant section, the members that it has here. */
  chosen: Map<Container, readonly Member[]> | undefined;
  /** Whether a group or command of this level is switched on. */
  isOn: (node: Node) => boolean = alwaysOn;

  /** `path` is by keys, with the indexes of section lists. */
  constructor(
    readonly holder: Holder,
    readonly parent: Resolved | undefined,
    readonly path: string,
    readonly bindings: readonly Binding[],
  ) {
    this.outcomes = new Array<Outcome>(holder.leaves.length);
  }

  membersOf(container: Container): readonly Member[] {
    return this.chosen?.get(container) ?? container.children;
  }

  /** The option or list of this path that is there, where variants have one each. */
  actual(node: Node): Node {
    const { absent, holder } = this;
    const isTwin = (other: Node): boolean => other.path === node.path && !absent!.has(other);
    return (absent?.has(node) && [...holder.leaves, ...holder.lists].find(isTwin)) || node;
  }

  setList({ slot }: ListNode, outcome: ListOutcome): void {
    this.lists = Object.assign([...this.lists], { [slot]: outcome });
  }

  /** Where the highest layer that does so opens this record, or one of its sections. */
  headerOf(container: Container): Data | undefined {
    const headers = this.bindings.map(({ headers, tables }) =>
      container.kind === 'section'
        ? headers?.get(container)
        : container === this.holder && this.parent && tables[0],
    );
    return headers.findLast(Boolean) || undefined;
  }

  /** A node's path within this use or element. */
  pathOf(node: Node): string {
    const { holder, path } = this;
    return path === holder.path ? node.path : path + node.path.slice(holder.path.length);
  }
}

const alwaysOn = (): boolean => true;

/** What stands for a value: the winning layer's last key, or the one that `repeat` kept. */
export function winningData(leaf: LeafNode, { winners }: Outcome): Data | undefined {
  const isFirst =
    leaf.settings.repeat === 'first' ||
    (leaf.type.shape !== 'scalar' && leaf.settings.repeat !== 'last');
  const data = winners.at(-1)?.at(isFirst ? 0 : -1)?.data;
  return data && !isFirst ? lastIn(data) : data;
}

export function originOf(leaf: LeafNode, outcome: Outcome): Origin | undefined {
  const origin = winningData(leaf, outcome)?.item.origin;
  return origin ?? (outcome.value === undefined ? undefined : DEFAULT_ORIGIN);
}

/** Null, and a flag that resolves to false, are set and yet not in use. */
export function isInUse(leaf: LeafNode, { value, winners }: Outcome): boolean {
  return (
    winners.length > 0 &&
    !(value === null && leaf.type.shape === 'scalar' && leaf.type.nullable) &&
    !(isFlag(leaf) && (value === false || (value === 0 && leaf.role === 'count')))
  );
}

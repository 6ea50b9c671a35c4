import type { Dictionary } from '../base/objects.js';
import { DEFAULT_ORIGIN, type Origin } from '../base/origin.js';
import type { Binding, Trigger } from '../data/binding.js';
import { type Data, lastIn } from '../data/data.js';
import type { MergedList } from '../merge/elements.js';
import type { Stack } from '../merge/options.js';
import { type Holder, type LeafNode, type Node, NONE } from '../tree/nodes.js';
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
}

export interface ListOutcome extends Pick<MergedList, 'kept' | 'replaced'> {
  readonly elements: readonly Resolved[];
  /** Where the highest layer that spoke of the list did so. */
  readonly data: Data | undefined;
}

/** A record with its values: the app, one use of a command, or one element of a section list. */
export class Resolved {
  values: Dictionary = {};
  /** By each option's slot. */
  readonly outcomes: Outcome[] = [];
  /** By each section list's slot. */
  lists: readonly ListOutcome[] = NONE;
  /** The commands that were used, silent ones too. */
  uses: readonly Resolved[] = NONE;
  /** What made this command used. */
  triggers: readonly Trigger[] = NONE;
  /** Its place in its section list. */
  index: number | undefined;
  /** It is an element of its list's default. */
  isPreset = false;
  /** Whether a group or command of this level is switched on. */
  isOn: (node: Node) => boolean = alwaysOn;

  /** `path` is by keys, with the indexes of section lists. */
  constructor(
    readonly holder: Holder,
    readonly parent: Resolved | undefined,
    readonly path: string,
    readonly bindings: readonly Binding[],
  ) {}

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

/** A flag that resolves to false is set, and yet not in use. */
export function isInUse(leaf: LeafNode, { value, winners }: Outcome): boolean {
  return (
    winners.length > 0 &&
    !(isFlag(leaf) && (value === false || (value === 0 && leaf.role === 'count')))
  );
}

import type { Origin } from '../base/item.js';
import type { Dictionary } from '../base/objects.js';
import type { Claim } from '../convert/convert.js';
import type { NamedItem } from '../tree/items.js';
import { type CommandNode, type Holder, type LeafNode, type Node, NONE } from '../tree/nodes.js';
import { isFlag } from '../tree/query.js';
import type { Scope, Trigger } from './scope.js';

export const DEFAULT_ORIGIN: Origin = Object.freeze({ source: 'default', name: 'default' });

/** How one option came out. */
export interface Outcome {
  readonly value: unknown;
  /** What every layer said, lowest first. */
  readonly claims: readonly Claim[];
  /** Those that the value was made from. */
  readonly winners: readonly Claim[];
  /** The default, as the program gave it. */
  readonly base: unknown;
}

export interface ListOutcome {
  readonly elements: readonly Resolved[];
  /** The item of the highest layer that spoke of the list. */
  readonly item: NamedItem | undefined;
}

/** The app, one use of a command, or one element of a section list, with its values. */
export class Resolved {
  readonly holder: Holder;
  readonly parent: Resolved | undefined;
  /** By keys, with the indexes of section lists. */
  readonly path: string;
  readonly scopes: readonly Scope[];
  values: Dictionary = {};
  /** By each leaf's slot. */
  readonly outcomes: Outcome[] = [];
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

  constructor(
    holder: Holder,
    parent: Resolved | undefined,
    path: string,
    scopes: readonly Scope[],
  ) {
    this.holder = holder;
    this.parent = parent;
    this.path = path;
    this.scopes = scopes;
  }

  /** A node's path within this use or element. */
  pathOf(node: Node): string {
    const { holder, path } = this;
    return path === holder.path ? node.path : path + node.path.slice(holder.path.length);
  }

  /** The scopes that count in every use of one of its commands. */
  sharedScopes(command: CommandNode): Scope[] {
    return this.scopes.flatMap(({ shared }) => shared?.get(command) ?? []);
  }
}

const alwaysOn = (): boolean => true;

/** The item that stands for a value: the winning layer's last, or the one that `repeat` kept. */
export function winningItem(leaf: LeafNode, { winners }: Outcome): NamedItem | undefined {
  const mentions = winners.at(-1)?.mentions;
  const isFirst =
    leaf.settings.repeat === 'first' ||
    (leaf.type.shape !== 'scalar' && leaf.settings.repeat !== 'last');
  return mentions?.at(isFirst ? 0 : -1)?.item;
}

export function originOf(leaf: LeafNode, outcome: Outcome): Origin | undefined {
  return (
    winningItem(leaf, outcome)?.origin ?? (outcome.value === undefined ? undefined : DEFAULT_ORIGIN)
  );
}

/** Whether the value is to be kept from view. */
export function isSecret(leaf: LeafNode, { claims }: Outcome): boolean {
  return leaf.secret || claims.some(({ mentions }) => mentions[0]!.item.sensitive);
}

/** A flag that resolves to false is set, and yet not in use. */
export function isInUse(
  leaf: LeafNode,
  { value, winners }: Pick<Outcome, 'value' | 'winners'>,
): boolean {
  return (
    winners.length > 0 &&
    !(isFlag(leaf) && (value === false || (value === 0 && leaf.role === 'count')))
  );
}

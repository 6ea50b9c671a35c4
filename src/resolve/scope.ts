import type { Claim } from '../convert/convert.js';
import type { Layer } from '../base/source.js';
import type { NamedItem } from '../tree/items.js';
import { type CommandNode, NONE } from '../tree/nodes.js';

/** An item, with the layer that it is in. */
export interface Stated {
  readonly item: NamedItem;
  readonly layer: Layer;
  /** The layer's place among the layers, lowest first. */
  readonly rank: number;
}

/** What one layer says of a section list. */
export interface ListClaim extends Stated {
  /** The whole list, if the layer gives one. */
  elements: Scope[] | undefined;
  /** Changes to single elements, by index. */
  readonly patches: Map<number, Scope>;
}

/** One use of a command. */
export interface Trigger extends Stated {
  readonly command: CommandNode;
  /** What belongs to this use alone, if the command is repeatable. */
  readonly own: Scope | undefined;
}

/** What the layers say within the app, a command, or one element of a section list. */
export class Scope {
  /** By each leaf's slot, lowest layer first. */
  readonly claims: (Claim[] | undefined)[] = [];
  lists: (ListClaim[] | undefined)[] | undefined;
  triggers: Trigger[] | undefined;
  /** For each command, what counts in every use of it. */
  shared: Map<CommandNode, Scope> | undefined;
  /** The item that began it. */
  readonly start: NamedItem | undefined;
  /** A key inside it came before its header, which may yet follow. */
  implied = false;

  constructor(start?: NamedItem) {
    this.start = start;
  }

  sharedBy(command: CommandNode): Scope {
    let scope = (this.shared ??= new Map()).get(command);
    if (!scope) this.shared.set(command, (scope = new Scope()));
    return scope;
  }
}

/** What several scopes say of one thing, lowest layer first; within a layer, a later scope wins. */
export function across<T extends { readonly rank: number }>(
  scopes: readonly Scope[],
  pick: (scope: Scope) => readonly T[] | undefined,
): readonly T[] {
  if (scopes.length === 1) return pick(scopes[0]!) ?? NONE;
  return scopes.flatMap((scope) => pick(scope) ?? []).sort((a, b) => a.rank - b.rank);
}

import { pushAll } from '../../base/objects.js';
import { CLOSE, type Input, OPEN } from '../../base/item.js';
import type { BuiltinFlags } from '../../definition/app.js';
import type { CommandNode, LeafNode } from '../../tree/nodes.js';
import { displayName } from '../../tree/query.js';
import type { ArgvItem } from './frame.js';
import type { FoundOption } from './lookup.js';

/** A built-in flag that asks for text instead of settings. */
export interface Request {
  command: CommandNode;
  readonly value: string | undefined;
}

/** What the command line says. */
export class ArgvOutput {
  readonly items: ArgvItem[] = [];
  /** The uses of `--config`. */
  readonly configItems: ArgvItem[] = [];
  readonly requests = new Map<keyof BuiltinFlags, Request>();
  /** The paths of the options, one a use. */
  order: string[] = [];
  /** Captured extras, each with the index of its argument. */
  readonly remaining: { at: number; text: string }[] = [];

  /** `inputs` is absent for a name that stands alone. */
  option(
    found: FoundOption,
    label: string,
    inputs: readonly Input[] | undefined,
    from: number,
    to: number,
  ): ArgvItem {
    const { leaf } = found.name;
    const item: ArgvItem = {
      parents: found.parents ?? leaf.parent.parents,
      name: leaf.name,
      inputs: inputs ?? ['true'],
      origin: { source: 'argv', name: label },
      bare: !inputs,
      label,
      flag: (found.name.standsFor ?? found.name).flag,
      former: found.name.former?.path,
      firstArgument: from,
      endArgument: to,
      refused: false,
      uses: 1,
    };
    (leaf.builtin ? this.configItems : this.items).push(item);
    if (!leaf.builtin) this.order.push(found.path ?? leaf.path);
    return item;
  }

  /** Adds a further use to an item, which spares a long command line an item for each. */
  extend(item: ArgvItem, { path }: LeafNode, texts: readonly string[] | undefined): void {
    const inputs = item.inputs as string[];
    if (texts) for (const text of texts) inputs.push(text);
    else inputs.push('true');
    item.uses!++;
    this.order.push(path);
  }

  /** Notes `count` uses of a positional. */
  used({ path }: LeafNode, count: number): void {
    const uses = new Array<string>(count).fill(path);
    if (this.order.length === 0) this.order = uses;
    else if (count > this.order.length) this.order = this.order.concat(uses);
    else pushAll(this.order, uses);
  }

  /** Starts the one item that holds all of a positional's words. */
  positional(leaf: LeafNode, from: number, inputs: string[]): string[] {
    const label = displayName(leaf);
    const origin = { source: 'argv', name: label };
    this.items.push({
      parents: leaf.parent.parents,
      name: leaf.name,
      inputs,
      origin,
      label,
      firstArgument: from,
    });
    return inputs;
  }

  marker(
    { parents, name: label }: CommandNode,
    name: typeof OPEN | typeof CLOSE,
    from: number,
  ): ArgvItem {
    const item: ArgvItem = {
      parents,
      name,
      inputs: [],
      origin: { source: 'argv', name: label },
      label,
      firstArgument: from,
    };
    this.items.push(item);
    return item;
  }
}

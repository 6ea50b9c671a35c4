import type { ConfigItem } from '../../base/item.js';
import type { CommandNode, GroupNode, LeafNode } from '../../tree/nodes.js';
import { takesSeveral } from '../../tree/query.js';
import { widthOfType } from '../../values/type.js';

/** An item that further arguments may add to. */
export type ArgvItem = { -readonly [K in keyof ConfigItem]: ConfigItem[K] };

/** The state of one use of a command while its arguments are read. */
export class Frame {
  readonly command: CommandNode;
  readonly parent: Frame | undefined;
  /** The latest use of each of its commands. */
  readonly used = new Map<CommandNode, Frame>();
  /** How many texts each positional has. */
  readonly filled = new Map<LeafNode, number>();
  /** The item that gathers each positional's words. */
  readonly words = new Map<LeafNode, string[]>();
  /** The latest item of each option whose uses can share one. */
  readonly latest = new Map<LeafNode, ArgvItem>();
  readonly startedGroups = new Set<GroupNode>();
  commandCount = 0;
  opening: ArgvItem | undefined;

  constructor(command: CommandNode, parent?: Frame) {
    this.command = command;
    this.parent = parent;
  }

  /** Where to try what this command does not know. */
  get fallback(): Frame | undefined {
    return this.command.grammar.fallthrough ? this.parent : undefined;
  }

  /** Where to look for commands after this one's own. */
  get outer(): Frame | undefined {
    return this.command.settings.commandFallthrough === false ? undefined : this.parent;
  }

  /** Whether a new use of `command` may start here. */
  admits(command: CommandNode): boolean {
    if (this.used.has(command) && !command.settings.repeatable) return false;
    return !!command.settings.silent || this.commandCount < this.command.requireCommands.max;
  }

  hasRoom(positional: LeafNode): boolean {
    return (this.filled.get(positional) ?? 0) < capacityOf(positional);
  }

  /** How many more words a positional must have. */
  missing(positional: LeafNode): number {
    if (!positional.settings.required) return 0;
    const elements = takesSeveral(positional) ? Math.max(1, positional.expected.min) : 1;
    return Math.max(
      0,
      elements * widthOfType(positional.type) - (this.filled.get(positional) ?? 0),
    );
  }
}

/** The most texts that one use of an option, or a positional, takes. */
export function capacityOf(leaf: LeafNode): number {
  const width = widthOfType(leaf.type);
  if (!takesSeveral(leaf)) return width;
  if (leaf.settings.greedy !== false) return Infinity;
  const { min, max } = leaf.expected;
  return width * Math.max(1, max === Infinity ? min : max);
}

import { append } from '../base/objects.js';
import type { Binding, Trigger } from '../data/binding.js';
import { type CommandNode, NONE } from '../tree/nodes.js';

/** The app or one use of a command, with what all layers say of it. */
export interface Use {
  readonly command: CommandNode;
  /** Lowest first. */
  readonly bindings: readonly Binding[];
  /** What made it used. */
  readonly triggers: readonly Trigger[];
  /** The uses of its own commands, in order. */
  readonly uses: readonly Use[];
}

/** What counts in every use of one of a level's commands. */
export function sharedBy(bindings: readonly Binding[], command: CommandNode): Binding[] {
  return bindings.flatMap(({ shared }) => shared?.get(command) ?? []);
}

function usesIn(bindings: readonly Binding[]): Use[] {
  const byUse = new Map<object, Trigger[]>();
  for (const isFirst of [true, false]) {
    for (const { layer, triggers = NONE } of bindings) {
      if (layer.conventions.usesCommands !== isFirst) continue;
      for (const trigger of triggers) append(byUse, trigger.own ?? trigger.command, trigger);
    }
  }
  return Array.from(byUse.values(), (triggers) => {
    const { command, own } = triggers[0]!;
    const shared = sharedBy(bindings, command);
    // Within a layer, what belongs to one use beats what all share.
    const all = own ? [...shared, own].sort((a, b) => a.rank - b.rank) : shared;
    return mergeUse(command, all, triggers);
  });
}

export function mergeUse(
  command: CommandNode,
  bindings: readonly Binding[],
  triggers: readonly Trigger[] = NONE,
): Use {
  const uses = command.commands.length > 0 ? usesIn(bindings) : NONE;
  return { command, bindings, triggers, uses };
}

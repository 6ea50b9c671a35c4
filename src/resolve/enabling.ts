import type { CommandNode, GroupNode, Node } from '../tree/nodes.js';
import { enclosing, membersOf } from '../tree/query.js';
import { isReachable } from '../tree/switches.js';

/** Which members of a command are on, once the groups in use have had their say. */
export class Enabling {
  private readonly switchedBy = new Map<Node, { on: boolean; group: GroupNode }>();

  /** `isGiven` tells whether an option, section list or command is in use. */
  constructor(
    command: CommandNode,
    private readonly initially: (node: Node) => boolean,
    private readonly isGiven: (node: Node) => boolean,
  ) {
    const switching = command.groups.filter(
      ({ enables, disables }) => enables.length + disables.length > 0,
    );
    // An enabled group's members may enable more.
    for (let size = -1; size < this.switchedBy.size;) {
      size = this.switchedBy.size;
      for (const group of switching)
        if (this.isActive(group)) this.turn(group, group.enables, true);
    }
    for (const group of switching.filter((group) => this.isActive(group)))
      this.turn(group, group.disables, false);
  }

  readonly isOn = (node: Node): boolean => isReachable(node, this.isSwitchedOn);

  isActive(node: Node): boolean {
    if (!this.isOn(node)) return false;
    return node.kind === 'group' || node.kind === 'section'
      ? membersOf(node).some((member) => this.isActive(member))
      : this.isGiven(node);
  }

  /** Why a node is off, and how to switch it on. */
  reason(node: Node): string {
    const off = [node, ...enclosing(node)].find((part) => !this.isSwitchedOn(part)) ?? node;
    const named = (group: GroupNode): string => `the ${group.key} group`;
    const subject = off.kind === 'group' ? named(off) : 'it';
    const disabler = this.switchedBy.get(off)?.group;
    if (disabler) return `${subject} is disabled while ${named(disabler)} is in use`;
    const enabler = (off.owner as CommandNode).groups.find(({ enables }) => enables.includes(off));
    return `${subject} is disabled${enabler ? ` unless ${named(enabler)} is in use` : ''}`;
  }

  private readonly isSwitchedOn = (node: Node): boolean =>
    this.switchedBy.get(node)?.on ?? this.initially(node);

  private turn(group: GroupNode, nodes: readonly Node[], on: boolean): void {
    for (const node of nodes) this.switchedBy.set(node, { on, group });
  }
}

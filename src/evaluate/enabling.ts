'use late';

import type { Surroundings } from '../host/paths.js';
import { layersOf } from '../merge/elements.js';
import { stackOf } from '../merge/options.js';
import type { Use } from '../merge/uses.js';
import { Report } from '../report/report.js';
import type { CommandNode, GroupNode, Node } from '../tree/nodes.js';
import { enclosing, isFlag, membersOf } from '../tree/query.js';
import { isReachable } from '../tree/switches.js';
import { evaluateOption } from './option.js';
import { Reading } from './reading.js';
import { isInUse } from './resolved.js';

/** Which members of a command are on, once the groups in use have had their say. */
export class Enabling {
  private readonly switchedBy = new Map<Node, { on: boolean; group: GroupNode }>();

  constructor(
    private readonly use: Use,
    private readonly initially: (node: Node) => boolean,
    private readonly surroundings: Surroundings,
  ) {
    const switching = use.command.groups.filter(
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

  private isGiven(node: Node): boolean {
    const { bindings, uses } = this.use;
    if (node.kind === 'list') return layersOf(bindings, node).length > 0;
    if (node.kind !== 'leaf') return uses.some(({ command }) => command === node);
    const stack = stackOf(bindings, node);
    if (stack.length === 0 || !isFlag(node)) return stack.length > 0;
    const reading = new Reading(node, node.path, this.surroundings, new Report());
    return isInUse(node, evaluateOption(reading, stack, undefined));
  }

  private turn(group: GroupNode, nodes: readonly Node[], on: boolean): void {
    for (const node of nodes) this.switchedBy.set(node, { on, group });
  }
}

'use late';

import { describeCount, listOf } from '../base/text.js';
import { spelledFor } from '../bind/deprecation.js';
import type { Data } from '../data/data.js';
import { atKey, type Report, type Veil } from '../report/report.js';
import type { Bounds, CommandNode, GroupNode, Node } from '../tree/nodes.js';
import { displayName, groupsAround, isOffered, membersOf } from '../tree/query.js';
import type { Resolved } from './resolved.js';
import { Usage } from './usage.js';

/** What a command's own `requireOptions` counts: everything that is in no group. */
function looseMembers(command: CommandNode): Node[] {
  const commands = command.commands.filter(({ settings }) => !settings.silent);
  return [...command.leaves, ...command.lists, ...commands, ...command.groups].filter(
    (node) => groupsAround(node).length === 0,
  );
}

function nameWithMembers(node: Node): string {
  const members = node.kind === 'group' ? membersOf(node).filter(isOffered) : [];
  return members.length === 0
    ? displayName(node)
    : `${displayName(node)} (${members.map(displayName).join(', ')})`;
}

/** The constraints that tie options to each other: groups, `needs` and `excludes`. */
export class Relations {
  readonly usage = new Usage();
  /** `excludes` holds both ways, and is told once. */
  private readonly conflicts = new Map<Data, Set<Data>>();

  constructor(private readonly report: Report) {}

  groups(resolved: Resolved, command: CommandNode): void {
    for (const group of command.groups) {
      this.conditions(resolved, group);
      if (group.requireOptions && !this.isWaived(resolved, group))
        this.count(resolved, group, group.members, group.requireOptions);
    }
    if (command.requireOptions)
      this.count(resolved, command, looseMembers(command), command.requireOptions);
  }

  binds(resolved: Resolved, node: Node): boolean {
    return (
      resolved.isOn(node) && !groupsAround(node).some((group) => this.isWaived(resolved, group))
    );
  }

  /** Whether a group's required members, and its own `requireOptions`, do not bind. */
  private isWaived(resolved: Resolved, group: GroupNode): boolean {
    const inUse = (node: Node): boolean => !!this.usage.witness(resolved, node);
    if (!resolved.isOn(group)) return true;
    if (inUse(group)) return false;
    if (!group.needs.every(inUse) || group.excludes.some(inUse)) return true;
    const isMet = (bounds: Bounds | undefined, members: () => readonly Node[]): boolean =>
      bounds !== undefined &&
      (bounds.min > 0 || bounds.max < Infinity) &&
      members().filter(inUse).length >= bounds.min;
    if (group.memberOf.length === 0)
      return isMet(group.parent.requireOptions, () => looseMembers(group.parent));
    return group.memberOf.some(
      (outer) => isMet(outer.requireOptions, () => outer.members) || this.isWaived(resolved, outer),
    );
  }

  private count(
    resolved: Resolved,
    node: GroupNode | CommandNode,
    members: readonly Node[],
    { min, max }: Bounds,
  ): void {
    const used = members
      .filter((member) => !resolved.absent?.has(member))
      .flatMap((member) => this.usage.witness(resolved, member) ?? []);
    if (used.length >= min && used.length <= max) return;
    const amount = describeCount(min, max, 'option').replace(/ options?$/, '');
    const choices = members
      .filter((member) => resolved.isOn(member) && isOffered(member))
      .map(nameWithMembers);
    const message = (veil: Veil): string => {
      const places = used.map((data) => veil.place(data));
      return `set ${amount} of ${listOf(choices)}${used[0] ? `; got ${listOf(places, 'and')}` : ''}`;
    };
    const isExcess = used.length > max;
    this.report.fail({ code: 'required', message, path: node.path || undefined, isExcess });
  }

  conditions(resolved: Resolved, node: Node): void {
    if (node.needs.length + node.excludes.length === 0) return;
    const data = this.usage.witness(resolved, node);
    if (!data) return;
    const fail = (code: 'needs' | 'excludes', rest: (veil: Veil) => string): void =>
      this.report.fail(
        atKey(data, code, (veil) => `${veil.name(data)} ${rest(veil)}`, resolved.pathOf(node)),
      );
    for (const needed of node.needs) {
      if (!this.usage.witness(resolved, needed))
        fail(
          'needs',
          () =>
            `needs ${needed.kind === 'leaf' && needed.owner.kind === 'list' ? spelledFor(data, needed) : nameWithMembers(needed)}: set that too`,
        );
    }
    for (const excluded of node.excludes) {
      const other = this.usage.witness(resolved, excluded);
      if (!other || this.conflicts.get(other)?.has(data)) continue;
      this.conflicts.set(data, (this.conflicts.get(data) ?? new Set<Data>()).add(other));
      fail('excludes', (veil) => `cannot be used with ${veil.place(other)}: keep one`);
    }
  }
}

import type { Issue } from '../base/errors.js';
import type { Report } from '../base/report.js';
import { describeCount, listOf } from '../base/text.js';
import { placeOf, subjectOf } from '../convert/complaints.js';
import type { NamedItem } from '../tree/items.js';
import type {
  Bounds,
  CommandNode,
  GroupNode,
  LeafNode,
  ListNode,
  Node,
  Tree,
} from '../tree/nodes.js';
import { displayName, groupsAround, isOffered, membersOf } from '../tree/query.js';
import { describeMissing } from './required.js';
import type { Resolved } from './resolved.js';
import { atKey } from './strays.js';
import { Usage } from './usage.js';

/** What a command's own `requireOptions` counts: everything that is in no group. */
function looseMembers(command: CommandNode): Node[] {
  const commands = command.commands.filter(({ settings }) => !settings.silent);
  return [...command.leaves, ...command.lists, ...commands, ...command.groups].filter(
    (node) => groupsAround(node).length === 0,
  );
}

function hasRules({ groups, commands, requireOptions, requireCommands }: CommandNode): boolean {
  return groups.length + commands.length + requireCommands.min > 0 || !!requireOptions;
}

function nameWithMembers(node: Node): string {
  const members = node.kind === 'group' ? membersOf(node).filter(isOffered) : [];
  return members.length === 0
    ? displayName(node)
    : `${displayName(node)} (${members.map(displayName).join(', ')})`;
}

/** Checks `required`, `needs`, `excludes` and groups, over all layers together. */
export class Constraints {
  private readonly usage = new Usage();
  /** `excludes` holds both ways, and is told once. */
  private readonly conflicts = new Map<NamedItem, Set<NamedItem>>();

  /** `file` is the config file that messages suggest. */
  constructor(
    private readonly tree: Tree,
    private readonly file: string | undefined,
    private readonly report: Report,
  ) {}

  check(resolved: Resolved): void {
    const { holder } = resolved;
    for (const leaf of holder.leaves) {
      const { winners, base } = resolved.outcomes[leaf.slot]!;
      const isPreset = resolved.isPreset && base !== undefined;
      if (leaf.settings.required && winners.length === 0 && !isPreset) this.missing(resolved, leaf);
      if (leaf.needs.length + leaf.excludes.length > 0) this.conditions(resolved, leaf);
    }
    for (const list of holder.lists) {
      const { elements, item } = resolved.lists[list.slot]!;
      if (list.settings.required && !item) this.missing(resolved, list);
      this.conditions(resolved, list);
      for (const element of elements) this.check(element);
    }
    if (holder.kind === 'command' && hasRules(holder)) this.command(resolved, holder);
    for (const use of resolved.uses) this.check(use);
  }

  private command(resolved: Resolved, command: CommandNode): void {
    for (const group of command.groups) {
      this.conditions(resolved, group);
      if (group.requireOptions && !this.isWaived(resolved, group))
        this.count(resolved, group, group.members, group.requireOptions);
    }
    if (command.requireOptions)
      this.count(resolved, command, looseMembers(command), command.requireOptions);
    for (const child of command.commands) {
      this.conditions(resolved, child);
      if (
        child.settings.required &&
        !this.usage.witness(resolved, child) &&
        this.binds(resolved, child)
      ) {
        this.report.fail({
          code: 'required',
          message: `the command ${child.name} is required`,
          path: child.path,
        });
      }
    }
    const { min, max } = command.requireCommands;
    const counted = resolved.uses.filter(
      ({ holder }) => !(holder as CommandNode).settings.silent,
    ).length;
    if (counted >= min && counted <= max) return;
    const names = listOf(command.commands.filter(isOffered).map(({ name }) => name));
    const subject = command.parent ? command.name : this.tree.name;
    const message =
      counted === 0 && min === 1
        ? `${subject} needs a command: use ${names}`
        : `${subject} takes ${describeCount(min, max, 'command')}, not ${counted}: use ${names}`;
    this.report.fail({
      code: 'required',
      message,
      ...(command.parent && { path: command.path }),
      isExcess: counted > max,
    });
  }

  private binds(resolved: Resolved, node: Node): boolean {
    return (
      resolved.isOn(node) && !groupsAround(node).some((group) => this.isWaived(resolved, group))
    );
  }

  private missing(resolved: Resolved, node: LeafNode | ListNode): void {
    if ((node.kind === 'leaf' && node.settings.retired) || !this.binds(resolved, node)) return;
    const start = resolved.scopes.findLast(
      (scope) => scope.start?.origin.line !== undefined,
    )?.start;
    const message = describeMissing(this.tree, resolved, node, start?.origin.name ?? this.file);
    const path = resolved.pathOf(node);
    this.report.fail(
      start ? atKey(start, 'required', message, path) : { code: 'required', message, path },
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
    const items = members.flatMap((member) => this.usage.witness(resolved, member) ?? []);
    if (items.length >= min && items.length <= max) return;
    const amount = describeCount(min, max, 'option').replace(/ options?$/, '');
    const choices = members
      .filter((member) => resolved.isOn(member) && isOffered(member))
      .map(nameWithMembers);
    const given = items.length === 0 ? '' : `; got ${listOf(items.map(placeOf), 'and')}`;
    const issue: Issue = {
      code: 'required',
      message: `set ${amount} of ${listOf(choices)}${given}`,
    };
    const isExcess = items.length > max;
    this.report.fail({ ...issue, ...(node.path !== '' && { path: node.path }), isExcess });
  }

  private conditions(resolved: Resolved, node: Node): void {
    if (node.needs.length + node.excludes.length === 0) return;
    const item = this.usage.witness(resolved, node);
    if (!item) return;
    const path = resolved.pathOf(node);
    for (const needed of node.needs) {
      if (this.usage.witness(resolved, needed)) continue;
      this.report.fail(
        atKey(
          item,
          'needs',
          `${subjectOf(item)} needs ${nameWithMembers(needed)}: set that too`,
          path,
        ),
      );
    }
    for (const excluded of node.excludes) {
      const other = this.usage.witness(resolved, excluded);
      if (!other || this.conflicts.get(other)?.has(item)) continue;
      this.conflicts.set(item, (this.conflicts.get(item) ?? new Set<NamedItem>()).add(other));
      this.report.fail(
        atKey(
          item,
          'excludes',
          `${subjectOf(item)} cannot be used with ${placeOf(other)}: keep one`,
          path,
        ),
      );
    }
  }
}

import { describeCount, listOf } from '../base/text.js';
import type { Data } from '../data/data.js';
import { atKey, type Report, type Veil } from '../report/report.js';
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
  private readonly conflicts = new Map<Data, Set<Data>>();

  /** `file` is the config file that messages suggest. */
  constructor(
    private readonly tree: Tree,
    private readonly file: string | undefined,
    private readonly report: Report,
  ) {}

  check(resolved: Resolved): void {
    const { holder } = resolved;
    for (const leaf of holder.leaves) {
      if (resolved.absent?.has(leaf)) continue;
      const { winners, base } = resolved.outcomes[leaf.slot]!;
      const isPreset = resolved.isPreset && base !== undefined;
      if (leaf.settings.required && winners.length === 0 && !isPreset) this.missing(resolved, leaf);
      if (leaf.needs.length + leaf.excludes.length > 0) this.conditions(resolved, leaf);
    }
    for (const list of holder.lists) {
      if (resolved.absent?.has(list)) continue;
      const { elements, data } = resolved.lists[list.slot]!;
      if (list.settings.required && (!data || (list.isKeyed && elements.length === 0)))
        this.missing(resolved, list);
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
    // An element, or one of several uses, is told from the others by where it starts.
    const isOneOfMany = resolved.index !== undefined;
    const own = isOneOfMany ? resolved.bindings : resolved.triggers.flatMap(({ own }) => own ?? []);
    const header =
      node.parent.kind === 'section' && node.parent.isOptional
        ? resolved.headerOf(node.parent)
        : undefined;
    const start = header?.item.origin.line
      ? header
      : own.findLast(({ tables }) => tables[0]!.item.origin.line)?.tables[0];
    const file = start?.item.origin.name ?? this.file;
    const message = describeMissing(this.tree, resolved, node, file);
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

  private conditions(resolved: Resolved, node: Node): void {
    if (node.needs.length + node.excludes.length === 0) return;
    const data = this.usage.witness(resolved, node);
    if (!data) return;
    const fail = (code: 'needs' | 'excludes', rest: (veil: Veil) => string): void =>
      this.report.fail(
        atKey(data, code, (veil) => `${veil.name(data)} ${rest(veil)}`, resolved.pathOf(node)),
      );
    for (const needed of node.needs) {
      if (!this.usage.witness(resolved, needed))
        fail('needs', () => `needs ${nameWithMembers(needed)}: set that too`);
    }
    for (const excluded of node.excludes) {
      const other = this.usage.witness(resolved, excluded);
      if (!other || this.conflicts.get(other)?.has(data)) continue;
      this.conflicts.set(data, (this.conflicts.get(data) ?? new Set<Data>()).add(other));
      fail('excludes', (veil) => `cannot be used with ${veil.place(other)}: keep one`);
    }
  }
}

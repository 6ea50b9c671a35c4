import { describeCount, listOf } from '../base/text.js';
import { atKey, type Report } from '../report/report.js';
import type { CommandNode, LeafNode, ListNode, Node, SectionNode, Tree } from '../tree/nodes.js';
import { isOffered } from '../tree/query.js';
import { Relations } from './relations.js';
import { describeMissing } from './required.js';
import type { Resolved } from './resolved.js';

function hasRules({ groups, commands, requireOptions, requireCommands }: CommandNode): boolean {
  return groups.length + commands.length + requireCommands.min > 0 || !!requireOptions;
}

/** Checks `required`, `needs`, `excludes` and groups, over all layers together. */
export class Constraints {
  private made: Relations | undefined;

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
      const { winners, base, isDerived } = resolved.outcomes[leaf.slot]!;
      // A variant's tag is required only for want of a default.
      const isTag =
        isDerived && (leaf.parent as SectionNode).variants && leaf === leaf.parent.children[0];
      const isPreset = isTag || (resolved.isPreset && base !== undefined);
      if (leaf.settings.required && winners.length === 0 && !isPreset) this.missing(resolved, leaf);
      this.conditions(resolved, leaf);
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
    if (command.groups.length > 0 || command.requireOptions)
      this.relations.groups(resolved, command);
    for (const child of command.commands) {
      this.conditions(resolved, child);
      if (
        child.settings.required &&
        !this.relations.usage.witness(resolved, child) &&
        this.relations.binds(resolved, child)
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

  private get relations(): Relations {
    return (this.made ??= new Relations(this.report));
  }

  private conditions(resolved: Resolved, node: Node): void {
    if (node.needs.length + node.excludes.length > 0) this.relations.conditions(resolved, node);
  }

  private missing(resolved: Resolved, node: LeafNode | ListNode): void {
    if ((node.kind === 'leaf' && node.settings.retired) || !this.relations.binds(resolved, node))
      return;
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
}

import type { Resolved } from '../evaluate/resolved.js';
import type { LeafNode, ListNode, Node, Tree } from '../tree/nodes.js';
import { commandsBelow, enclosing, isFlag } from '../tree/query.js';

/** Tells which defaults would mean something else once a file sets them. Those are written as comments. */
export class Risks {
  /** What groups need: setting it may make their required members bind. */
  private readonly needed: ReadonlySet<Node>;

  constructor({ root }: Tree) {
    const groups = [root, ...commandsBelow(root)].flatMap((command) => command.groups);
    this.needed = new Set(groups.flatMap(({ needs }) => needs));
  }

  ofOption(resolved: Resolved, leaf: LeafNode): boolean {
    const { value, isDerived } = resolved.outcomes[leaf.slot]!;
    const { required, deprecated } = leaf.settings;
    const isIdle = isFlag(leaf) && (value === false || (value === 0 && leaf.role === 'count'));
    const mayBeDisabled = enclosing(leaf).some(
      (part) =>
        part.kind === 'group' &&
        (part.settings.enabled === false ||
          part.parent.groups.some(({ disables }) => disables.includes(part))),
    );
    return (
      !!(required || deprecated || isDerived) ||
      // It would stay when a higher layer chose a variant that shares the key.
      (!!resolved.absent && [...resolved.absent].some(({ path }) => path === leaf.path)) ||
      resolved.isUnderived ||
      !resolved.isOn(leaf) ||
      mayBeDisabled ||
      (!isIdle && this.isConstrained(leaf))
    );
  }

  ofList(resolved: Resolved, list: ListNode): boolean {
    const isDerived = resolved.lists[list.slot]!.elements.some((element) => element.isDerived);
    return isDerived || resolved.isUnderived || !resolved.isOn(list) || this.isConstrained(list);
  }

  private isConstrained(node: Node): boolean {
    const constrains = (part: Node): boolean =>
      part.needs.length + part.excludes.length > 0 ||
      this.needed.has(part) ||
      (part.kind === 'group' &&
        (!!part.requireOptions ||
          part.enables.length + part.disables.length > 0 ||
          part.settings.enabled === false));
    return (
      (node.owner?.kind === 'command' && !!node.owner.requireOptions) ||
      [node, ...enclosing(node)].some(constrains)
    );
  }
}

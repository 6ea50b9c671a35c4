import type { NamedItem } from '../tree/items.js';
import type { CommandNode, Holder, Node } from '../tree/nodes.js';
import { membersOf } from '../tree/query.js';
import { isInUse, type Resolved, winningItem } from './resolved.js';

function contains(outer: Holder, inner: Holder | undefined): boolean {
  return inner !== undefined && (inner === outer || contains(outer, inner.owner));
}

/** Tells whether options, commands and groups are in use, and by which item. */
export class Usage {
  /** Answers that took a search through a command's uses. */
  private readonly searched = new Map<Resolved, Map<Node, NamedItem | undefined>>();

  /** The item that puts `node` in use, as seen from one use or element. */
  witness(from: Resolved, node: Node): NamedItem | undefined {
    if (!contains(from.holder, node.owner)) return from.parent && this.witness(from.parent, node);
    if (node.kind === 'command' || node.owner !== from.holder) return this.search(from, node);
    if (!from.isOn(node)) return undefined;
    if (node.kind === 'list')
      return from.lists[node.slot]!.elements.length > 0 ? from.lists[node.slot]!.item : undefined;
    if (node.kind === 'leaf') {
      const outcome = from.outcomes[node.slot]!;
      return isInUse(node, outcome) ? winningItem(node, outcome) : undefined;
    }
    for (const member of membersOf(node)) {
      const item = this.witness(from, member);
      if (item) return item;
    }
    return undefined;
  }

  private search(from: Resolved, node: Node): NamedItem | undefined {
    if (!this.searched.has(from)) this.searched.set(from, new Map());
    const answers = this.searched.get(from)!;
    if (answers.has(node)) return answers.get(node);
    let item: NamedItem | undefined;
    for (const use of from.uses) {
      if (use.holder === node) item = use.triggers[0]!.item;
      else if (contains(use.holder as CommandNode, node.owner)) item = this.witness(use, node);
      if (item) break;
    }
    answers.set(node, item);
    return item;
  }
}

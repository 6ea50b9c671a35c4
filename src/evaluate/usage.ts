import type { Data } from '../data/data.js';
import type { CommandNode, Holder, Node } from '../tree/nodes.js';
import { membersOf } from '../tree/query.js';
import { isInUse, type Resolved, winningData } from './resolved.js';

function contains(outer: Holder, inner: Holder | undefined): boolean {
  return inner !== undefined && (inner === outer || contains(outer, inner.owner));
}

/** Tells whether options, commands and groups are in use, and by which key. */
export class Usage {
  /** Answers that took a search through a command's uses. */
  private readonly searched = new Map<Resolved, Map<Node, Data | undefined>>();

  /** What puts `node` in use, as seen from one use or element. */
  witness(from: Resolved, given: Node): Data | undefined {
    if (!contains(from.holder, given.owner)) return from.parent && this.witness(from.parent, given);
    const node = from.actual(given);
    if (node.kind === 'command' || node.owner !== from.holder) return this.search(from, node);
    if (!from.isOn(node)) return undefined;
    if (node.kind === 'list')
      return from.lists[node.slot]!.elements.length > 0 ? from.lists[node.slot]!.data : undefined;
    if (node.kind === 'leaf') {
      const outcome = from.outcomes[node.slot]!;
      return isInUse(node, outcome) ? winningData(node, outcome) : undefined;
    }
    for (const member of membersOf(node)) {
      const data = this.witness(from, member);
      if (data) return data;
    }
    return node.kind === 'section' && node.isOptional && !from.absent?.has(node)
      ? from.headerOf(node)
      : undefined;
  }

  private search(from: Resolved, node: Node): Data | undefined {
    if (!this.searched.has(from)) this.searched.set(from, new Map());
    const answers = this.searched.get(from)!;
    if (answers.has(node)) return answers.get(node);
    let data: Data | undefined;
    for (const use of from.uses) {
      if (use.holder === node) data = use.triggers[0]!.table;
      else if (contains(use.holder as CommandNode, node.owner)) data = this.witness(use, node);
      if (data) break;
    }
    answers.set(node, data);
    return data;
  }
}

'use late';

import { fold } from '../base/text.js';
import { type Data, keysOf } from '../data/data.js';
import type { AnyProblem } from '../report/report.js';
import { picksElement } from '../tree/file-keys.js';
import type { CommandNode, LeafNode, ListNode } from '../tree/nodes.js';
import { displayName, findNearest, listsAround } from '../tree/query.js';

/** The index or name of each record that `data` is in, as far as its keys tell. */
function picksOf(data: Data, lists: readonly ListNode[]): (string | undefined)[] {
  const keys = keysOf(data);
  let at = 0;
  return lists.map((list) => {
    at = keys.findIndex((key, index) => index >= at && fold(key) === fold(list.name)) + 1;
    return at > 0 && picksElement(list, keys[at]) ? keys[at] : undefined;
  });
}

/** An option as the source of `data` would spell it, in the same record. */
export function spelledFor(data: Data, leaf: LeafNode): string {
  const { spelling } = data.layer.conventions;
  const lists = listsAround(leaf);
  const picks = picksOf(data, lists);
  if (spelling === 'variable' && leaf.variable !== undefined)
    return picks.reduce<string>(
      (name, pick = 'N') => name.replace('#', pick.toUpperCase()),
      leaf.variable,
    );
  const keys = [...leaf.parent.parents, leaf.name];
  const stems = lists.map((list, index) => {
    const pick = picks[index] === undefined ? '' : `.${picks[index]}`;
    keys[list.parents.length - 1] += pick;
    return `${list.parent.flagPrefix}${list.name}${pick}.`;
  });
  if (spelling === 'key') return keys.join('.');
  const used = leaf.names.find(({ flag, negated }) => negated && flag === data.item.flag);
  const flag = used?.flag ?? displayName(leaf);
  return stems.length > 0 ? `--${stems.join('')}${flag.replace(/^--?/, '')}` : flag;
}

function replacement(node: LeafNode | CommandNode, text: string, data: Data): string {
  const other = findNearest(node.parent, text);
  if (other?.kind === 'leaf') return `use ${spelledFor(data, other)} instead`;
  return /\s/.test(text) ? text : `use ${text} instead`;
}

export function deprecation(
  code: 'deprecated' | 'retired',
  node: LeafNode | CommandNode,
  advice: true | string,
  data: Data,
): AnyProblem {
  const state = code === 'retired' ? 'is retired and has no effect' : 'is deprecated';
  const usual = code === 'retired' ? ': remove it' : '';
  const cure = advice === true ? usual : `: ${replacement(node, advice, data)}`;
  return { code, message: (veil) => `${veil.name(data)} ${state}${cure}`, path: node.path, data };
}

'use late';

import type { Data } from '../data/data.js';
import type { AnyProblem } from '../report/report.js';
import type { CommandNode, LeafNode } from '../tree/nodes.js';
import { displayName, filePathOf, findNearest } from '../tree/query.js';

/** An option as the source of `data` would spell it. */
export function spelledFor({ layer }: Data, leaf: LeafNode): string {
  const { spelling } = layer.conventions;
  if (spelling === 'key') return filePathOf(leaf);
  return (spelling === 'variable' ? leaf.variable : undefined) ?? displayName(leaf);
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

import type { Warning } from '../base/errors.js';
import { subjectOf } from '../convert/complaints.js';
import type { NamedItem } from '../tree/items.js';
import { type CommandNode, type LeafNode } from '../tree/nodes.js';
import { displayName, filePathOf, findNearest } from '../tree/query.js';

/** A replacement that is the key of an option is named as this source would spell it. */
function replacement(node: LeafNode | CommandNode, text: string, { origin }: NamedItem): string {
  const other = findNearest(node.parent, text);
  if (other?.kind !== 'leaf') return /\s/.test(text) ? text : `use ${text} instead`;
  const isVariable = origin.source === 'env' || origin.source === 'dotenv';
  const name =
    origin.source === 'argv'
      ? displayName(other)
      : isVariable
        ? (other.variable ?? displayName(other))
        : filePathOf(other);
  return `use ${name} instead`;
}

export function lifecycleWarning(
  code: 'deprecated' | 'retired',
  node: LeafNode | CommandNode,
  advice: true | string,
  item: NamedItem,
): Warning {
  const state = code === 'retired' ? 'is retired and has no effect' : 'is deprecated';
  const cure =
    advice === true
      ? code === 'retired'
        ? ': remove it'
        : ''
      : `: ${replacement(node, advice, item)}`;
  return {
    code,
    message: `${subjectOf(item)} ${state}${cure}`,
    path: node.path,
    origin: item.origin,
  };
}

import { splitAt } from '../../base/text.js';
import type { LeafNode } from '../../tree/nodes.js';
import { takesSeveral } from '../../tree/query.js';
import { isSequence } from '../../values/type.js';

export function addPieces(leaf: LeafNode, token: string, texts: string[]): void {
  const { delimiter } = leaf.settings;
  if (delimiter === undefined || (token === '' && !takesSeveral(leaf))) texts.push(token);
  else for (const piece of splitAt(token, delimiter)) texts.push(piece);
}

/** Whether it makes no difference where one use ends and the next begins. */
export function usesCanShare({ type, role, owner, builtin, settings }: LeafNode): boolean {
  const element = isSequence(type) ? type.element : type;
  const mayBecomeExtras = owner.kind !== 'command' || owner.groups.length > 0;
  return (
    element.shape === 'scalar' &&
    !element.schema &&
    role !== 'positional' &&
    !builtin &&
    !mayBecomeExtras &&
    settings.implicit === undefined
  );
}

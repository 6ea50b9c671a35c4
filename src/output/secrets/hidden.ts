import { inputTexts } from '../../base/item.js';
import { childrenOf, type Data, statedIn } from '../../data/data.js';
import type { Outcome } from '../../evaluate/resolved.js';
import type { LeafNode, Tree } from '../../tree/nodes.js';
import { namesSecret, redact, type Suspicion } from '../../tree/secret-names.js';

function holdsSensitive(data: Data): boolean {
  return !!data.item.sensitive || !!childrenOf(data)?.some(holdsSensitive);
}

/** Whether a value is a secret, by its option or by its source. */
export function isSecret(leaf: LeafNode, { stack, holdsSecret }: Outcome): boolean {
  return (
    leaf.secret ||
    !!holdsSecret ||
    stack.some((said) => said.some(({ data }) => holdsSensitive(data)))
  );
}

/**
 * Whether a secret's key and value have run into this part of another option's value, as a lost
 * line break or header makes them.
 */
export function holdsSecret(
  tree: Tree,
  { item }: Data,
  whole: Data,
  suspicion: Suspicion,
): boolean {
  const text = inputTexts(item.inputs).join(' ');
  const isUnderItsKey = !!childrenOf(whole) && namesSecret(tree, item.name, false);
  return isUnderItsKey || redact(tree, text, suspicion) !== text;
}

/** Whether to mask a value wherever settings are shown. */
export function isHidden(tree: Tree, leaf: LeafNode, outcome: Outcome): boolean {
  const tainted = ({ data }: { data: Data }): boolean =>
    !!data.item.suspect || statedIn(data).some((part) => holdsSecret(tree, part, data, 'exact'));
  return (
    isSecret(leaf, outcome) || (tree.hasSecrets && outcome.stack.some((said) => said.some(tainted)))
  );
}

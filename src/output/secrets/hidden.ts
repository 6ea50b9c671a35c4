import { type ConfigItem, inputTexts } from '../../base/item.js';
import { childrenOf, type Data, statedIn } from '../../data/data.js';
import type { Outcome } from '../../evaluate/resolved.js';
import type { LeafNode, Tree } from '../../tree/nodes.js';
import { namesSecret, redact, type Suspicion } from '../../tree/secret-names.js';
import { secretsOf, textsOfValue } from './texts.js';

/** Whether another value is unlikely to hold this text by chance, as one would `postgres`. */
function isTelling(secret: string): boolean {
  return secret.length >= (/^[a-z]*$/.test(secret) ? 12 : 8);
}

function hasItem({ stack }: Outcome, test: (item: ConfigItem) => unknown): boolean {
  const holds = (data: Data): boolean => !!test(data.item) || !!childrenOf(data)?.some(holds);
  return stack.some((said) => said.some(({ data }) => holds(data)));
}

function repeatsSecret(
  tree: Tree,
  { value, report }: Outcome,
  fits: (text: string, secret: string) => boolean,
): boolean {
  const secrets = report ? secretsOf(tree, report).texts : [];
  const texts = secrets.length > 0 ? textsOfValue(value, true) : [];
  return texts.some((text) =>
    secrets.some((secret) => fits(text, secret) && text.includes(secret)),
  );
}

/** Whether a value is a secret: by its option, by its source, or as it was made from one. */
export function isSecret(tree: Tree, leaf: LeafNode, outcome: Outcome): boolean {
  if (leaf.secret || hasItem(outcome, ({ sensitive }) => sensitive)) return true;
  if (outcome.isDerived) return repeatsSecret(tree, outcome, (_, secret) => secret.length > 2);
  if (!outcome.report || !hasItem(outcome, ({ expanded }) => expanded)) return false;
  const { variables } = secretsOf(tree, outcome.report);
  return (
    hasItem(outcome, ({ expanded }) => expanded?.some((name) => variables.has(name))) ||
    repeatsSecret(tree, outcome, (_, secret) => isTelling(secret))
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
  const isUnderItsKey =
    !!childrenOf(whole) &&
    (namesSecret(tree, item.name.replace(/[[\]]/g, ''), false) ||
      (!!item.looseKeys && namesSecret(tree, item.origin.name)));
  return isUnderItsKey || redact(tree, text, suspicion) !== text;
}

/** Whether to mask a value wherever settings are shown. */
export function isHidden(tree: Tree, leaf: LeafNode, outcome: Outcome): boolean {
  // A value that was refused is shown as it was written, and so as warily as in its error.
  const suspicion = outcome.value === undefined ? 'mentions' : 'exact';
  const tainted = ({ data }: { data: Data }): boolean =>
    !!data.item.suspect || statedIn(data).some((part) => holdsSecret(tree, part, data, suspicion));
  return (
    isSecret(tree, leaf, outcome) ||
    repeatsSecret(tree, outcome, (text, secret) => isTelling(secret) && text !== secret) ||
    (tree.hasSecrets && outcome.stack.some((said) => said.some(tainted)))
  );
}

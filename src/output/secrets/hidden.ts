import { type ConfigItem, inputTexts } from '../../base/item.js';
import { lineReader } from '../../base/lines.js';
import type { Assignment } from '../../data/binding.js';
import { childrenOf, type Data, type Layer, statedIn } from '../../data/data.js';
import type { Outcome } from '../../evaluate/resolved.js';
import type { LeafNode, Tree } from '../../tree/nodes.js';
import { namesSecret, redact, type Suspicion } from '../../tree/secret-names.js';
import { isTelling } from './embedded.js';
import { secretsOf, textsOfValue } from './texts.js';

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
  // A map takes in what its section inherits.
  const isHandedDown = ({ inherited, name }: ConfigItem): unknown =>
    inherited && namesSecret(tree, name, false);
  if (leaf.type.shape === 'map' && hasItem(outcome, isHandedDown)) return true;
  if (outcome.isDerived) return repeatsSecret(tree, outcome, (_, secret) => secret.length > 2);
  if (!outcome.report || !hasItem(outcome, ({ expanded }) => expanded)) return false;
  const { variables } = secretsOf(tree, outcome.report);
  return (
    hasItem(outcome, ({ expanded }) => expanded?.some((name) => variables.has(name))) ||
    repeatsSecret(tree, outcome, (_, secret) => isTelling(secret))
  );
}

const documents = new WeakMap<Layer, Map<string, (line: number) => string>>();

/** Whether only blanks stand between a key and its value, as they may in properties. */
function isBlankSeparated({ item: { origin, keyColumn }, layer }: Data): boolean {
  const { name, line, column } = origin;
  if (!line || !column || !keyColumn) return false;
  const readers = documents.get(layer) ?? new Map<string, (line: number) => string>();
  if (!readers.has(name))
    documents.set(layer, readers.set(name, lineReader(layer.texts.get(name) ?? '')));
  return /^[^=:]+\s$/.test(readers.get(name)!(line).slice(keyColumn - 1, column - 1));
}

/**
 * Whether a secret's key and value have run into this part of another option's value, as a lost
 * line break or header makes them.
 */
export function holdsSecret(tree: Tree, part: Data, whole: Data, suspicion: Suspicion): boolean {
  const { item } = part;
  const text = inputTexts(item.inputs).join(' ');
  const isUnderItsKey =
    !!childrenOf(whole) &&
    (namesSecret(tree, item.name.replace(/[[\]]/g, ''), false) ||
      (!!item.looseKeys && namesSecret(tree, item.origin.name)));
  if (isUnderItsKey || redact(tree, text, suspicion) !== text) return true;
  return redact(tree, text, 'mentions') !== text && isBlankSeparated(part);
}

/** Whether what one layer said of an option has a long secret inside it. */
export function embedsSecret(
  tree: Tree,
  { report }: Outcome,
  said: readonly Assignment[],
): boolean {
  if (!report) return false;
  const { embedded } = secretsOf(tree, report);
  return said.some(({ data }) =>
    statedIn(data).some(({ item }) =>
      [item.name, ...inputTexts(item.inputs)].some((text) => embedded.areIn(text)),
    ),
  );
}

function valueEmbedsSecret(tree: Tree, { value, report }: Outcome): boolean {
  const secrets = report && secretsOf(tree, report);
  if (!secrets?.texts.length) return false;
  return textsOfValue(value, true).some((text) => secrets.embedded.areIn(text));
}

/** Whether to mask a value wherever settings are shown. */
export function isHidden(tree: Tree, leaf: LeafNode, outcome: Outcome): boolean {
  // A value that was refused is shown as it was written, and so as warily as in its error.
  const suspicion = outcome.value === undefined ? 'mentions' : 'exact';
  const tainted = ({ data }: { data: Data }): boolean =>
    !!data.item.suspect || statedIn(data).some((part) => holdsSecret(tree, part, data, suspicion));
  return (
    isSecret(tree, leaf, outcome) ||
    valueEmbedsSecret(tree, outcome) ||
    outcome.winners.some((said) => embedsSecret(tree, outcome, said)) ||
    (tree.hasSecrets && outcome.stack.some((said) => said.some(tainted)))
  );
}

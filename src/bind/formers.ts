'use late';

import { fold } from '../base/text.js';
import type { Assignment } from '../data/binding.js';
import { childrenOf, type Data } from '../data/data.js';
import { atKey, type AnyProblem, type Veil } from '../report/report.js';
import { holdsTable, isName, type KeyTarget } from '../tree/file-keys.js';
import type { Container, FormerKey, LeafNode } from '../tree/nodes.js';
import { variantsAround } from '../tree/query.js';
import { spelledFor } from './deprecation.js';

/** The former key that `data` stands under, unless `target`, the key's present meaning, fits it. */
export function formerKeyOf(
  data: Data,
  { formerKeys }: Container,
  target: KeyTarget | undefined,
): FormerKey | undefined {
  const key = formerKeys?.get(fold(data.key));
  if (!key || !target) return key;
  const isTable = !!childrenOf(data);
  if (!isName(target))
    return key.former && !isTable && !isEmptyList(data, target) ? key : undefined;
  if (isTable && key.below.size > 0 && !holdsTable(target)) return key;
  // The option's variable may be spelled as its key was.
  return key.former?.leaf === target.leaf && target === target.leaf.names[0] ? key : undefined;
}

function isEmptyList(data: Data, target: Container): boolean {
  return target.kind === 'list' && data.kind === 'array' && data.inputs?.length === 0;
}

/** A former key outside a variant does not choose it, and counts only where it is chosen. */
function conditionOf(leaf: LeafNode): string {
  const [section, name] = variantsAround(leaf).at(-1) ?? [];
  const twins = (section?.children ?? []).filter(
    (other) => other.path === leaf.path && other.kind === 'leaf' && other.formers.length > 0,
  );
  return section && twins.length < 2
    ? `; it is read only with ${section.children[0]!.path} = ${name}`
    : '';
}

/** `all` is what the same layer gives the option, and is whole by the time that this is worded. */
export function renaming({ data, name }: Assignment, all: readonly Assignment[]): AnyProblem {
  // A variable may go on with a key of its map, or with `_FILE`.
  const { label = '', flag = '\0', firstArgument } = data.item;
  const rest =
    firstArgument === undefined && label.startsWith(flag) ? label.slice(flag.length) : '';
  const now = spelledFor(data, name.leaf) + rest;
  const message = (veil: Veil): string => {
    const present = all.find(({ former }) => !former)?.data;
    const { owner } = name.leaf;
    const place =
      now !== label ? 'instead' : owner.parent ? `after ${owner.name}` : 'before the command';
    if (!present)
      return `${veil.name(data)} is deprecated: use ${now} ${place}${conditionOf(name.leaf)}`;
    const other = data.layer.conventions.spelling === 'variable' ? veil.name(present) : now;
    const cure = rest === '' || other === now ? 'remove it' : `use ${now} instead`;
    return `${veil.name(data)} is deprecated, and skipped because ${other} is set too: ${cure}`;
  };
  return atKey(data, 'deprecated', message, name.leaf.path);
}

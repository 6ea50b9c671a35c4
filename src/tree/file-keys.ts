import { fold } from '../base/text.js';
import type { Container, LeafNode, Name } from './nodes.js';
import { variantsAround } from './query.js';

/** What a key in a file can mean: an option under one of its names, or a container. */
export type KeyTarget = Name | Container;

export function isName(target: KeyTarget): target is Name {
  return 'leaf' in target;
}

interface KeyTable {
  readonly exact: Map<string, KeyTarget>;
  /** `undefined` where two targets fold alike, so that neither is guessed. */
  folded?: Map<string, KeyTarget | undefined>;
}

function tableOf(pairs: Iterable<readonly [string, KeyTarget]>): KeyTable {
  const exact = new Map<string, KeyTarget>();
  for (const [key, target] of pairs) if (!exact.has(key)) exact.set(key, target);
  return { exact };
}

function search(table: KeyTable, key: string, loosely: boolean): KeyTarget | undefined {
  if (!loosely) return table.exact.get(key);
  if (!table.folded) {
    table.folded = new Map();
    for (const [spelling, target] of table.exact) {
      const folded = fold(spelling);
      const agreed = !table.folded.has(folded) || table.folded.get(folded) === target;
      table.folded.set(folded, agreed ? target : undefined);
    }
  }
  return table.folded.get(fold(key));
}

function* otherNames(leaves: readonly LeafNode[]): Iterable<[string, Name]> {
  for (const { names, variable, laterVariables } of leaves) {
    for (const alias of names.slice(1)) yield [alias.flag.replace(/^--?/, ''), alias];
    if (variable !== undefined) yield [variable, names[0]!];
    for (const later of laterVariables) yield [later, names[0]!];
  }
}

function* allNames(container: Container): Iterable<[string, KeyTarget]> {
  const commands = container.kind === 'command' ? container.commands : [];
  for (const child of container.children) {
    const target = child.kind === 'leaf' ? child.names[0]! : child;
    yield [child.name, target];
    yield [child.key, target];
  }
  yield* otherNames(container.children.filter((child) => child.kind === 'leaf'));
  // An alias or a variable is global to its command, so it also works outside its section.
  if (container.kind !== 'section')
    yield* otherNames(container.leaves.filter((leaf) => variantsAround(leaf).length === 0));
  for (const command of commands) yield [command.name, command];
  for (const command of commands)
    for (const name of [...command.names, command.key]) yield [name, command];
}

const cache = new WeakMap<Container, { values: KeyTable; tables: KeyTable }>();

/** Whether keys can follow it. */
export function holdsTable(target: KeyTarget): boolean {
  if (!isName(target)) return true;
  const { type } = target.leaf;
  return type.shape !== 'scalar' || type.family === 'schema';
}

/**
 * Finds what `key` names in `container`; an exact spelling wins. An option and a command may
 * share a name, so `asTable` says whether more keys follow this one.
 */
export function findKey(
  container: Container,
  key: string,
  asTable: boolean,
): KeyTarget | undefined {
  const child = container.spellings.get(key);
  if (child && asTable === (child.kind !== 'leaf'))
    return child.kind === 'leaf' ? child.names[0] : child;
  return findUnusualKey(container, key, asTable);
}

function findUnusualKey(
  container: Container,
  key: string,
  asTable: boolean,
): KeyTarget | undefined {
  let tables = cache.get(container);
  if (!tables) {
    const all = [...allNames(container)];
    const holders = all.filter(([, target]) => holdsTable(target));
    tables = {
      values: tableOf(all.filter(([, target]) => isName(target))),
      tables: tableOf(holders.sort(([, a], [, b]) => Number(isName(a)) - Number(isName(b)))),
    };
    cache.set(container, tables);
  }
  const [first, second] = asTable ? [tables.tables, tables.values] : [tables.values, tables.tables];
  return (
    search(first, key, false) ??
    search(first, key, true) ??
    search(second, key, false) ??
    search(second, key, true)
  );
}

/** The usual spellings in `container`, for suggestions. */
export function keysIn(container: Container): string[] {
  const commands = container.kind === 'command' ? container.commands : [];
  return [...container.children, ...commands].map(({ name }) => name);
}

export function isIndex(key: string | undefined): key is string {
  return key !== undefined && /^(?:0|[1-9]\d{0,8})$/.test(key);
}

/** Whether `key` picks an element of `container`, rather than naming one of its members. */
export function picksElement(container: Container, key: string | undefined): key is string {
  if (container.kind !== 'list' || key === undefined) return false;
  return container.isKeyed || (isIndex(key) && !findKey(container, key, true));
}

/** Whether a first part of a path is `[default]`, which stands for the top level. */
export function isDefaultSection(root: Container, key: string | undefined): boolean {
  if (key?.length !== 7 || key.toLowerCase() !== 'default') return false;
  const target = findKey(root, key, true);
  return !target || !holdsTable(target);
}

import type { ConfigTable, Plain } from '../base/document.js';
import { JSON_COMMANDS, JSON_DEFAULTS, JSON_RESERVED } from '../formats/items.js';
import { saysSomething } from '../formats/write.js';
import { isPlainArray, isPlainTable, type PlainScalar } from '../values/plain.js';

/** What is to be written, before it has a layout. `source` is YAML already, as is a `word` where it can stand. */
export type Draft =
  | { readonly kind: 'scalar'; readonly value: PlainScalar | null; readonly float?: boolean }
  | { readonly kind: 'source' | 'word'; readonly text: string }
  | { readonly kind: 'table' | 'array'; readonly members: Member[] };

export const MERGE_KEY = Symbol('<<');

/** A key of a table, or an element of an array. */
export interface Member {
  readonly key?: string | typeof MERGE_KEY | undefined;
  /** Absent where the key is followed by nothing. */
  readonly value: Draft | undefined;
  readonly comment?: string | undefined;
  readonly commented?: boolean | undefined;
  /** A table that says nothing: its key stays in force, for the comments below it to be switched on. */
  readonly isHeading?: boolean;
}

export const keyFor = (name: string): string => (JSON_RESERVED.test(name) ? `$${name}` : name);

export function draftOf(value: Plain | null, float = false): Draft {
  if (value === null) return { kind: 'scalar', value };
  if (isPlainArray(value))
    return { kind: 'array', members: value.map((each) => ({ value: draftOf(each, float) })) };
  if (!isPlainTable(value)) return { kind: 'scalar', value, float };
  const members = Object.entries(value).map(([name, member]) => ({
    key: keyFor(name),
    value: draftOf(member, float),
  }));
  return { kind: 'table', members };
}

/** A table as an element of an array. */
export function elementOf(table: ConfigTable, inPassive: boolean): Member {
  const { comment, commented } = table;
  return { value: { kind: 'table', members: membersOf(table, inPassive) }, comment, commented };
}

function keyed(table: ConfigTable, inPassive: boolean): Member {
  const member = { ...elementOf(table, inPassive), key: keyFor(table.name) };
  if (saysSomething(table)) return member;
  return table.command || inPassive
    ? { ...member, commented: true }
    : { ...member, isHeading: true };
}

/** A key for members that it only gathers. */
function holder(key: string, kind: 'table' | 'array', members: Member[]): Member {
  return { key, value: { kind, members }, commented: members.every(({ commented }) => commented) };
}

/** Elements of one name become one array, where the first of them stands. */
function grouped(tables: readonly ConfigTable[], inPassive: boolean): Member[] {
  const groups = new Map<string | ConfigTable, ConfigTable[]>();
  for (const table of tables) {
    const key = table.element ? table.name : table;
    if (!groups.get(key)?.push(table)) groups.set(key, [table]);
  }
  return Array.from(groups, ([key, group]) => {
    if (typeof key !== 'string') return keyed(key, inPassive);
    const [first, ...others] = group.map((table) => elementOf(table, inPassive));
    const elements = [{ ...first!, comment: undefined }, ...others];
    return { ...holder(keyFor(key), 'array', elements), comment: first!.comment };
  });
}

/** Whether keys of the tables' own names would lose their order, or be there twice. */
function needOrder(tables: readonly ConfigTable[], taken: Set<unknown>): boolean {
  return tables.some(({ name, element }, index) => {
    if (element && name === tables[index - 1]?.name) return false;
    return taken.size === taken.add(keyFor(name)).size;
  });
}

/** The keys of a table. Commands take the reserved keys of JSON. */
export function membersOf(
  { entries, tables }: Pick<ConfigTable, 'entries' | 'tables'>,
  inPassive = false,
): Member[] {
  const values = entries.map(({ name, value, float, comment, commented }) => ({
    key: keyFor(name),
    value: value === undefined ? undefined : draftOf(value, float),
    comment,
    commented: commented || value === undefined,
  }));
  const passive = inPassive ? [] : tables.filter((table) => table.passive);
  const active = inPassive ? tables : tables.filter((table) => !table.passive);
  const taken = new Set(values.filter(({ commented }) => !commented).map(({ key }) => key));
  const isOrdered = needOrder(active.filter(saysSomething), taken);
  const ordered = active.filter((table) => isOrdered && table.command);
  const named = active.filter((table) => !(isOrdered && table.command));
  const members = [...values, ...grouped(named, inPassive)];
  if (ordered.length > 0) members.push(holder(JSON_COMMANDS, 'array', ordered.map(useOf)));
  if (passive.length > 0) members.push(holder(JSON_DEFAULTS, 'table', grouped(passive, true)));
  return members;
}

/** One element of `$commands`. */
export function useOf(table: ConfigTable): Member {
  const { comment, commented, ...member } = keyed(table, false);
  return { value: { kind: 'table', members: [member] }, comment, commented };
}

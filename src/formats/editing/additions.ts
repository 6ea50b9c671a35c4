import type { NewEntry, NewTable } from '../../base/change.js';
import { type ConfigError, configError } from '../../base/errors.js';
import { printable } from '../../base/text.js';
import type { Speller } from './style.js';

type Contents = Pick<NewTable, 'entries' | 'tables'>;

/** The same contents with their names as the file is to have them. */
export function respelled<T extends Contents>(contents: T, speller: Speller): T {
  return {
    ...contents,
    entries: contents.entries.map((entry) => ({ ...entry, name: speller.key(entry) })),
    tables: contents.tables.map((table) => ({
      ...respelled(table, speller),
      name: speller.table(table),
    })),
  };
}

/** Every entry with its whole path, for a format of dotted keys. Elements are numbered from 0. */
export function flattened(
  { entries, tables }: Contents,
  parents: readonly string[] = [],
): { readonly path: string[]; readonly entry: NewEntry }[] {
  const counts = new Map<string, number>();
  const inner = tables.flatMap((table) => {
    const index = counts.get(table.name) ?? 0;
    counts.set(table.name, index + 1);
    return flattened(table, [...parents, table.name, ...(table.element ? [String(index)] : [])]);
  });
  return [...entries.map((entry) => ({ path: [...parents, entry.name], entry })), ...inner];
}

/** For what the syntax of a file cannot say. `reason` never quotes the value. */
export function cannotWrite(file: string, path: readonly string[], reason: string): ConfigError {
  return configError(
    'conversion',
    `cannot write ${printable(path.join('.'))} in ${file}: ${reason}`,
  );
}

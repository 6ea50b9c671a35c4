import type { ConfigEntry, ConfigTable } from '../base/format.js';
import { saysSomething } from '../formats/write.js';
import { isPlainTable } from '../values/plain.js';

export type Contents = Pick<ConfigTable, 'entries' | 'tables'>;

export function isLive({ value, commented }: ConfigEntry): boolean {
  return value !== undefined && !commented;
}

export function isEmpty({ entries, tables }: Contents): boolean {
  return !entries.some(isLive) && !tables.some(saysSomething);
}

/** Whether it is the value of a map, and holds no tables. */
export function isMap(table: ConfigTable): boolean {
  const { entries, tables, significant, element, command, verbatim } = table;
  if (tables.length > 0 || element || command) return false;
  return entries.length > 0 ? entries.every((entry) => entry.verbatim) : !!significant && !verbatim;
}

/** Makes a table of each entry that holds one, as in a map of maps. */
export function unfolded<T extends Contents>(contents: T): T {
  const entries: ConfigEntry[] = [];
  const tables: ConfigTable[] = [];
  for (const entry of contents.entries) {
    const { value, size } = entry;
    if (value === undefined || !isPlainTable(value)) entries.push(entry);
    else {
      const members = Object.entries(value).map(([name, member]) => ({
        name,
        value: member,
        size,
        verbatim: true,
      }));
      tables.push({ ...entry, entries: members, tables: [], significant: true });
    }
  }
  return { ...contents, entries, tables: [...tables, ...contents.tables].map(unfolded) };
}

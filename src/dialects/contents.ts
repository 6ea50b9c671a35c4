import type { ConfigEntry, ConfigTable } from '../base/document.js';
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
export function isMap({ map, tables }: ConfigTable): boolean {
  return !!map && tables.length === 0;
}

/** Makes a table of each entry that holds one, as in a map of maps. */
export function unfolded<T extends Contents & Pick<ConfigTable, 'map'>>(contents: T): T {
  const entries: ConfigEntry[] = [];
  const tables: ConfigTable[] = [];
  for (const entry of contents.entries) {
    const { value, size, exact } = entry;
    if (value === undefined || !isPlainTable(value)) entries.push(entry);
    else {
      const members = Object.entries(value).map(([name, member]) => ({
        name,
        value: member,
        size,
        exact,
        verbatim: true,
      }));
      tables.push({ ...entry, entries: members, tables: [], significant: true, map: contents.map });
    }
  }
  return { ...contents, entries, tables: [...tables, ...contents.tables].map(unfolded) };
}

import type { ConfigChange, NewTable } from '../base/change.js';
import { type ConfigItem, isMarker } from '../base/item.js';
import { append } from '../base/objects.js';
import { isMap } from './contents.js';
import { idOf } from './outline.js';

/**
 * A map that the file gives as `key=value` elements arrives as a removal and a new table. To the
 * owner a section would be something else, so this makes one replacement of the two.
 */
export function keepingPairs(
  changes: readonly ConfigChange[],
  items: readonly ConfigItem[],
): ConfigChange[] {
  const removed = new Map<string, number[]>();
  for (const change of changes) {
    for (const index of change.kind === 'remove' ? change.items : []) {
      const item = items[index]!;
      if (!isMarker(item)) append(removed, idOf([...item.parents, item.name]), index);
    }
  }
  const replacements: ConfigChange[] = [];
  const kept = new Set<number>();
  const staysTable = (table: NewTable, parents: readonly string[]): boolean => {
    const { name, entries } = table;
    const old = removed.get(idOf([...parents, name]));
    if (!old || !isMap(table)) return true;
    const value = Object.fromEntries(entries.map((entry) => [entry.name, entry.value]));
    replacements.push({ kind: 'replace', items: old, entry: { ...entries[0], name, value } });
    for (const index of old) kept.add(index);
    return false;
  };
  const rest = changes.map((change) =>
    change.kind === 'add'
      ? { ...change, tables: change.tables.filter((table) => staysTable(table, change.parents)) }
      : change,
  );
  return replacements.concat(
    rest.map((change) =>
      change.kind === 'remove'
        ? { ...change, items: change.items.filter((index) => !kept.has(index)) }
        : change,
    ),
  );
}

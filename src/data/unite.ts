import { append, pushAll } from '../base/objects.js';
import { type ArrayData, type Data, elementsOf, type Table } from './data.js';

/** Whether it is a run of `[[name]]`, or an array that says the same. */
export function isTableArray(data: Data | undefined): data is ArrayData & { elements: Table[] } {
  return data?.kind === 'array' && data.depth === data.item.parents.length && !!data.item.element;
}

/**
 * Puts together what one layer says under one key, leaving one node for each time that it was
 * given. As in TOML, further keys go into the table before them, or the last of an array of tables.
 * With `allTables`, a table that is opened again is no new one either.
 */
export function unite(parts: readonly Data[], allTables = false): readonly Data[] {
  return parts.length < 2 ? parts : uniteSeveral(parts, allTables);
}

function uniteSeveral(parts: readonly Data[], allTables: boolean): Data[] {
  const whole: Data[] = [];
  const copies = new Set<Data>();
  // The layer's own nodes stay as they are; each is copied once, which keeps the cost linear.
  const lastOf = <T extends Table | ArrayData>(siblings: Data[]): T => {
    const last = siblings.at(-1) as Table | ArrayData;
    if (copies.has(last)) return last as T;
    const copy =
      last.kind === 'table'
        ? { ...last, members: [...last.members] }
        : { ...last, elements: [...elementsOf(last)] };
    copies.add((siblings[siblings.length - 1] = copy));
    return copy as T;
  };
  for (const part of parts) {
    const last = whole.at(-1);
    if (isTableArray(part) && isTableArray(last))
      pushAll(lastOf<ArrayData>(whole).elements!, part.elements);
    else if (part.kind !== 'table') whole.push(part);
    else if (isTableArray(last) && !part.declared)
      pushAll(lastOf<Table>(lastOf<ArrayData>(whole).elements!).members, part.members);
    else if (last?.kind === 'table' && (allTables || !last.declared || !part.declared)) {
      const table = Object.assign(lastOf<Table>(whole), {
        declared: last.declared || part.declared,
      });
      pushAll(table.members, part.members);
    } else whole.push(part);
  }
  return whole;
}

/** A table's members by key, in the order in which the keys first stand. */
export function byKey(
  { members }: Table,
  entries = new Map<string, Data[]>(),
): Map<string, Data[]> {
  for (const member of members) append(entries, member.key, member);
  return entries;
}

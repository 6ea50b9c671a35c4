import { CLOSE, type ConfigItem, isMarker } from '../base/item.js';
import type { ScannedFormat } from '../formats/formats.js';
import type { ItemSpans } from '../formats/items.js';
import { readItems } from '../formats/read.js';
import type { Header } from '../formats/scanner/statements.js';
import type { Entry, TableNode } from '../formats/scanner/nodes.js';
import { findKey, isDefaultSection, isIndex, isName } from '../tree/file-keys.js';
import type { Container, Name, Tree } from '../tree/nodes.js';
import { isRepeated } from '../tree/query.js';

/** A value or a table in a file. */
export interface Part {
  /** The usual spellings of its keys, with an index after each array of tables. */
  readonly path: readonly string[];
  readonly item: ConfigItem;
  readonly statement: Header | Entry;
  /** The braces, if it is an inline table. */
  readonly table: TableNode | undefined;
  /** The header or inline table that it stands in. */
  readonly within: Part | undefined;
  /** The name by which it sets an option. */
  readonly name: Name | undefined;
}

class Speller {
  /** How many elements each array of tables has so far. */
  private readonly lengths = new Map<string, number>();

  constructor(private readonly root: Container) {}

  spell(item: ConfigItem, within: Part | undefined): Pick<Part, 'path' | 'name'> {
    const opens = isMarker(item);
    const keys = opens ? item.parents : [...item.parents, item.name];
    let path: string[] = [];
    let container = this.root;
    for (let at = isDefaultSection(container, item.parents[0]) ? 1 : 0; at < keys.length; at++) {
      const isLast = at === keys.length - 1;
      const target = findKey(container, keys[at]!, opens || !isLast);
      if (!target) return { path: [...path, ...keys.slice(at)], name: undefined };
      if (isName(target)) {
        // An alias works outside its section too.
        const { parent, name } = target.leaf;
        path = [...path, ...parent.parents.slice(container.parents.length), name];
        return { path: [...path, ...keys.slice(at + 1)], name: target };
      }
      path.push(target.name);
      container = target;
      if (!isRepeated(target) || (isLast && !opens)) continue;
      if (target.kind === 'list' && isIndex(keys[at + 1])) path.push(keys[++at]!);
      else if (
        target.kind === 'list' ||
        (opens && !item.passive) ||
        (within?.path.length ?? 0) > path.length
      ) {
        const id = JSON.stringify(path);
        const length = (this.lengths.get(id) ?? 0) + Number(opens && isLast) || 1;
        this.lengths.set(id, length);
        path.push(String(length - 1));
      }
    }
    return { path, name: undefined };
  }
}

/** What a file holds and where, in written order. Throws if it has a syntax error. */
export function outlineOf(
  tree: Tree,
  { syntax, dialect }: ScannedFormat,
  text: string,
  name: string,
): Part[] {
  const spans: ItemSpans = new Map();
  const speller = new Speller(tree.root);
  const parts: Part[] = [];
  const tables: Part[] = [];
  let header: Part | undefined;
  for (const item of readItems(syntax, dialect, text, name, { limits: tree.limits }, spans)) {
    const span = spans.get(item);
    if (!span) {
      if (item.name === CLOSE) tables.pop();
      continue;
    }
    const { statement, table } = span;
    const within = statement.kind === 'header' ? undefined : (tables.at(-1) ?? header);
    const part = { item, statement, table, within, ...speller.spell(item, within) };
    parts.push(part);
    if (table) tables.push(part);
    else if (statement.kind === 'header') header = part;
  }
  return parts;
}

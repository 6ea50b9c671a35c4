import { Refusal } from '../base/errors.js';
import {
  CLOSE,
  type ConfigItem,
  type ElementPlace,
  type Input,
  OPEN,
  type Origin,
} from '../base/item.js';
import { startsWith } from '../base/objects.js';
import type { Syntax } from './dialect.js';
import { isTomlScalar, splitBare } from './scanner/bare.js';
import { Cursor, type Place, ScanError } from './scanner/cursor.js';
import type { Header } from './scanner/statements.js';
import {
  type ArrayNode,
  type Entry,
  readArray,
  type TableNode,
  type ValueNode,
} from './scanner/values.js';

// JSON has no headers and no order between keys, so these two keys say what TOML says with them.
export const JSON_COMMANDS = '$commands';
export const JSON_DEFAULTS = '$defaults';
/** A real key of either name is written with one more `$`. */
export const JSON_RESERVED = /^\$+(?:commands|defaults)$/;

const NO_INPUTS: readonly Input[] = Object.freeze([]);

/** The piece of text that an item came from, for editing. */
export type ItemSpans = Map<ConfigItem, { statement: Header | Entry; table?: TableNode }>;

type TableFlags = Pick<ConfigItem, 'element' | 'inline' | 'passive'>;

function scalarsIn(node: ValueNode, places: ElementPlace[] = []): ElementPlace[] {
  if (node.kind === 'scalar') {
    places.push({
      line: node.line,
      column: node.column,
      length: node.end - node.start,
      quoted: node.quoted,
    });
  } else if (node.kind === 'array')
    for (const element of node.elements ?? []) scalarsIn(element, places);
  return places;
}

function holdsNull(node: ArrayNode, text: string): boolean {
  return text.slice(node.start, node.end).includes('null');
}

/** Turns what the scanner finds into items. */
export class ItemBuilder {
  readonly items: ConfigItem[] = [];
  spans: ItemSpans | undefined;
  private readonly cursor: Cursor;
  private readonly source: string;
  private readonly name: string;
  private readonly split: (text: string) => readonly Input[];
  private readonly open: ConfigItem[] = [];
  private parents: string[] = [];
  private passive = false;

  constructor(cursor: Cursor, source: string, name: string) {
    this.cursor = cursor;
    this.source = source;
    this.name = name;
    this.split = splitter(cursor.syntax);
  }

  origin({ line, column }: Place): Origin {
    return { source: this.source, name: this.name, line, column };
  }

  header(header: Header): void {
    this.closeSections(header.key);
    this.parents = header.key;
    const item = this.openTable(header.key, header, header.end, { element: header.element });
    this.spans?.set(item, { statement: header });
    this.open.push(item);
  }

  /** Closes the open sections that `next` is not inside. */
  closeSections(next: readonly string[] = []): void {
    for (let last = this.open.at(-1); last; last = this.open.at(-1)) {
      if (last.parents.length < next.length && startsWith(next, last.parents)) return;
      this.closeTable(last);
      this.open.pop();
    }
  }

  entry(entry: Entry, outer = this.parents): void {
    const { key, value } = entry;
    const parents = key.length === 1 ? outer : outer.concat(key.slice(0, -1));
    const written = key[key.length - 1]!;
    const isEscaped =
      this.cursor.syntax.family === 'json' && written[1] === '$' && JSON_RESERVED.test(written);
    const name = isEscaped ? written.slice(1) : written;
    if (!value) {
      const item = {
        parents,
        name,
        inputs: ['true'],
        origin: this.origin(entry),
        bare: true,
        length: entry.end - entry.start,
      };
      this.add(item, entry);
    } else if (name.endsWith(']') && this.isSubscripted(entry))
      this.subscripted(parents, name, value, entry);
    else this.value(parents, name, value, entry);
  }

  /** Emits the items for `value` under the key `name`. */
  value(parents: string[], name: string, value: ValueNode, entry: Entry): void {
    const isJson = this.cursor.syntax.family === 'json';
    if (value.kind === 'table') {
      if (this.isReserved(JSON_DEFAULTS, name, entry)) this.passiveEntries(value, parents);
      else this.table([...parents, name], value, entry, false);
    } else if (value.kind === 'array' && value.holdsTables)
      this.tables(parents, name, value, entry);
    else if (value.kind === 'array') this.array(parents, name, value, entry);
    else if (!isJson || value.quoted || value.input !== 'null') {
      const split = value.quoted ? undefined : this.split;
      const keyColumn = entry.line === value.line ? entry.column : undefined;
      const length = value.end - value.start;
      this.add(
        {
          parents,
          name,
          inputs: [value.input],
          origin: this.origin(value),
          split,
          length,
          keyColumn,
        },
        entry,
      );
    }
  }

  private add(item: ConfigItem, statement: Entry): void {
    this.items.push(item);
    this.spans?.set(item, { statement });
  }

  private isReserved(reserved: string, name: string, { key }: Entry): boolean {
    return this.cursor.syntax.family === 'json' && name === reserved && key[0] === reserved;
  }

  private isSubscripted(entry: Entry): boolean {
    const written = this.cursor.text.slice(entry.start, entry.value?.start);
    return /[^\s[]\s*\[[^[\]]*\][\s=:]*$/.test(written.slice(-256));
  }

  /** `key[] = v` is one element of a list, and `key[name] = v` one key of a map. */
  private subscripted(parents: string[], name: string, value: ValueNode, entry: Entry): void {
    const bracket = name.lastIndexOf('[');
    const base = name.slice(0, bracket).trimEnd();
    const subscript = name
      .slice(bracket + 1, -1)
      .trim()
      .replace(/^(["'])(.*)\1$/, '$2');
    if (bracket < 1) return this.value(parents, name, value, entry);
    if (subscript !== '') return this.value([...parents, base], subscript, value, entry);
    const holdsTables = value.kind === 'table' || (value.kind === 'array' && value.holdsTables);
    const input = value.kind === 'table' ? [] : [value.input];
    this.value(
      parents,
      base,
      { ...value, kind: 'array', input, elements: [value], holdsTables },
      entry,
    );
  }

  private array(parents: string[], name: string, array: ArrayNode, entry: Entry): void {
    const { cursor } = this;
    const locate = locator(cursor, array);
    if (cursor.syntax.family === 'json' && holdsNull(array, cursor.text)) {
      const isNull = (input: Input, index: number): boolean =>
        input === 'null' && !locate(index)?.quoted;
      const scalars = (array.input as unknown[]).flat(Infinity) as Input[];
      if (scalars.some(isNull))
        cursor.fail('this array holds null, which is no value: remove it', array);
    }
    const [only] = array.input;
    const written =
      array.input.length === 1 && typeof only === 'string'
        ? cursor.text.slice(array.start, array.end)
        : '';
    const isWord =
      written.slice(1, -1).trim() === only &&
      written !== '' &&
      !array.elements &&
      !isTomlScalar(only);
    const item: ConfigItem = {
      parents,
      name,
      inputs: [array.input],
      origin: this.origin(array),
      text: isWord ? written : undefined,
      locate,
      length: array.end - array.start,
      keyColumn: entry.line === array.line ? entry.column : undefined,
    };
    this.add(item, entry);
  }

  /** An array of tables is a run of `[[name]]`; in a mixed one, each index is a key. */
  private tables(parents: string[], name: string, array: ArrayNode, entry: Entry): void {
    const elements = array.elements ?? [];
    const path = [...parents, name];
    if (!elements.every((element) => element.kind === 'table')) {
      elements.forEach((element, index) => this.value(path, String(index), element, entry));
    } else if (this.isReserved(JSON_COMMANDS, name, entry)) {
      for (const { entries } of elements) for (const member of entries) this.entry(member, parents);
    } else for (const element of elements) this.table(path, element, entry, true);
  }

  private table(path: string[], table: TableNode, entry: Entry, element: boolean): void {
    const passive = this.passive || (!element && this.cursor.syntax.family !== 'json');
    const item = this.openTable(path, table, table.start + 1, { element, inline: true, passive });
    this.spans?.set(item, { statement: entry, table });
    for (const member of table.entries) this.entry(member, path);
    this.closeTable(item);
  }

  private passiveEntries(table: TableNode, parents: string[]): void {
    const { passive } = this;
    this.passive = true;
    for (const member of table.entries) this.entry(member, parents);
    this.passive = passive;
  }

  private openTable(
    parents: string[],
    place: Place,
    end: number,
    { element, inline, passive }: TableFlags,
  ): ConfigItem {
    const origin = this.origin(place);
    const item = {
      parents,
      name: OPEN,
      inputs: NO_INPUTS,
      origin,
      length: end - place.start,
      element,
      inline,
      passive,
    };
    this.items.push(item);
    return item;
  }

  private closeTable({ parents, origin }: ConfigItem): void {
    this.items.push({ parents, name: CLOSE, inputs: NO_INPUTS, origin });
  }
}

/** Elements are rarely asked for, so their places are found by scanning the array again. */
function locator(
  { text, syntax, maxDepth }: Cursor,
  array: ArrayNode,
): NonNullable<ConfigItem['locate']> {
  let places = array.elements && scalarsIn(array);
  const { start, line, column } = array;
  return (index) => {
    if (!places) {
      const again = new Cursor(text, syntax, maxDepth);
      again.moveTo({ start, line, column });
      places = scalarsIn(readArray(again, true));
    }
    return places[index];
  };
}

function splitter(syntax: Syntax): (text: string) => readonly Input[] {
  return (text) => {
    try {
      return splitBare(new Cursor(text, syntax, 0));
    } catch (error) {
      throw error instanceof ScanError ? new Refusal(error.message) : error;
    }
  };
}

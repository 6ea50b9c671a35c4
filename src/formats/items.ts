import { CLOSE, type ConfigItem, type Input, OPEN, type Origin } from '../base/item.js';
import { startsWith } from '../base/objects.js';
import { locator, type Reread } from './element-places.js';
import type { Position } from './scanner/cursor.js';
import {
  type ArrayNode,
  type Entry,
  makesMixed,
  type ScalarNode,
  type TableNode,
  type ValueNode,
} from './scanner/nodes.js';
import type { Header } from './scanner/statements.js';

// JSON has no headers and no order between keys, so these two keys say what TOML says with them.
export const JSON_COMMANDS = '$commands';
export const JSON_DEFAULTS = '$defaults';
/** A real key of either name is written with one more `$`. */
export const JSON_RESERVED = /^\$+(?:commands|defaults)$/;

const NO_INPUTS: readonly Input[] = Object.freeze([]);

/** The piece of text that an item came from, for editing. */
export type ItemSpans = Map<ConfigItem, { statement: Header | Entry; table?: TableNode }>;

type TableFlags = Pick<ConfigItem, 'element' | 'inline' | 'passive'>;

/** What the builder must be told of the notation that its nodes were read from. */
export interface Notation {
  /** It has no headers, as JSON: a table does their work, and the reserved keys apply. */
  readonly isNested: boolean;
  /** Divides unquoted text for an option that takes several values. */
  readonly split: (text: string) => readonly Input[];
  /** Whether a key that ends in `]` is `key[]` or `key[name]`, and no quoted text. */
  readonly isSubscripted?: (entry: Entry) => boolean;
  /** The text of an array that may be one word: `[::1]`. */
  readonly asWord?: (array: ArrayNode) => string | undefined;
  readonly reread?: Reread;
  /** Told of a null in an array. With it, null gives no item. */
  readonly refuseNull?: ((position: Position, path: readonly string[]) => void) | undefined;
}

/** Turns headers and entries into items. A node on line 0 has no position. */
export class ItemBuilder {
  readonly items: ConfigItem[] = [];
  spans: ItemSpans | undefined;
  private readonly open: ConfigItem[] = [];
  private parents: string[] = [];
  private passive = false;
  /** The lengths of the paths of the mixed arrays that the next item opens. */
  private arrays: number[] | undefined;

  constructor(
    private readonly notation: Notation,
    private readonly source: string,
    private readonly name: string,
  ) {}

  origin({ line, column }: Position): Origin {
    const { source, name } = this;
    return line === 0 ? { source, name } : { source, name, line, column };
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

  /** The one table that a nested notation's document is. */
  document({ entries }: TableNode): void {
    for (const entry of entries) if (entry.key[0] !== '$schema') this.entry(entry);
  }

  entry(entry: Entry, outer = this.parents): void {
    const { key, value } = entry;
    const parents = key.length === 1 ? outer : outer.concat(key.slice(0, -1));
    const written = key[key.length - 1]!;
    const isEscaped = this.notation.isNested && written[1] === '$' && JSON_RESERVED.test(written);
    const name = isEscaped ? written.slice(1) : written;
    if (!value) {
      const origin = this.origin(entry);
      const length = entry.end - entry.start;
      this.add({ parents, name, inputs: ['true'], origin, bare: true, length }, entry);
    } else if (name.endsWith(']') && this.notation.isSubscripted?.(entry))
      this.subscripted(parents, name, value, entry);
    else this.value(parents, name, value, entry);
  }

  /** Emits the items for `value` under the key `name`. */
  value(parents: string[], name: string, value: ValueNode, entry: Entry): void {
    if (value.kind === 'scalar') this.scalar(parents, name, value, entry);
    else if (value.kind === 'array') {
      if (value.isMixed) this.mixed([...parents, name], value, entry);
      else this.array(parents, name, value, entry);
    } else if (this.isReserved(JSON_DEFAULTS, name, entry)) this.passiveEntries(value, parents);
    else this.table([...parents, name], value, entry, false);
  }

  private add(given: ConfigItem, statement: Entry): void {
    const item = this.push(given);
    this.spans?.set(item, { statement });
  }

  private push(given: ConfigItem): ConfigItem {
    const length = given.parents.length + Number(given.inputs.length > 0);
    const opensArrays = this.arrays?.map((depth) => length - depth);
    const item = opensArrays ? { ...given, opensArrays } : given;
    this.arrays = undefined;
    this.items.push(item);
    return item;
  }

  private isReserved(reserved: string, name: string, { key }: Entry): boolean {
    return this.notation.isNested && name === reserved && key[0] === reserved;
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
    const input = value.kind === 'table' ? [] : [value.input];
    const isMixed = makesMixed(value);
    const array: ArrayNode = { ...value, kind: 'array', input, elements: [value], isMixed };
    this.value(parents, base, array, entry);
  }

  private scalar(parents: string[], name: string, scalar: ScalarNode, entry: Entry): void {
    const item = {
      parents,
      name,
      inputs: [scalar.input],
      origin: this.origin(scalar),
      split: scalar.quoted ? undefined : this.notation.split,
      length: scalar.end - scalar.start,
      keyColumn: keyColumnOf(entry, scalar),
    };
    if (scalar.refusal)
      this.add({ ...item, failure: { code: 'conversion', message: scalar.refusal } }, entry);
    else if (scalar.literal) this.add({ ...item, literal: true }, entry);
    else if (!scalar.isNull) this.add(item, entry);
    else if (!this.notation.refuseNull) this.add({ ...item, isNull: true }, entry);
  }

  private array(parents: string[], name: string, array: ArrayNode, entry: Entry): void {
    const item: ConfigItem = {
      parents,
      name,
      inputs: [array.input],
      origin: this.origin(array),
      text: this.notation.asWord?.(array),
      locate: locator(array, this.notation.reread),
      length: array.end - array.start,
      keyColumn: keyColumnOf(entry, array),
    };
    this.add(item, entry);
  }

  /** An array of tables is a run of `[[name]]`; in any other, each index is a key. */
  private mixed(path: string[], array: ArrayNode, entry: Entry): void {
    const elements = array.elements ?? [];
    if (!elements.every((element) => element.kind === 'table')) {
      this.arrays = [...(this.arrays ?? []), path.length];
      for (const [index, element] of elements.entries()) {
        if (element.kind === 'scalar' && element.isNull) this.notation.refuseNull?.(array, path);
        this.value(path, String(index), element, entry);
      }
    } else if (this.isReserved(JSON_COMMANDS, path.at(-1)!, entry)) {
      const parents = path.slice(0, -1);
      for (const { entries } of elements) for (const member of entries) this.entry(member, parents);
    } else for (const element of elements) this.table(path, element, entry, true);
  }

  private table(path: string[], table: TableNode, entry: Entry, element: boolean): void {
    const passive = this.passive || (!element && !this.notation.isNested);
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
    position: Position,
    end: number,
    { element, inline, passive }: TableFlags,
  ): ConfigItem {
    return this.push({
      parents,
      name: OPEN,
      inputs: NO_INPUTS,
      origin: this.origin(position),
      length: end - position.start,
      element,
      inline,
      passive,
    });
  }

  private closeTable({ parents, origin }: ConfigItem): void {
    this.items.push({ parents, name: CLOSE, inputs: NO_INPUTS, origin });
  }
}

function keyColumnOf(entry: Entry, value: ValueNode): number | undefined {
  return entry.line === value.line && entry.line > 0 ? entry.column : undefined;
}

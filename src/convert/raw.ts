import { type Input, isInputArray, isMarker } from '../base/item.js';
import type { Layer } from '../base/source.js';
import type { NamedItem } from '../tree/items.js';
import type { Name } from '../tree/nodes.js';

/** One item that speaks of an option. */
export interface Mention {
  readonly item: NamedItem;
  readonly name: Name;
  readonly layer: Layer;
  /** The keys below the option, as in `labels.tier`. */
  readonly keys: readonly string[];
}

export interface Cell {
  readonly kind: 'cell';
  readonly mention: Mention;
  readonly input: string | Uint8Array;
  /** Which scalar of its item's array it is; -1 outside an array. */
  readonly index: number;
  /** Divides it for a type that takes several values. */
  readonly split: ((text: string) => readonly Input[]) | undefined;
}

export interface Row {
  readonly kind: 'row';
  readonly mention: Mention;
  readonly elements: Raw[];
}

export interface Table {
  readonly kind: 'table';
  readonly mention: Mention;
  /** Each key with every value that it was given. */
  readonly entries: Map<string, Raw[]>;
  /** It was opened as a table, not implied by the keys inside it. */
  declared: boolean;
}

/** A value as a source shaped it, before a type gives it meaning. */
export type Raw = Cell | Row | Table;

export function cell(
  mention: Mention,
  input: Cell['input'],
  index = -1,
  split?: Cell['split'],
): Cell {
  return { kind: 'cell', mention, input, index, split };
}

export function row(mention: Mention, elements: Raw[]): Row {
  return { kind: 'row', mention, elements };
}

/** `counter` numbers the scalars, so that an error can point at one. */
export function toRaw(mention: Mention, input: Input, counter?: { next: number }): Raw {
  if (!isInputArray(input)) return cell(mention, input, counter ? counter.next++ : -1);
  return row(
    mention,
    input.map((element) => toRaw(mention, element, counter)),
  );
}

function valueOf(mention: Mention): Raw {
  const { inputs, split } = mention.item;
  const input = inputs.length === 1 ? inputs[0]! : inputs;
  return isInputArray(input) ? toRaw(mention, input, { next: 0 }) : cell(mention, input, -1, split);
}

function newTable(siblings: Raw[], mention: Mention): Table {
  const table: Table = { kind: 'table', mention, entries: new Map(), declared: false };
  siblings.push(table);
  return table;
}

/** The table that further keys go into: as in TOML, the last of an array of tables. */
function openTable(uses: Raw[], mention: Mention): Table {
  const last = uses.at(-1);
  const inner = last?.kind === 'row' ? last.elements.at(-1) : last;
  return inner?.kind === 'table' ? inner : newTable(uses, mention);
}

function addElement(uses: Raw[], mention: Mention): void {
  let last = uses.at(-1);
  if (last?.kind !== 'row' || !last.mention.item.element) uses.push((last = row(mention, [])));
  newTable(last.elements, mention).declared = true;
}

/** Puts what one source says of an option together, one entry for each time it gave the option. */
export function gather(mentions: readonly Mention[]): Raw[] {
  const top: Raw[] = [];
  for (const mention of mentions) {
    let uses = top;
    for (const key of mention.keys) {
      const { entries } = openTable(uses, mention);
      if (!entries.has(key)) entries.set(key, []);
      uses = entries.get(key)!;
    }
    if (!isMarker(mention.item)) uses.push(valueOf(mention));
    else if (mention.item.element) addElement(uses, mention);
    else openTable(uses, mention).declared = true;
  }
  return top;
}

/** The values of a table whose keys are 0, 1, 2…, which is how an array of mixed kinds arrives. */
export function indexedValues({ entries }: Table): Raw[] | undefined {
  const values: Raw[] = [];
  for (let index = 0; index < entries.size; index++) {
    const given = entries.get(String(index));
    if (given?.length !== 1) return undefined;
    values.push(given[0]!);
  }
  return values;
}

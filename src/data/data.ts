import { type ConfigItem, type Input, isInputArray } from '../base/item.js';
import type { Origin } from '../base/origin.js';
import type { Conventions } from '../base/source.js';

/** What one source said. */
export interface Layer {
  readonly priority: number;
  readonly conventions: Conventions;
  readonly items: readonly ConfigItem[];
  /** The documents that its origins point into, by name; `undefined` where two share one. */
  readonly texts: ReadonlyMap<string, string | undefined>;
  /** The layers of the files that it includes, which lie just below it, lowest first. */
  readonly included?: readonly Layer[];
}

interface Placed {
  /** Its key in the table around it. */
  readonly key: string;
  /** The item that gave it, or for a table that nothing opened, the first item inside it. */
  readonly item: ConfigItem;
  readonly layer: Layer;
}

/** Text, bytes or null. */
export interface Scalar extends Placed {
  readonly kind: 'scalar';
  readonly input: string | Uint8Array | null;
  /** Which scalar of its item's array it is; -1 outside one. */
  readonly index: number;
  /** Divides it for a type that takes several values. */
  readonly split: ConfigItem['split'];
  /** Set where its item cannot tell. */
  readonly quoted?: boolean;
}

export interface ArrayData extends Placed {
  readonly kind: 'array';
  /** One item's array as it came: it may be long, so `elementsOf` makes nodes only on request. */
  readonly inputs: readonly Input[] | undefined;
  elements: Data[] | undefined;
  /** How many parts of its item's `parents` lead to it, if several items make it. */
  readonly depth: number | undefined;
}

export interface Table extends Placed {
  readonly kind: 'table';
  /** In written order. A key that is given again, or a table that is continued, stands again. */
  members: Data[];
  /** It was opened as a table, not implied by the keys inside it. */
  readonly declared: boolean;
  /** If it is a command's, it says that the command is used. */
  readonly active: boolean;
  /** How many parts of its item's `parents` lead to it. */
  readonly depth: number;
}

/** A piece of a layer as its source shaped it, before an option gives it meaning. */
export type Data = Scalar | ArrayData | Table;

/** A scalar that stands where `at` does. */
export function scalarAt(
  { key, item, layer }: Placed,
  input: Scalar['input'],
  index = -1,
  split?: Scalar['split'],
): Scalar {
  return { kind: 'scalar', key, item, layer, input, index, split };
}

export function arrayAt({ key, item, layer }: Placed, elements: Data[]): ArrayData {
  return { kind: 'array', key, item, layer, inputs: undefined, elements, depth: undefined };
}

/** `counter` numbers the scalars, so that an error can point at one. */
export function inputAt(at: Placed, input: Input, counter?: { next: number }): Data {
  if (!isInputArray(input)) return scalarAt(at, input, counter ? counter.next++ : -1);
  return arrayAt(
    at,
    input.map((element) => inputAt(at, element, counter)),
  );
}

export function elementsOf(array: ArrayData): Data[] {
  const counter = { next: 0 };
  return (array.elements ??= array.inputs!.map((input) => inputAt(array, input, counter)));
}

export function isText(data: Data): data is Scalar & { readonly input: string } {
  return data.kind === 'scalar' && typeof data.input === 'string';
}

export function isNull(data: Data): boolean {
  return data.kind === 'scalar' && data.input === null;
}

/** Whether a word such as `null` in it may stand for something other than text. */
export function isUnquoted({ quoted, layer, index, split, item }: Scalar): boolean {
  if (quoted !== undefined || layer.conventions.divided) return !quoted;
  return index < 0 ? !!(split ?? item.split) : item.locate?.(index)?.quoted === false;
}

/** What it holds, if several items make it. */
export function childrenOf(data: Data): readonly Data[] | undefined {
  if (data.kind === 'table') return data.members;
  return data.kind === 'array' && data.depth !== undefined ? data.elements : undefined;
}

/** One node for each item in it that says something: a value, or an empty table. */
export function statedIn(data: Data, stated: Data[] = []): Data[] {
  const before = stated.length;
  for (const child of childrenOf(data) ?? []) statedIn(child, stated);
  if (stated.length === before && !isNull(data)) stated.push(data);
  return stated;
}

/** The last thing that was written in it, or else itself. */
export function lastIn(data: Data): Data {
  const last = childrenOf(data)?.at(-1);
  return last ? lastIn(last) : data;
}

/** The keys that lead to it in its source. */
export function keysOf(data: Data): string[] {
  const { parents, name } = data.item;
  const depth = data.kind === 'scalar' ? undefined : data.depth;
  return depth === undefined ? [...parents, name] : parents.slice(0, depth);
}

/** Whether its key comes from a name, such as a variable's, that cannot say case, `-` or `_`. */
export function hasLooseKey(data: Data): boolean {
  const { looseKeys } = data.item;
  return looseKeys !== undefined && keysOf(data).length <= looseKeys;
}

/** Where it stands, down to the element of an array, and how many characters it takes there. */
export function placeOf(data: Data): { origin: Origin; length: number | undefined } {
  const { origin, length, locate } = data.item;
  const element = data.kind === 'scalar' && data.index >= 0 ? locate?.(data.index) : undefined;
  if (!element?.line) return { origin, length };
  const { line, column } = element;
  return { origin: { ...origin, line, column }, length: element.length };
}

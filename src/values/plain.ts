import { writeDate } from '../base/dates.js';
import { writeBinaryString } from '../base/escapes.js';
import type { Plain } from '../base/document.js';
import type { Input } from '../base/item.js';
import { type Dictionary, isArray, isDictionary, mapValues } from '../base/objects.js';
import { printable } from '../base/text.js';
import { plainNull } from './null.js';
import { writeNumber } from './numbers.js';
import type { ScalarType, ValueType } from './type.js';

export type PlainScalar = Exclude<Plain, readonly Plain[] | PlainTable>;
export type PlainTable = { readonly [key: string]: Plain };

export function isPlainArray(value: Plain): value is readonly Plain[] {
  return Array.isArray(value);
}

export function isPlainTable(value: Plain): value is PlainTable {
  return isDictionary(value);
}

/** Whether a value from the program has the shape of `type`. */
export function hasType(type: ValueType, value: unknown): boolean {
  if (type.shape === 'scalar') return (value === null && !!type.nullable) || type.accepts(value);
  return hasMembers(type, value);
}

function hasMembers(type: Exclude<ValueType, { shape: 'scalar' }>, value: unknown): boolean {
  if (type.shape === 'tuple') {
    const { members } = type;
    if (!isArray(value) || value.length !== members.length) return false;
    return members.every((member, index) => hasType(member, value[index]));
  }
  const fits = (element: unknown): boolean => hasType(type.element, element);
  if (type.shape === 'map') return isDictionary(value) && Object.values(value).every(fits);
  const iterable = isArray(value) || (type.shape === 'set' && value instanceof Set);
  return iterable && [...(value as Iterable<unknown>)].every(fits);
}

/** Rebuilds a value with each scalar changed; `finish` sees each collection, sets as arrays. */
export function mapScalars(
  type: ValueType,
  value: unknown,
  change: (type: ScalarType, value: unknown) => unknown,
  finish: (type: ValueType, collection: object) => unknown = (_, collection) => collection,
): unknown {
  if (type.shape === 'scalar') return change(type, value);
  const inner = (element: unknown, index: number | string): unknown => {
    const elementType = type.shape === 'tuple' ? type.members[index as number]! : type.element;
    return mapScalars(elementType, element, change, finish);
  };
  if (type.shape === 'map') return finish(type, mapValues(value as Dictionary, inner));
  return finish(type, Array.from(value as Iterable<unknown>, inner));
}

export function toPlain(type: ValueType, value: unknown): Plain {
  return mapScalars(type, value, (scalar, element) =>
    element === null && scalar.nullable ? plainNull() : scalar.plain(element),
  ) as Plain;
}

/** For values whose type only a schema knows. */
export function dataToPlain(value: unknown): Plain {
  if (isArray(value) || value instanceof Set)
    return [...(value as Iterable<unknown>)].map(dataToPlain);
  if (isDictionary(value)) {
    const present = Object.entries(value).filter(([, member]) => member !== undefined);
    return Object.fromEntries(present.map(([key, member]) => [key, dataToPlain(member)]));
  }
  const kept = value instanceof Date || value instanceof Uint8Array;
  return kept || ['number', 'bigint', 'boolean'].includes(typeof value)
    ? (value as Plain)
    : String(value);
}

/** The text that reads back as this scalar. */
export function scalarText(value: PlainScalar): string {
  if (typeof value === 'number') return writeNumber(value);
  if (value instanceof Date) return writeDate(value);
  return value instanceof Uint8Array ? writeBinaryString(value) : String(value);
}

/** A table gives `key=value` texts, as on the command line. */
export function plainToInput(value: Plain): Input {
  if (isPlainArray(value)) return value.map(plainToInput);
  if (!isPlainTable(value)) return value instanceof Uint8Array ? value : scalarText(value);
  return Object.entries(value).map(([key, member]) => `${key}=${String(plainToInput(member))}`);
}

/** For people to read, on one line; text is quoted only where it could be misread. */
export function showPlain(value: Plain): string {
  if (isPlainArray(value)) return `[${value.map(showPlain).join(', ')}]`;
  if (isPlainTable(value)) {
    const pairs = Object.entries(value).map(
      ([key, member]) => `${showPlain(key)} = ${showPlain(member)}`,
    );
    return pairs.length > 0 ? `{ ${pairs.join(', ')} }` : '{}';
  }
  const text = printable(scalarText(value));
  return typeof value === 'string' && /^$|^\s|\s$|[,"[\]{}]/.test(text) ? `"${text}"` : text;
}

export function sameValue(a: unknown, b: unknown): boolean {
  if (Object.is(a, b)) return true;
  if (typeof a !== 'object' || typeof b !== 'object' || !a || !b) return false;
  if (a instanceof URL || b instanceof URL) return (a as URL).href === (b as URL).href;
  if (a instanceof Date || b instanceof Date) return a.valueOf() === b.valueOf();
  if (a instanceof RegExp && b instanceof RegExp) return String(a) === String(b);
  if (Symbol.iterator in a && Symbol.iterator in b) {
    const [left, right] = [[...(a as Iterable<unknown>)], [...(b as Iterable<unknown>)]];
    return (
      left.length === right.length && left.every((part, index) => sameValue(part, right[index]))
    );
  }
  if (isArray(a) || isArray(b)) return false;
  const keys = Object.keys(a);
  // An instance may keep its state in private fields, which only its text shows.
  if (!isDictionary(a) && `${a as unknown as string}` !== `${b as unknown as string}`) return false;
  return (
    keys.length === Object.keys(b).length &&
    keys.every(
      (key) => Object.hasOwn(b, key) && sameValue((a as Dictionary)[key], (b as Dictionary)[key]),
    )
  );
}

import type { Plain } from '../base/document.js';
import { isArray, isDictionary } from '../base/objects.js';
import { textsIn } from '../evaluate/lookup.js';
import type { Destination } from '../output/writable.js';
import type { Container, LeafNode } from '../tree/nodes.js';
import { addressIn, isAbsent, nested } from './addresses.js';
import { expanded } from './expanded.js';
import { textsOf, valueIn } from './new-value.js';
import type { Slot } from './slot.js';

/** What an element of a list says, a text for each value, by which it is known again. */
export type Facts = readonly string[];

function comparable(_: string, value: unknown): unknown {
  if (typeof value === 'bigint') return String(value);
  if (value instanceof Set) return [...value];
  return isDictionary(value) ? Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)) : value;
}

const textOf = (value: unknown): string => JSON.stringify(value, comparable);

/** A default says nothing: a program that passes back what it read gives those too. */
function factOf({ settings, path }: LeafNode, value: unknown): Facts {
  const text = isAbsent(value) ? '[]' : textOf(value);
  const isBlank = text === '[]' || (text === 'false' && settings.default === undefined);
  return isBlank || text === textOf(settings.default) ? [] : [`${path}=${text}`];
}

export function factsOfSlot(slot: Slot, where: Destination): Facts {
  if (slot.node?.kind === 'leaf') return factOf(slot.node, valueIn(slot.node, slot, where));
  return [...slot.members.values(), ...slot.elements].flatMap((inner) => factsOfSlot(inner, where));
}

export function factsOfRecord(container: Container, record: unknown): Facts {
  if (!isDictionary(record)) return [];
  const given = Object.entries(record).flatMap(
    ([key, value]) => addressIn(container, key, value) ?? [],
  );
  return nested(given).flatMap(({ head, value }) => {
    if (head.kind === 'leaf') return factOf(head, value);
    const isMany = head.kind === 'list' && (isArray(value) || isDictionary(value));
    return (isMany ? Object.values(value) : [value]).flatMap((one) => factsOfRecord(head, one));
  });
}

/** `1.0` is read as 1, and passed back so. */
const factOfTexts = (key: string, texts: readonly string[]): string =>
  textOf([key, texts.map((text) => text.replace(/\.0+$/, ''))]);

export function factsOfTable({ members }: Slot): Facts {
  return [...members].map(([key, { parts }]) =>
    factOfTexts(key, parts.map(expanded).flatMap(textsIn)),
  );
}

export function factsOfPlain(table: Plain): Facts {
  return Object.entries(table).map(([key, value]) => factOfTexts(key, textsOf(value as Plain)));
}

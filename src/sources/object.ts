'use late';

import { configError } from '../base/errors.js';
import type { ConfigItem } from '../base/item.js';
import { isArray, isDictionary, isThenable } from '../base/objects.js';
import { ItemBuilder, JSON_RESERVED } from '../formats/items.js';
import type { Entry, ScalarNode, TableNode, ValueNode } from '../formats/scanner/nodes.js';
import { nullKind } from '../values/null.js';
import { dataToPlain, type PlainScalar, scalarText } from '../values/plain.js';

const NOWHERE = { start: 0, end: 0, line: 0, column: 0 };

export interface ObjectReading {
  readonly source: string;
  readonly name: string;
  readonly maxDepth: number;
  readonly takesNull?: boolean | undefined;
  /** Whether keys lead to or into an option, where `$commands` and the like are keys as any other. */
  readonly isInOption: (keys: readonly string[]) => boolean;
}

function refusalOf(value: unknown, text: string): string | undefined {
  if (isThenable(value)) return 'a promise is no value: await it first';
  if (typeof value === 'function') return 'a function is no value: give its result';
  const hasNoText = typeof value === 'object' && /^\[object \w+\]$/.test(text);
  return hasNoText || typeof value === 'symbol'
    ? 'this is no value: give text, a number, an array or a plain object'
    : undefined;
}

function scalarOf(value: unknown, { takesNull }: ObjectReading): ScalarNode {
  const node = { kind: 'scalar', ...NOWHERE, input: 'null', quoted: false } as const;
  if (value === null || value === undefined || nullKind(value))
    return takesNull
      ? { ...node, isNull: true }
      : { ...node, refusal: 'null is no value: remove it' };
  if (value instanceof Uint8Array) return { ...node, input: value };
  if (value instanceof Date && Number.isNaN(value.valueOf()))
    return { ...node, refusal: 'this date is not valid' };
  const input = scalarText(dataToPlain(value) as PlainScalar);
  const refusal = refusalOf(value, input);
  return refusal ? { ...node, refusal } : { ...node, input, quoted: typeof value === 'string' };
}

function tableOf(members: object, keys: readonly string[], reading: ObjectReading): TableNode {
  const entries: Entry[] = [];
  for (const [key, given] of members instanceof Map ? members : Object.entries(members)) {
    if (given === undefined || (given === null && !reading.takesNull)) continue;
    const path = [...keys, String(key)];
    const isEscaped = JSON_RESERVED.test(key) && reading.isInOption(path);
    const value = nodeOf(given, path, reading);
    entries.push({ kind: 'entry', ...NOWHERE, key: [`${isEscaped ? '$' : ''}${key}`], value });
  }
  return { kind: 'table', ...NOWHERE, entries };
}

function nodeOf(value: unknown, keys: readonly string[], reading: ObjectReading): ValueNode {
  const isTable = isDictionary(value) || value instanceof Map;
  if (!isTable && !isArray(value) && !(value instanceof Set)) return scalarOf(value, reading);
  const { source, name, maxDepth } = reading;
  if (keys.length > maxDepth) {
    const message = `${name} is nested more than ${maxDepth} levels deep, or holds itself`;
    throw configError('limit', message, { source, name });
  }
  if (isTable) return tableOf(value, keys, reading);
  const inner = [...keys, '0'];
  const elements = Array.from(value, (element) => nodeOf(element, inner, reading));
  const isMixed = elements.some((node) =>
    node.kind === 'scalar' ? node.isNull || node.refusal : node.kind === 'table' || node.isMixed,
  );
  const input = elements.map((node) => (node.kind === 'table' ? [] : node.input));
  return { kind: 'array', ...NOWHERE, input, elements, isMixed };
}

/** The items for nested data, as if a JSON file held it. */
export function objectItems(data: object, reading: ObjectReading): ConfigItem[] {
  const { source, name, isInOption } = reading;
  const builder = new ItemBuilder({ isNested: true, split: (text) => [text] }, source, name);
  for (const entry of tableOf(data, [], reading).entries)
    if (entry.key[0] !== '$schema' || isInOption(entry.key)) builder.entry(entry);
  return builder.items;
}

'use late';

import { type Budget, WEIGHT } from '../base/budget.js';
import { configError } from '../base/errors.js';
import type { ConfigItem } from '../base/item.js';
import { isArray, isDictionary, isThenable } from '../base/objects.js';
import type { OptionInfo, SourceContext } from '../base/source.js';
import { fold } from '../base/text.js';
import { ItemBuilder, JSON_RESERVED } from '../formats/items.js';
import type { Entry, ScalarNode, TableNode, ValueNode } from '../formats/scanner/nodes.js';
import { PROFILE_SECTION } from '../tree/query.js';
import { nullKind } from '../values/null.js';
import { dataToPlain, type PlainScalar, scalarText } from '../values/plain.js';

const NOWHERE = { start: 0, end: 0, line: 0, column: 0 };

export interface ObjectReading {
  readonly source: string;
  readonly name: string;
  readonly maxDepth: number;
  /** An object can hold another many times over, so it may be far larger than it looks. */
  readonly budget: Budget;
  readonly takesNull?: boolean | undefined;
  /** Whether `$commands` or the like, at the end of `keys`, is a key as any other. */
  readonly isOrdinary: (keys: readonly string[]) => boolean;
}

/** Whether keys lead to or into an option or a section, and not just through commands and profiles. */
export function leadsIntoSettings(
  keys: readonly string[],
  { options, commands = [] }: SourceContext,
): boolean {
  let scope = '';
  let depth = 0;
  for (const [index, key] of keys.entries()) {
    if (index === 1 && depth === 0 && fold(keys[0]!) === PROFILE_SECTION) continue;
    const isNamed = (name: string): boolean => fold(name) === fold(key);
    const isBelow = (path: string): boolean => path.startsWith(scope);
    const command = commands.find(
      ({ path, names }) =>
        isBelow(path) && !path.includes('.', scope.length) && names.some(isNamed),
    );
    const isSetting = ({ path, parents, name }: OptionInfo): boolean =>
      isBelow(path) && (isNamed(name) || isNamed(parents[depth] ?? name));
    if (command) [scope, depth] = [`${command.path}.`, depth + 1];
    else if (options.some(isSetting)) return true;
  }
  return false;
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
    reading.budget.spend(1 + keys.length * WEIGHT.level, {
      source: reading.source,
      name: reading.name,
    });
    const isEscaped = JSON_RESERVED.test(key) && reading.isOrdinary(path);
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
  const size = value instanceof Set ? value.size : (value as unknown[]).length;
  reading.budget.spend(1 + size * WEIGHT.element, { source, name });
  const inner = [...keys, '0'];
  const elements = Array.from(value, (element) => nodeOf(element, inner, reading));
  const isMixed = elements.some((node) =>
    node.kind === 'scalar' ? node.isNull || node.refusal : node.kind === 'table' || node.isMixed,
  );
  if (isMixed) reading.budget.spend(size * (1 - WEIGHT.element), { source, name });
  const input = elements.map((node) => (node.kind === 'table' ? [] : node.input));
  return { kind: 'array', ...NOWHERE, input, elements, isMixed };
}

/** The items for nested data, as if a JSON file held it. */
export function objectItems(data: object, reading: ObjectReading): ConfigItem[] {
  const { source, name, isOrdinary } = reading;
  const builder = new ItemBuilder({ isNested: true, split: (text) => [text] }, source, name);
  for (const entry of tableOf(data, [], reading).entries)
    if (entry.key[0] !== '$schema' || isOrdinary(entry.key)) builder.entry(entry);
  return builder.items;
}

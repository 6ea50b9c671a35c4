'use late';

import { configError } from '../base/errors.js';
import type { ConfigDocument, ConfigTable, Plain } from '../base/document.js';
import { append } from '../base/objects.js';
import { printable } from '../base/text.js';
import { nullKind } from '../values/null.js';
import { isPlainArray, isPlainTable, type PlainScalar, scalarText } from '../values/plain.js';
import type { Dialect } from './dialect.js';
import { JSON_COMMANDS, JSON_DEFAULTS, JSON_RESERVED } from './items.js';
import { sectionPath } from './select.js';
import { nestUnder, saysSomething } from './write.js';

/** Keeps the order of keys that look like numbers, which an object would not. */
class JsonObject extends Map<string, Json> {}
type Json = Plain | JsonObject | Json[];

export function keyFor(name: string): string {
  return JSON_RESERVED.test(name) ? `$${name}` : name;
}

/** Whether grouping the tables by name would change their order. */
function areInterleaved(tables: readonly ConfigTable[]): boolean {
  const runs = tables.filter((table, index) => table.name !== tables[index - 1]?.name);
  return runs.length > new Set(tables.map(({ name }) => name)).size;
}

function isFinite(value: Plain): boolean {
  if (typeof value === 'number') return Number.isFinite(value);
  return typeof value !== 'object' || Object.values(value).every(isFinite);
}

function toObject(table: ConfigTable, inPassive = false): JsonObject {
  const object = new JsonObject();
  for (const { name, value, commented, exact } of table.entries) {
    if (value === undefined || commented) continue;
    if (exact && !isFinite(value))
      throw configError(
        'conversion',
        'JSON has no inf or nan for free-form data: write TOML or YAML',
      );
    object.set(keyFor(name), value);
  }
  const tables = table.tables.filter(saysSomething);
  const passive = inPassive ? [] : tables.filter((inner) => inner.passive);
  const active = inPassive ? tables : tables.filter((inner) => !inner.passive);
  const ordered = areInterleaved(active) ? active.filter((inner) => inner.command) : [];
  for (const inner of ordered.length > 0 ? active.filter((other) => !other.command) : active) {
    if (inner.element)
      append(object as Map<string, Json[]>, keyFor(inner.name), toObject(inner, inPassive));
    else object.set(keyFor(inner.name), toObject(inner, inPassive));
  }
  if (ordered.length > 0) {
    object.set(
      JSON_COMMANDS,
      ordered.map((inner) => new JsonObject([[inner.name, toObject(inner)]])),
    );
  }
  if (passive.length > 0) {
    object.set(
      JSON_DEFAULTS,
      new JsonObject(passive.map((inner) => [inner.name, toObject(inner, true)])),
    );
  }
  return object;
}

function block(open: string, lines: readonly string[], close: string, indent: string): string {
  if (lines.length === 0) return open + close;
  return `${open}\n${lines.map((line) => `${indent}  ${line}`).join(',\n')}\n${indent}${close}`;
}

function write(value: Json, indent: string): string {
  const inner = `${indent}  `;
  if (value instanceof JsonObject || isPlainTable(value as Plain)) {
    const pairs =
      value instanceof JsonObject
        ? [...value]
        : Object.entries(value as Record<string, Json>).map(
            ([key, member]) => [keyFor(key), member] as const,
          );
    return block(
      '{',
      pairs.map(([key, member]) => `${write(key, '')}: ${write(member, inner)}`),
      '}',
      indent,
    );
  }
  if (isPlainArray(value as Plain)) {
    const elements = (value as Json[]).map((element) => write(element, inner));
    const line = `[${elements.join(', ')}]`;
    return line.length < 60 && !line.includes('\n') ? line : block('[', elements, ']', indent);
  }
  return writeJsonScalar(value as PlainScalar);
}

export function writeJsonScalar(value: PlainScalar): string {
  const text = scalarText(value);
  // Other JSON readers would round a large integer.
  const isLiteral =
    typeof value === 'boolean' ||
    !!nullKind(value) ||
    (typeof value === 'number' && Number.isFinite(value)) ||
    (typeof value === 'bigint' && Number.isSafeInteger(Number(value)));
  return isLiteral ? text : printable(JSON.stringify(text));
}

export function writeJson(settings: ConfigDocument, dialect: Dialect = {}): string {
  const document = nestUnder(sectionPath(dialect), settings);
  const schema: [string, Json][] =
    document.schema === undefined ? [] : [['$schema', document.schema]];
  return `${write(new JsonObject([...schema, ...toObject(document)]), '')}\n`;
}

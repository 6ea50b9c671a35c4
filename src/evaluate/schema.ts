'use late';

import { readDate } from '../base/dates.js';
import { Refusal } from '../base/errors.js';
import { inputTexts } from '../base/item.js';
import { type Dictionary, put } from '../base/objects.js';
import { arrayAt, type Data, elementsOf, isNull, type Scalar, type Table } from '../data/data.js';
import { byKey, unite } from '../data/unite.js';
import { isTomlScalar } from '../formats/scanner/bare.js';
import { readNumber } from '../values/numbers.js';
import { keysOf, pastFallbacks, type Text } from '../values/schema-fallbacks.js';
import type { StandardIssue, StandardSchema } from '../values/type.js';
import { assertSynchronous } from '../values/validator.js';
import { sealed } from './presets.js';
import type { Reading } from './reading.js';

function typed(text: string): unknown[] {
  if (/^(?:true|false)$/i.test(text)) return [text.toLowerCase() === 'true'];
  if (!isTomlScalar(text)) return [];
  const number = readNumber(text);
  if (number === undefined) return [readDate(text) ?? text];
  const isWhole = /^-?\d+$/.test(text);
  return !isWhole
    ? [number]
    : Number.isSafeInteger(number)
      ? [number, BigInt(text)]
      : [BigInt(text)];
}

function asJson(text: string): unknown[] {
  try {
    return /^\s*(?:[[{]|null$)/.test(text) ? [JSON.parse(text)] : [];
  } catch {
    return [];
  }
}

/** What a text may stand for, the likeliest first: a file shows by its quotes what is text. */
function readingsOf({ item, layer, index, split }: Scalar, text: string): unknown[] {
  const { stored, divided, rawValues } = layer.conventions;
  const unquoted =
    stored && !rawValues && (index < 0 ? !!split : item.locate?.(index)?.quoted === false);
  const scalars = unquoted ? [...typed(text), text] : [text, ...typed(text)];
  const pieces = stored && text.includes('\n') ? text.trim().split('\n') : text.split(',');
  const list = divided || !split ? [text] : pieces.map((piece) => piece.trim());
  return [...scalars, ...asJson(text), list, list.map((piece) => typed(piece)[0] ?? piece)];
}

/** zod and valibot mark the issues that are about the kind of a value, which say least. */
function weightOf(issues: readonly StandardIssue[]): number {
  const isMismatch = ({ code, kind }: Dictionary): boolean =>
    code === 'invalid_type' || kind === 'schema';
  return issues.length + (issues as unknown as Dictionary[]).filter(isMismatch).length;
}

/** Data as plain values, each text in one of its readings at a time. */
class Offer {
  readonly texts = new Map<Data, Text & { readings: unknown[] }>();
  private readonly tables = new Map<Table, Map<string, Data>>();

  constructor(private readonly textOf: (data: Scalar) => string | undefined) {}

  /** `instead` has other readings for some texts. `keys` lead to `data`. */
  of(data: Data, instead?: ReadonlyMap<Text, unknown>, keys: readonly string[] = []): unknown {
    const inner = (part: Data, key: string | number): unknown =>
      this.of(part, instead, [...keys, String(key)]);
    if (data.kind === 'array') return elementsOf(data).map(inner);
    if (data.kind === 'table') {
      const value: Dictionary = {};
      for (const [key, member] of this.membersOf(data)) put(value, key, inner(member, key));
      return value;
    }
    const { input } = data;
    if (input === null) return null;
    let text = this.texts.get(data);
    if (!text) {
      const readings =
        typeof input === 'string'
          ? readingsOf(data, this.textOf(data) ?? '')
          : [input, ...inputTexts([input])];
      this.texts.set(data, (text = { keys, readings }));
    }
    return instead?.has(text) ? instead.get(text) : text.readings[0];
  }

  /** The part of `data` that an issue is about, or the nearest around it. */
  partAt(data: Data, issue: StandardIssue): Data {
    let part = data;
    for (const key of keysOf(issue)) {
      const inner =
        part.kind === 'table'
          ? this.membersOf(part).get(key)
          : part.kind === 'array' && elementsOf(part)[Number(key)];
      if (!inner) break;
      part = inner;
    }
    return part;
  }

  /** Moves on to the next reading, if there is one. */
  retract(part: Data): boolean {
    const left = this.texts.get(part)?.readings ?? [];
    if (left.length > 1) left.shift();
    else return false;
    return true;
  }

  private membersOf(table: Table): Map<string, Data> {
    let members = this.tables.get(table);
    if (members) return members;
    this.tables.set(table, (members = new Map()));
    for (const [key, parts] of byKey(table)) {
      const uses = unite(
        parts.filter((part) => !isNull(part)),
        true,
      );
      if (uses[0]) members.set(key, uses.length === 1 ? uses[0] : arrayAt(uses[0], [...uses]));
    }
    return members;
  }
}

/**
 * Sources give text, and a schema wants typed data without saying which type. So each text is
 * offered in its likeliest reading, and in the next wherever the schema objects to it or
 * ignores it.
 */
export function readWithSchema(
  reading: Reading,
  schema: StandardSchema,
  data: Data,
  textOf: (data: Scalar) => string | undefined,
): unknown {
  const before = reading.errors;
  const offer = new Offer(textOf);
  let best: readonly StandardIssue[] | undefined;
  try {
    for (let changed = true; changed;) {
      const result = assertSynchronous(schema['~standard'].validate(offer.of(data)), 'a schema');
      if (!result.issues) {
        const texts = [...offer.texts.values()];
        return sealed(
          pastFallbacks(schema, result.value, texts, (instead) => offer.of(data, instead)),
        );
      }
      if (!best || weightOf(result.issues) < weightOf(best)) best = result.issues;
      const parts = new Set(result.issues.map((issue) => offer.partAt(data, issue)));
      changed = [...parts].filter((part) => offer.retract(part)).length > 0;
    }
  } catch (error) {
    const cause = error instanceof RangeError ? new Refusal('is nested too deeply') : error;
    return reading.refuse('validation', data, cause);
  }
  for (const issue of reading.errors > before ? [] : best!) {
    const keys = keysOf(issue).join('.');
    const error = new Error(keys === '' ? issue.message : `${keys}: ${issue.message}`);
    reading.refuse('validation', offer.partAt(data, issue), error);
  }
  return undefined;
}

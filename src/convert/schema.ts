import { readDate } from '../base/dates.js';
import { inputTexts } from '../base/item.js';
import { type Dictionary, put } from '../base/objects.js';
import { isTomlScalar } from '../formats/scanner/bare.js';
import { readNumber } from '../values/numbers.js';
import type { StandardIssue, StandardSchema } from '../values/type.js';
import { assertSynchronous } from '../values/validator.js';
import { type Cell, indexedValues, type Raw, row } from './raw.js';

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
function readingsOf({ mention, index, split }: Cell, text: string): unknown[] {
  const { item, layer } = mention;
  const unquoted =
    layer.kind === 'config' && (index < 0 ? !!split : item.locate?.(index)?.quoted === false);
  const scalars = unquoted ? [...typed(text), text] : [text, ...typed(text)];
  const list =
    layer.kind === 'argv' || !split ? [text] : text.split(',').map((piece) => piece.trim());
  return [...scalars, ...asJson(text), list, list.map((piece) => typed(piece)[0] ?? piece)];
}

function single(uses: Raw[]): Raw {
  return uses.length === 1 ? uses[0]! : row(uses[0]!.mention, uses);
}

/** The part of `raw` that an issue is about, or the nearest around it. */
function partAt(raw: Raw, { path = [] }: StandardIssue): Raw {
  let part = raw;
  for (const step of path) {
    const key = String(typeof step === 'object' ? step.key : step);
    const uses = part.kind === 'table' ? part.entries.get(key) : undefined;
    const inner = part.kind === 'row' ? part.elements[Number(key)] : uses && single(uses);
    if (!inner) break;
    part = inner;
  }
  return part;
}

/** zod and valibot mark the issues that are about the kind of a value, which say least. */
function weightOf(issues: readonly StandardIssue[]): number {
  const isMismatch = ({ code, kind }: Dictionary): boolean =>
    code === 'invalid_type' || kind === 'schema';
  return issues.length + (issues as unknown as Dictionary[]).filter(isMismatch).length;
}

export interface SchemaFailure {
  readonly part: Raw;
  readonly message: string;
}

/**
 * Sources give text, and a schema wants typed data without saying which type. So each text is
 * offered in its likeliest reading, and in the next wherever the schema objects.
 */
export function readWithSchema(
  schema: StandardSchema,
  raw: Raw,
  textOf: (cell: Cell) => string,
): { value: unknown } | { failures: SchemaFailure[] } {
  const readings = new Map<Raw, unknown[]>();
  const toData = (part: Raw): unknown => {
    if (part.kind === 'cell') {
      if (!readings.has(part)) {
        const isText = typeof part.input === 'string';
        readings.set(
          part,
          isText ? readingsOf(part, textOf(part)) : [part.input, ...inputTexts([part.input])],
        );
      }
      return readings.get(part)![0];
    }
    if (part.kind === 'row') return part.elements.map(toData);
    const elements = part.declared ? undefined : indexedValues(part);
    if (elements) return elements.map(toData);
    const data: Dictionary = {};
    for (const [key, uses] of part.entries) put(data, key, toData(single(uses)));
    return data;
  };

  let best: readonly StandardIssue[] | undefined;
  for (let changed = true; changed;) {
    const result = assertSynchronous(schema['~standard'].validate(toData(raw)), 'a schema');
    if (!result.issues) return { value: result.value };
    if (!best || weightOf(result.issues) < weightOf(best)) best = result.issues;
    changed = false;
    for (const part of new Set(result.issues.map((issue) => partAt(raw, issue)))) {
      const left = readings.get(part) ?? [];
      if (left.length < 2) continue;
      left.shift();
      changed = true;
    }
  }
  const failures = best!.map((issue) => {
    const keys = (issue.path ?? []).map((step) =>
      String(typeof step === 'object' ? step.key : step),
    );
    return {
      part: partAt(raw, issue),
      message: keys.length > 0 ? `${keys.join('.')}: ${issue.message}` : issue.message,
    };
  });
  return { failures };
}

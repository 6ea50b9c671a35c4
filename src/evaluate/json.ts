'use late';

import { countIn } from '../base/text.js';
import { WEIGHT } from '../base/budget.js';
import { bytesToText } from '../base/escapes.js';
import { DEFAULT_LIMITS } from '../base/read-context.js';
import { type Dictionary, isArray, isDictionary, own, put } from '../base/objects.js';
import {
  arrayAt,
  type Data,
  elementsOf,
  isText,
  isUnquoted,
  type Scalar,
  scalarAt,
} from '../data/data.js';
import { unite } from '../data/unite.js';
import { isTomlScalar } from '../formats/scanner/bare.js';
import { isIndex } from '../tree/file-keys.js';
import { readNumber } from '../values/numbers.js';
import { type Given, mergeEntries } from './entries.js';
import { sealed } from './presets.js';
import type { Reading } from './reading.js';

/** The one that `repeat` keeps of several uses of a key. */
type Pick = (reading: Reading, uses: readonly Data[]) => Data | undefined;

// Not `{name}`, `[::1]` or `[INFO] ready`.
const STARTS_AS_JSON =
  /^\s*(?:\{\s*(?:["'\u201c]|[\w-]+\s*[:=]|$)|\[\s*(?:["'\u201c{[]|(?:-?[\d.]+|true|false|null)\s*(?:,|$)|$))/;

function isTooLarge(text: string, number: number): boolean {
  if (/^[-+]?[\d_]+$/.test(text)) return !Number.isSafeInteger(number);
  return Math.abs(number) === Infinity && /\d/.test(text);
}

function toData(at: Data, key: string, value: unknown, depth: number): Data {
  const placed = { ...at, key };
  if (depth > DEFAULT_LIMITS.depth) throw new RangeError();
  if (isArray(value))
    return arrayAt(
      placed,
      value.map((part) => toData(at, key, part, depth + 1)),
    );
  if (!isDictionary(value))
    return { ...scalarAt(placed, String(value)), quoted: typeof value === 'string' };
  const members = Object.entries(value).map(([name, part]) => toData(at, name, part, depth + 1));
  const { item, layer } = at;
  return {
    kind: 'table',
    key,
    item,
    layer,
    members,
    declared: true,
    active: false,
    depth: item.parents.length,
  };
}

function isJsonText(text: string): boolean {
  return STARTS_AS_JSON.test(text) && /[}\]]\s*$/.test(text);
}

/** A variable or an argument is JSON if it parses as JSON, and else text. */
function structured(reading: Reading, data: Data): Data {
  const { item, layer } = data;
  const { stored, rawValues } = layer.conventions;
  const isRaw =
    isText(data) && (rawValues || !stored || item.verbatim) && data.quoted === undefined;
  if (!isRaw && isText(data) && isUnquoted(data) && isJsonText(data.input)) {
    reading.warn(
      data,
      'is read as text, not as JSON: for data, write a line for each key; for text, put it in quotes if the format has them, or declare t.string',
    );
    return { ...data, quoted: true };
  }
  if (!isRaw || !(isUnquoted(data) || item.verbatim) || item.failure) return data;
  if (/^\s*[[{]/.test(data.input)) {
    const [elements, arrays, tables, keys] = [...',[{:'].map((mark) => countIn(data.input, mark));
    reading.report.budget.spend(
      elements! * WEIGHT.gathered + arrays! + tables! + keys!,
      item.origin,
    );
  }
  try {
    // JSON.parse would round a long integer, and make Infinity of 1e400.
    const text = data.input.replace(/"(?:[^"\\]|\\.)*"?|-?\d[\d.eE+-]*/g, (token) =>
      token[0] !== '"' && isTooLarge(token, Number(token)) ? `"${token}"` : token,
    );
    const value: unknown = JSON.parse(text);
    if (text !== data.input)
      reading.warn(
        data,
        'holds digits too large for a number, which are kept as text: put them in quotes',
      );
    const at = item.looseKeys ? { ...data, item: { ...item, looseKeys: undefined } } : data;
    return toData(at, data.key, value, 0);
  } catch (error) {
    if (error instanceof RangeError) reading.fail('limit', data, 'is nested too deeply');
    else if (STARTS_AS_JSON.test(data.input))
      reading.warn(
        data,
        'is not valid JSON, so it is read as text: mend it, or write it as a JSON string if text is meant',
      );
    return { ...data, quoted: true };
  }
}

/** What the layers give, and those of them whose tables merge: all above any that gives something else. */
export function jsonLayers(reading: Reading, given: Given): { all: Given; tables: Given } {
  const all = given.map((uses) =>
    unite(
      uses.map((use) => structured(reading, use)),
      true,
    ),
  );
  const replacing = all.findLastIndex((uses) => uses.some(({ kind }) => kind !== 'table'));
  return { all, tables: all.slice(replacing + 1) };
}

function scalarValue(reading: Reading, data: Scalar): unknown {
  const { input, item } = data;
  if (item.failure) return reading.fail(item.failure.code, data, item.failure.message);
  if (input === null) return null;
  if (typeof input !== 'string') {
    try {
      return bytesToText(input);
    } catch (error) {
      return reading.refuse('conversion', data, error);
    }
  }
  if (!item.bare && !isUnquoted(data)) return input;
  if (input === 'null') return null;
  if (data.layer.conventions.stored && /^(?:true|false|null|-?[\d.]+),$/.test(input))
    reading.warn(data, 'is read as text, as it ends in a comma: remove that, or put it in quotes');
  if (/^(?:true|false|True|False|TRUE|FALSE)$/.test(input)) return input.length === 4;
  const number = (item.isNumber ?? isTomlScalar)(input) ? readNumber(input) : undefined;
  if (number === undefined || !isTooLarge(input, number)) return number ?? input;
  reading.warn(data, 'is too large for a number, so it is kept as text: put it in quotes');
  return input;
}

/** Free-form data. Tables merge key by key, over `base`; anything else replaces what is below. */
export function jsonValue(reading: Reading, given: Given, base: unknown, pick: Pick): unknown {
  const { all, tables } = jsonLayers(reading, given);
  const alone = (data: Data): unknown => jsonValue(reading, [[data]], undefined, pick);
  if (tables.length === 0) {
    const data = pick(reading, all.at(-1)!);
    if (data?.kind === 'scalar') return scalarValue(reading, data);
    return (
      data && (data.kind === 'table' ? alone(data) : Object.freeze(elementsOf(data).map(alone)))
    );
  }
  const below = isDictionary(base) ? base : undefined;
  const [first] = tables[0]!;
  const lower = all.at(-tables.length - 1)?.at(-1);
  const replacesArray = lower ? lower.kind === 'array' : isArray(base);
  if (replacesArray && first!.kind === 'table' && isIndex(first!.members[0]?.key))
    reading.warn(first!, 'replaces a whole array, as an index is a key here: give the whole array');
  const result = { ...(sealed(below) as Dictionary | undefined) };
  for (const [key, layers] of mergeEntries(reading, tables, below))
    put(result, key, jsonValue(reading, layers, own(below, key), pick));
  return Object.freeze(result);
}

import { bytesToText, writeBinaryString } from '../base/escapes.js';
import {
  arrayAt,
  type Data,
  elementsOf,
  isText,
  isUnquoted,
  type Scalar,
  scalarAt,
} from '../data/data.js';
import { resolvePath } from '../host/paths.js';
import { applyChecks, ruleContext } from '../values/elements.js';
import { readNumber, writeNumber } from '../values/numbers.js';
import type { ParseContext, ScalarType } from '../values/type.js';
import { appliesAt } from '../values/validator.js';
import type { Given } from './entries.js';
import { jsonValue } from './json.js';
import { joinPair, pairsIn } from './pairs.js';
import type { Reading } from './reading.js';
import { readWithSchema } from './schema.js';
import { undividedRefusal } from './undivided.js';

/** Where a value stands in its option's, for the validators that apply to one place only. */
export interface Site {
  /** In a tuple, whose checks wait for the whole. */
  readonly member?: number | undefined;
  /** In the nearest list or set. */
  readonly index?: number | undefined;
}

export const WHOLE: Site = {};

export function parseContext(reading: Reading, data: Data): ParseContext {
  return {
    resolvePath: (text) => resolvePath(text, reading.surroundings, data.item.origin),
    warn: (message, detail) => reading.warn(data, message, detail),
    binaryUnits: data.item.binaryUnits,
  };
}

/** A scalar's text after the option's transforms. Here, as below, a failure gives `undefined`. */
function transform(
  reading: Reading,
  type: ScalarType,
  data: Scalar,
  site: Site,
): string | undefined {
  const { input, item } = data;
  if (item.failure) return reading.fail(item.failure.code, data, item.failure.message);
  if (input === null) return reading.fail('conversion', data, 'null is no value here: remove it');
  let text: string | undefined;
  try {
    if (typeof input === 'string') text = input;
    else text = type.family === 'bytes' ? writeBinaryString(input) : bytesToText(input);
    for (const rule of reading.leaf.transforms) {
      const applies = (rule.element ?? site.member) === (site.member ?? rule.element);
      if (!applies || !appliesAt(rule, site.index)) continue;
      const { cwd } = reading.surroundings;
      text = rule.transform(text, ruleContext(type, cwd, site.index, item.binaryUnits));
    }
    return text;
  } catch (error) {
    return reading.refuse(text === undefined ? 'conversion' : 'validation', data, error, text);
  }
}

function parse(reading: Reading, type: ScalarType, data: Data, text: string): unknown {
  const standsAlone = data.item.bare && text === 'true' && type.family !== 'boolean';
  try {
    const said = data.item.translate?.(text, type.name, (doubt) => reading.warn(data, doubt));
    const value = type.parse(said ?? text, parseContext(reading, data));
    if (standsAlone && reading.leaf.role !== 'flag')
      reading.warn(data, 'is assumed, as the key stands alone: add a value');
    return value;
  } catch (error) {
    if (standsAlone) return reading.fail('conversion', data, `needs a value (${type.name})`);
    return reading.refuse(
      type.family === 'choice' ? 'validation' : 'conversion',
      data,
      (reading.leaf.type !== type && undividedRefusal(reading, type, data, text)) || error,
      text,
    );
  }
}

/** Null is spelled so, without quotes, or as an empty table, for formats that have no word for it. */
function saysNull(data: Data): boolean {
  if (data.kind !== 'scalar') return data.kind === 'table' && data.members.length === 0;
  return data.input === null || (data.input === 'null' && isUnquoted(data) && !data.item.failure);
}

/** One value of a scalar type, not yet checked. */
export function readScalar(reading: Reading, type: ScalarType, given: Data, site: Site): unknown {
  const data = type.fromPair ? joinPair(type, given) : given;
  if (type.nullable && saysNull(data)) return null;
  if (type.isJson) return jsonValue(reading, [[data]], undefined, pick);
  if (type.schema)
    return readWithSchema(reading, type.schema, data, (part) =>
      transform(reading, type, part, site),
    );
  if (data.kind === 'scalar') {
    const text = transform(reading, type, data, site);
    return text === undefined ? undefined : parse(reading, type, data, text);
  }
  const orPair = reading.leaf.type.shape === 'map' ? ', or give the map as key=value' : '';
  const cure =
    data.kind === 'table' && !data.declared ? `; quote a key that holds a dot${orPair}` : '';
  const found = data.kind === 'array' ? 'an array' : 'a table';
  return reading.fail('conversion', data, `expected one ${type.name} here, not ${found}${cure}`);
}

function check(
  reading: Reading,
  type: ScalarType,
  value: unknown,
  data: Data,
  site = WHOLE,
): unknown {
  const { checks } = reading.leaf;
  try {
    if (checks.length > 0)
      applyChecks(checks, type, value, reading.surroundings.cwd, undefined, site.index);
    return value;
  } catch (error) {
    return reading.refuse('validation', data, error, value);
  }
}

export function readChecked(reading: Reading, type: ScalarType, data: Data, site: Site): unknown {
  const before = reading.errors;
  const value = readScalar(reading, type, data, site);
  return reading.errors > before ? undefined : check(reading, type, value, data, site);
}

/** Free-form data from all the layers, checked as a whole. */
export function readJson(reading: Reading, type: ScalarType, given: Given, base: unknown): unknown {
  const before = reading.errors;
  const value = jsonValue(reading, given, base, (_, uses) => pick(reading, standing(uses)));
  return reading.errors > before ? undefined : check(reading, type, value, given.at(-1)!.at(-1)!);
}

function addUp(values: readonly unknown[]): unknown {
  if (values.every((value) => typeof value === 'bigint'))
    return values.reduce((sum, value) => sum + value, 0n);
  const numbers = values.map((value) => (typeof value === 'string' ? readNumber(value) : value));
  const isText = typeof values[0] === 'string';
  if (!numbers.every((number) => typeof number === 'number'))
    return isText ? values.join('') : values.at(-1);
  const sum = numbers.reduce((total, number) => total + number, 0);
  return isText ? writeNumber(sum) : sum;
}

/** `repeat: 'join'` and `'sum'`: one checked value out of several. */
export function combine(
  reading: Reading,
  type: ScalarType,
  given: readonly Data[],
  repeat: 'join' | 'sum',
): unknown {
  const last = given.at(-1)!;
  const before = reading.errors;
  const parts = given.map((data) =>
    repeat === 'join' && data.kind === 'scalar'
      ? transform(reading, type, data, WHOLE)
      : readScalar(reading, type, data, WHOLE),
  );
  if (reading.errors > before) return undefined;
  if (repeat === 'join') {
    const text = parts.join(reading.leaf.settings.delimiter ?? '\n');
    const joined = scalarAt(last, text);
    const value = parse(reading, type, joined, text);
    return reading.errors > before ? undefined : check(reading, type, value, joined);
  }
  const sum = addUp(parts);
  if (!type.accepts(sum))
    return reading.fail('conversion', last, `the sum does not fit the type ${type.name}`);
  const shown = given.length > 1 && typeof sum !== 'object' ? scalarAt(last, String(sum)) : last;
  return check(reading, type, sum, shown);
}

function repeatOf({ leaf }: Reading, { layer }: Data): string {
  const isLastFlag = leaf.role === 'flag' && layer.conventions.explicitFlags;
  return leaf.settings.repeat ?? (leaf.role === 'count' ? 'sum' : isLastFlag ? 'last' : 'error');
}

/** Leaves out what a later key of the same source replaces. */
export function standing(given: readonly Data[]): readonly Data[] {
  // `a.b` and `a.b.c` are two keys to their format, so neither replaces the other.
  const isReplaced =
    given.length > 1 && given.at(-1)!.item.overrides && given.every(({ kind }) => kind !== 'table');
  return isReplaced ? given.slice(-1) : given;
}

/** The one of several values that `repeat` keeps. */
export function pick(reading: Reading, given: readonly Data[]): Data | undefined {
  const [first, second] = given as [Data, Data | undefined];
  if (!second) return first;
  const repeat = repeatOf(reading, first);
  if (repeat !== 'error') return repeat === 'first' || repeat === 'all' ? first : given.at(-1);
  const { item } = first;
  if (item === second.item && !item.uses && first.kind === 'scalar' && first.index >= 0)
    return reading.fail('count', second, `takes one value, not ${given.length}`);
  const isSamePlace = item.origin.line === undefined && item.label === second.item.label;
  return reading.fail(
    'count',
    second,
    (veil) =>
      `is given more than once${isSamePlace ? '' : `, after ${veil.place(first)}`}: keep one`,
  );
}

/** The value of a scalar type, from each time that one layer gave it. */
export function scalarValue(
  reading: Reading,
  type: ScalarType,
  all: readonly Data[],
  site = WHOLE,
): unknown {
  if (all.length === 1 && all[0]!.kind === 'scalar' && !type.fromPair)
    return readChecked(reading, type, all[0]!, site);
  return oneOfSeveral(reading, type, all, site);
}

function oneOfSeveral(
  reading: Reading,
  type: ScalarType,
  all: readonly Data[],
  site: typeof WHOLE,
): unknown {
  const uses = reading.leaf.settings.repeat ? all : standing(all);
  const given = uses.flatMap((use) => {
    if (type.fromPair) return pairsIn(reading, type, use);
    if (use.kind !== 'array' || type.schema) return use;
    return use.item.text === undefined ? elementsOf(use) : scalarAt(use, use.item.text);
  });
  if (given.length === 0)
    return reading.fail('count', uses[0]!, 'takes one value, not an empty array');
  const repeat = repeatOf(reading, uses[0]!);
  if (given.length > 1 && (repeat === 'join' || repeat === 'sum'))
    return combine(reading, type, given, repeat);
  const chosen = pick(reading, given);
  const value = chosen && readChecked(reading, type, chosen, site);
  if (uses === all || !type.schema || type.isJson || !Array.isArray(value)) return value;
  // The schema takes a list, whose elements are then the lines since the last empty one.
  const lines = all.slice(all.findLastIndex((use) => isText(use) && use.input === '') + 1);
  return lines.length > 1 ? readChecked(reading, type, arrayAt(lines[0]!, lines), site) : value;
}

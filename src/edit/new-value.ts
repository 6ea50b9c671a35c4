import type { Plain } from '../base/document.js';
import { inputTexts } from '../base/item.js';
import { childrenOf, type Data, isNull, isText } from '../data/data.js';
import { textsIn } from '../evaluate/lookup.js';
import { evaluateOption } from '../evaluate/option.js';
import { adopt } from '../evaluate/presets.js';
import { Reading } from '../evaluate/reading.js';
import { choicesOf } from '../output/facts.js';
import { type Destination, needsQuotes, readBack, toWritable } from '../output/writable.js';
import { Report } from '../report/report.js';
import { ANY_NUMBER, type LeafNode, NONE } from '../tree/nodes.js';
import { listMembers } from '../values/members.js';
import {
  hasType,
  isPlainArray,
  isPlainTable,
  sameValue,
  toPlain,
  scalarText,
} from '../values/plain.js';
import {
  holdsByteCounts,
  holdsFloats,
  holdsNull,
  isSequence,
  scalarsOf,
  type ValueType,
} from '../values/type.js';
import { expanded } from './expanded.js';
import type { Setting, Slot } from './slot.js';

/** A value as a user typed it, for the option's own type to read. */
export class Typed {
  constructor(readonly texts: readonly string[]) {}
}

// Past this, `3600000ms` follows the file less well than `1h` does.
const LARGEST_AMOUNT = 1000;

/** Whether null is a value for an option, and not the lack of one. */
export function takesNull({ type }: LeafNode): boolean {
  return type.shape === 'scalar' && !!(type.nullable ?? type.isJson);
}

export function jsonOrText(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return text;
  }
}

/** Null and free-form data are typed as in an argument. */
function unquoted({ type }: LeafNode, given: unknown): unknown {
  if (!(given instanceof Typed) || type.shape !== 'scalar') return given;
  if (type.nullable && sameValue(given.texts, ['null'])) return null;
  if (!type.isJson) return given;
  const values = given.texts.map(jsonOrText);
  return values.length === 1 ? values[0] : values;
}

/** An option as it reads a part of its value that has `type`. */
export function partOf(leaf: LeafNode, type: ValueType): LeafNode {
  const settings = { ...leaf.settings, repeat: undefined, merge: undefined };
  return {
    ...leaf,
    type,
    expected: ANY_NUMBER,
    settings: settings as unknown as LeafNode['settings'],
  };
}

/** What to write for a value, if the option's type and validators take it. */
export function plainOf(
  leaf: LeafNode,
  asked: unknown,
  where: Destination,
  report: Report,
): Plain | undefined {
  const { type, path } = leaf;
  const before = report.errors.length;
  const given = unquoted(leaf, asked);
  let value = given;
  if (given instanceof Typed) {
    const { texts } = given;
    const plain = texts.length === 1 && type.shape === 'scalar' ? texts[0]! : texts;
    value = readBack(leaf, plain, undefined, where, report);
    if (report.errors.length > before) return undefined;
    const isAsTyped =
      leaf.transforms.length > 0 ||
      leaf.names[0]!.negated ||
      scalarsOf(type).some(({ family }) => family === 'path' || family === 'schema');
    if (isAsTyped && type.shape !== 'map') return plain;
    if (isAsTyped)
      return Object.fromEntries(
        texts.map((text) => [text.split('=', 1)[0], text.slice(text.indexOf('=') + 1)]),
      );
  } else if (!hasType(type, given)) {
    const choices = choicesOf(leaf);
    const message = `${path} needs a value of type ${type.name}${choices ? `: one of ${listMembers(choices)}` : ''}`;
    report.fail({ code: 'conversion', message, path });
    return undefined;
  }
  const outcome = { value: adopt(type, value, where), stack: NONE, winners: NONE, base: undefined };
  const { plain = toPlain(type, value) } = toWritable(leaf, outcome, value, where);
  readBack(leaf, plain, undefined, where, report);
  return report.errors.length > before ? undefined : plain;
}

/** What the parts of a slot give an option; `undefined` if they are wrong. */
export function valueIn(leaf: LeafNode, { parts, names }: Slot, where: Destination): unknown {
  const said = parts.flatMap((data, index) =>
    isNull(data) && !takesNull(leaf)
      ? []
      : { data: expanded(data), name: names[index] ?? leaf.names[0]! },
  );
  const reading = new Reading(leaf, leaf.path, where, new Report());
  return said.length === 0 ? undefined : evaluateOption(reading, [said], undefined).value;
}

/** A measure in the unit of the one that it replaces, if that says it exactly. */
function inOldUnit(
  leaf: LeafNode,
  value: unknown,
  { parts: [old] }: Slot,
  where: Destination,
): Plain | undefined {
  if (typeof value !== 'number' || !old || !isText(old) || old.item.binaryUnits) return undefined;
  const unit = /^\d+(?:\.\d+)?(\s*[a-z]*)$/i.exec(old.input)?.[1];
  // Other programs count a bare M by 1024 and do not know MiB, so a number is the next best.
  const units = unit === undefined ? [] : /^[kmgt]$/i.test(unit) ? [unit, ''] : [unit];
  for (const suffix of units) {
    const amount =
      value /
      Number(
        readBack(partOf({ ...leaf, checks: NONE }, leaf.type), `1${suffix}`, undefined, where),
      );
    const plain = suffix === '' ? amount : `${amount}${suffix}`;
    const isNeat = Number.isSafeInteger(amount) && (suffix === '' || amount < LARGEST_AMOUNT);
    if (isNeat && readBack(leaf, plain, undefined, where) === value) return plain;
  }
  return undefined;
}

/** Whether only quotes and brackets tell the option what a value is. */
function needsExact({ type, settings }: LeafNode, plain: Plain, slot: Slot): boolean {
  if (!isPlainArray(plain)) return needsQuotes(type, plain);
  const isRepeated = slot.parts.length > 1 || slot.parts.some(({ kind }) => kind === 'array');
  const hasRows = isSequence(type) && type.element.shape !== 'scalar';
  return (
    type.shape === 'scalar' ||
    holdsNull(type) ||
    settings.delimiter !== undefined ||
    hasRows ||
    (type.shape === 'tuple' && isRepeated)
  );
}

/** The setting that gives `leaf`, or the part of it that it stands for, the value of `plain`. */
export function settingFor(leaf: LeafNode, plain: Plain, slot: Slot, where: Destination): Setting {
  const { type } = leaf;
  const meant = readBack(leaf, plain, undefined, where);
  const measure = type.shape === 'scalar' && type.family === 'measure' ? type : undefined;
  const inUnit = measure && inOldUnit(leaf, meant, slot, where);
  const isSize = holdsByteCounts(type);
  return {
    value: inUnit ?? plain,
    float: holdsFloats(type),
    size: isSize && inUnit === undefined,
    exact: needsExact(leaf, plain, slot),
    isIn: (other) => meant !== undefined && sameValue(valueIn(leaf, other, where), meant),
  };
}

export function textsOf(plain: Plain): string[] {
  if (isPlainArray(plain)) return plain.flatMap(textsOf);
  if (isPlainTable(plain)) return Object.values(plain).flatMap(textsOf);
  return inputTexts([plain instanceof Uint8Array ? plain : scalarText(plain)]);
}

/** A format without brackets says an empty list with a key that has no value. */
const isBlank = (part: Data): boolean => isText(part) && part.input === '' && !!part.split;

/** For a place where no type says what a value means, so that only its text can be compared. */
export function textSetting(plain: Plain): Setting {
  const texts = textsOf(plain);
  return {
    value: plain,
    exact: true,
    isIn: ({ parts }) =>
      parts.length > 0 &&
      (texts.length > 0 || !parts.some(childrenOf) || !sameValue(plain, [])) &&
      sameValue(parts.filter((part) => texts.length > 0 || !isBlank(part)).flatMap(textsIn), texts),
  };
}

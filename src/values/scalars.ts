import { looksLikeDate, readDate } from '../base/dates.js';
import { Refusal } from '../base/errors.js';
import { isBinaryString, readBinaryString } from '../base/escapes.js';
import type { Plain } from '../base/document.js';
import { graphemes } from '../base/layout.js';
import { isArray, isDictionary } from '../base/objects.js';
import { doubtPath, doubtTimeZone, doubtUrl } from './doubts.js';
import { current, type Filters, findMember, type Lazy, notAMember } from './members.js';
import {
  type Complex,
  joinComplex,
  parseBigInt,
  parseComplex,
  parseFloating,
  parseInteger,
  readBoolean,
  readNumber,
  refuse,
  writeComplex,
} from './numbers.js';
import type { ParseContext, ScalarType } from './type.js';
import { parseDuration, parseQuantity, parseSize, writeDuration, writeSize } from './units.js';

const LONGEST_CHARACTER = 32;

export function scalar<T>(
  name: string,
  family: ScalarType['family'],
  parse: ScalarType<T>['parse'],
  accepts: (value: unknown) => boolean,
  plain: (value: T) => Plain = (value) => value as Plain,
): ScalarType<T> {
  return { shape: 'scalar', name, family, parse, accepts, plain };
}

function isText(value: unknown): value is string {
  return typeof value === 'string';
}

function isCharacter(value: unknown): boolean {
  return isText(value) && value.length <= LONGEST_CHARACTER && graphemes(value).length === 1;
}

function parseCharacter(text: string): string {
  if (!isCharacter(text)) throw new Refusal('is not exactly one character');
  return text;
}

function parseDate(text: string, context: ParseContext): Date {
  const date = readDate(text.trim());
  if (date && /\d[T ]\d[\d:.]*$/i.test(text.trim())) doubtTimeZone(date, context);
  if (date) return date;
  if (looksLikeDate(text.trim())) throw new Refusal('is not a day or time that exists');
  if (/^\s*\d\d?[./-]\d\d?[./-]\d/.test(text)) {
    throw new Refusal('is ambiguous, as day and month can stand in either order: write YYYY-MM-DD');
  }
  return refuse(text, 'a date such as 2026-03-04 or 2026-03-04T12:30:00Z');
}

function parseUrl(text: string, context: ParseContext): URL {
  // `localhost:8080` is a valid URL whose scheme is `localhost`, which nobody means.
  const hostAndPort = /^(?!tel:|sms:)[\w.-]+:\d+(?:\/|$)/i.test(text);
  const isValid = !hostAndPort && URL.canParse(text);
  if (!isValid && /^\w[\w+]*:\/\/[^/?#@]*[/?#].*@/.test(text))
    refuse(text, 'a URL: in a password write / as %2F, # as %23 and ? as %3F');
  if (!isValid) refuse(text, 'a URL with a scheme, such as https://example.com');
  if (!/^\w\w+:\/\/(?!.*\/\/)[^@\s]*$/.test(text)) doubtUrl(text.trim(), context);
  return new URL(text);
}

function parsePath(text: string, context: ParseContext): string {
  if (text === '') refuse(text, 'a path');
  if (/^(?:[$%-]|~\w|[\w+]+:\/\/)/.test(text)) doubtPath(text, context);
  return context.resolvePath(text);
}

function isComplex(value: unknown): boolean {
  return isDictionary(value) && typeof value.re === 'number' && typeof value.im === 'number';
}

export const string = scalar('string', 'text', (text) => text, isText);
export const char = scalar('char', 'text', parseCharacter, isCharacter);
export const int = scalar('int', 'integer', parseInteger, Number.isSafeInteger);
export const bigint = scalar(
  'bigint',
  'integer',
  parseBigInt,
  (value) => typeof value === 'bigint',
);
export const float = scalar('float', 'float', parseFloating, (value) => typeof value === 'number');
export const complex = scalar<Complex>('complex', 'measure', parseComplex, isComplex, writeComplex);
export const complexPair: ScalarType<Complex> = { ...complex, fromPair: joinComplex };
export const url = scalar('url', 'text', parseUrl, (value) => value instanceof URL, String);
export const duration = scalar(
  'duration',
  'measure',
  parseDuration,
  Number.isFinite,
  writeDuration,
);
export const bool = scalar(
  'bool',
  'boolean',
  (text) => readBoolean(text) ?? refuse(text, 'true or false'),
  (value) => typeof value === 'boolean',
);
export const bytes = scalar<Uint8Array>(
  'bytes',
  'bytes',
  (text) => (isBinaryString(text) ? readBinaryString(text) : new TextEncoder().encode(text)),
  (value) => value instanceof Uint8Array,
);
export const date = scalar(
  'date',
  'date',
  parseDate,
  (value) => value instanceof Date && !Number.isNaN(value.getTime()),
);
export const path = scalar('path', 'path', parsePath, (value) => isText(value) && value !== '');
export const size = scalar(
  'size',
  'measure',
  parseSize,
  (value) => Number.isSafeInteger(value) && (value as number) >= 0,
  writeSize,
);

export function quantity(
  units: Readonly<Record<string, number>>,
  { powers }: { readonly powers?: boolean } = {},
): ScalarType<number> {
  const base = Object.keys(units).find((name) => units[name] === 1);
  return scalar(
    'quantity',
    'measure',
    (text, context) => parseQuantity(text, units, context, powers),
    Number.isFinite,
    (value) => (base && value !== 0 ? `${value} ${base}` : value),
  );
}

type Choice = string | number;
export type Choices = readonly Choice[] | ReadonlySet<Choice> | Readonly<Record<string, Choice>>;

/** Each choice with the label it is written as, and the name it has in an enum. */
function listChoices(choices: Choices): { label: Choice; name: string; value: Choice }[] {
  if (isArray(choices) || choices instanceof Set) {
    return [...(choices as Iterable<Choice>)].map((value) => ({
      label: value,
      name: String(value),
      value,
    }));
  }
  const members = choices as Readonly<Record<string, Choice>>;
  // A numeric enum also maps each number back to its name.
  return Object.entries(members)
    .filter(([name, value]) => !(isText(value) && members[value] === Number(name)))
    .map(([name, value]) => ({ label: isText(value) ? value : name, name, value }));
}

export function choice(choices: Lazy<Choices>, filters?: Filters): ScalarType<Choice> {
  const all = (): ReturnType<typeof listChoices> => listChoices(current(choices));
  const parse = (text: string): Choice => {
    const options = all();
    const labels = options.map(({ label }) => String(label));
    const found =
      options[findMember(labels, text, filters)] ??
      options[
        findMember(
          options.map(({ name }) => name),
          text,
          filters,
        )
      ] ??
      options.find(({ value }) => value === readNumber(text));
    if (!found) throw notAMember(labels, text);
    return found.value;
  };
  const labelOf = (wanted: unknown): Choice | undefined =>
    all().find(({ value }) => value === wanted)?.label;
  // A list given as a function may be filled only after the app is defined.
  const accepts = (value: unknown): boolean =>
    typeof choices === 'function' || labelOf(value) !== undefined;
  return {
    ...scalar('choice', 'choice', parse, accepts, (value) => labelOf(value) ?? value),
    choices: () => all().map(({ label }) => label),
    spellings: () => ({
      words: all().flatMap(({ label, name, value }) =>
        name === String(value) ? [label] : [name, value],
      ),
      filters,
    }),
  };
}

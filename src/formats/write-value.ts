import { stringify } from '../packages/smol-toml.js';
import { looksLikeDate } from '../base/dates.js';
import { configError } from '../base/errors.js';
import type { Plain } from '../base/document.js';
import { printable } from '../base/text.js';
import { nullKind } from '../values/null.js';
import { isPlainArray, isPlainTable, type PlainScalar, scalarText } from '../values/plain.js';
import type { Syntax } from './dialect.js';

const INT64 = 2n ** 63n;
const HALF_SURROGATE = /[\ud800-\udbff](?![\udc00-\udfff])|(?<![\ud800-\udbff])[\udc00-\udfff]/;
const PLAIN_INI_TEXT =
  /^[\w/.~@\\\u00c0-\u1fff\u3041-\ud7a3](?:[\w/.~@\\:+=%?&*()\u00c0-\u1fff\u3041-\ud7a3 -]*[^\s#;,"'`\0-\x1f\x7f-\uffff]|[\w\u00c0-\u1fff\u3041-\ud7a3]*)$/;

const character = String.fromCharCode;

/** Whether the text holds a character that this dialect gives a meaning. */
function collides(text: string, syntax: Syntax): boolean {
  const { open, close, delimiter, stringQuote, literalQuote, comments } = syntax;
  return [...(character(open, close, delimiter, stringQuote, literalQuote) + comments)].some(
    (mark) => text.includes(mark),
  );
}

function writeString(text: string, syntax: Syntax): string {
  if (HALF_SURROGATE.test(text)) {
    throw configError(
      'conversion',
      'cannot write text with half of a surrogate pair, which is not Unicode',
    );
  }
  const basic = printable(stringify({ v: text }).slice('v = '.length, -1));
  const quote = character(syntax.stringQuote);
  if (quote === '"') return basic;
  const escape = (part: string): string =>
    part === '\\"' ? '"' : part === quote ? `\\${quote}` : part;
  return quote + basic.slice(1, -1).replace(/\\?[^]/g, escape) + quote;
}

export function writeKey(path: readonly string[], syntax: Syntax): string {
  const separators = character(syntax.parentSeparator, syntax.separator);
  const isBare = (key: string): boolean =>
    /^[\w-]+$/.test(key) &&
    !collides(key, syntax) &&
    ![...separators].some((mark) => key.includes(mark));
  return path
    .map((key) => (isBare(key) ? key : writeString(key, syntax)))
    .join(character(syntax.parentSeparator));
}

export function writeSeparator({ separator }: Syntax): string {
  const mark = character(separator);
  return mark === ':' ? ': ' : mark.trim() === '' ? mark : ` ${mark} `;
}

function writeScalar(value: PlainScalar, syntax: Syntax, float: boolean): string {
  if (nullKind(value) === 'data' && syntax.family === 'toml')
    throw configError('conversion', 'TOML has no null for free-form data: write JSON, YAML or INI');
  if (nullKind(value) && syntax.family === 'toml') return '{}';
  let text = scalarText(value);
  if (value instanceof Uint8Array) {
    const quote = character(syntax.literalQuote);
    const escaped = text
      .slice(3, -2)
      .replace(/[ .+/_-]/g, (mark) =>
        collides(mark, syntax) ? `\\x${mark.charCodeAt(0).toString(16)}` : mark,
      );
    return quote === "'" ? `'B"(${escaped})"'` : `B"(${escaped})"`;
  }
  if (
    typeof value === 'number' &&
    /^-?\d+$/.test(text) &&
    (float || text === '-0' || !Number.isSafeInteger(value))
  ) {
    text += '.0';
  }
  const hasNoLiteral =
    typeof value === 'string' ||
    (typeof value === 'bigint' && (value >= INT64 || value < -INT64)) ||
    (value instanceof Date && !looksLikeDate(text));
  return hasNoLiteral || collides(text, syntax) ? writeString(text, syntax) : text;
}

export function writeInline(value: Plain, syntax: Syntax, float = false): string {
  if (isPlainArray(value)) {
    const elements = value.map((element) => writeInline(element, syntax, float));
    return character(syntax.open) + elements.join(writeDelimiter(syntax)) + character(syntax.close);
  }
  if (!isPlainTable(value)) return writeScalar(value, syntax, float);
  const pairs = Object.entries(value).map(
    ([key, member]) =>
      writeKey([key], syntax) + writeSeparator(syntax) + writeInline(member, syntax, float),
  );
  return pairs.length > 0 ? `{ ${pairs.join(', ')} }` : '{}';
}

function isPlainText(value: Plain, syntax: Syntax): value is string {
  return typeof value === 'string' && PLAIN_INI_TEXT.test(value) && !collides(value, syntax);
}

export function isFlatList(value: Plain): value is readonly PlainScalar[] {
  return (
    isPlainArray(value) &&
    value.length > 0 &&
    !value.some((element) => isPlainArray(element) || isPlainTable(element))
  );
}

/** What stands between the elements of a list on one line. */
export function writeDelimiter({ delimiter }: Syntax): string {
  return `${character(delimiter).trim()} `;
}

/** A list without brackets, unless that would read as something else. */
export function writeBareList(
  list: readonly PlainScalar[],
  syntax: Syntax,
  { float = false, between = writeDelimiter(syntax), unquoted = syntax.family === 'ini' },
): string | undefined {
  // Blanks divide a list that has no delimiter in it.
  const takesBlanks = list.length > 1 && between.trim() !== '';
  const pieces = list.map((element) =>
    unquoted && isPlainText(element, syntax) && (takesBlanks || !element.includes(' '))
      ? element
      : writeScalar(element, syntax, float),
  );
  const text = pieces.join(between);
  return list.length > 1 && looksLikeDate(text) ? undefined : text;
}

/** A value that has a line to itself. Other INI readers keep quotes, so plain text goes without. */
export function writeValue(value: Plain, syntax: Syntax, float = false): string {
  if (syntax.family === 'ini' && isPlainText(value, syntax)) return value;
  const bare = syntax.bareArrays && isFlatList(value) && writeBareList(value, syntax, { float });
  return bare || writeInline(value, syntax, float);
}

import { messageOf } from '../../base/errors.js';
import { isBinaryString, readBinaryString, unescape } from '../../base/escapes.js';
import { looksLikeWindowsPath, windowsPathDoubt } from '../../base/windows-path.js';
import { BACKSLASH, BACKTICK, type Cursor, NEWLINE, type Position } from './cursor.js';

const LETTER_B = 66;

export function startsString(cursor: Cursor, code: number): boolean {
  if (code !== LETTER_B) return cursor.isQuote(code);
  return cursor.syntax.family !== 'json' && cursor.text.startsWith('B"(', cursor.at);
}

export function isTripleQuote({ text, at }: Cursor, code: number): boolean {
  return code !== BACKTICK && text.charCodeAt(at + 1) === code && text.charCodeAt(at + 2) === code;
}

/** The offset of the quote that closes the one at `start` on its line, or -1. */
export function closingQuote({ text, syntax }: Cursor, start: number): number {
  const quote = text.charCodeAt(start);
  const escapes = quote === syntax.stringQuote;
  for (let at = start + 1; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code === quote) return at;
    if (code === NEWLINE) break;
    if (code === BACKSLASH && escapes && text.charCodeAt(at + 1) !== NEWLINE) at++;
  }
  return -1;
}

function decode(
  cursor: Cursor,
  body: string,
  quote: number,
  position: Position,
  local: boolean,
): string {
  if (quote !== cursor.syntax.stringQuote || !body.includes('\\')) return body;
  if (looksLikeWindowsPath(body)) cursor.doubt(position, windowsPathDoubt('use single quotes'));
  try {
    return unescape(body, String.fromCharCode(quote));
  } catch (error) {
    return cursor.fail(`this string ${messageOf(error)}`, position, local);
  }
}

function readMultiLine(cursor: Cursor, quote: number): string {
  const { text } = cursor;
  const position = cursor.position();
  const escapes = quote === cursor.syntax.stringQuote;
  const first = cursor.at + (text.charCodeAt(cursor.at + 3) === NEWLINE ? 4 : 3);
  const triple = String.fromCharCode(quote, quote, quote);
  let end = first;
  while (text.charCodeAt(end) !== quote || !text.startsWith(triple, end)) {
    if (end >= text.length)
      cursor.fail(`this string is never closed: add ${triple} at its end`, position);
    end += escapes && text.charCodeAt(end) === BACKSLASH ? 2 : 1;
  }
  // Up to two more quotes belong to the text.
  for (let extra = 0; extra < 2 && text.charCodeAt(end + 3) === quote; extra++) end++;
  cursor.advanceTo(end + 3);
  return decode(cursor, text.slice(first, end), quote, position, false);
}

function readBareBinary(cursor: Cursor): Uint8Array {
  const { text, at: start } = cursor;
  let end = start + 3;
  while (!text.startsWith(')"', end)) {
    if (end >= text.length || text.charCodeAt(end++) === NEWLINE) {
      cursor.fail('this binary string is not closed: add )" at its end', cursor.position(), true);
    }
  }
  cursor.at = end + 2;
  return readBinaryString(text.slice(start, cursor.at));
}

function readJsonString(cursor: Cursor, end: number): string {
  try {
    const value = JSON.parse(cursor.text.slice(cursor.at, end + 1)) as string;
    // Only an escape makes the value shorter than its text.
    if (
      value.length < end - cursor.at - 1 &&
      looksLikeWindowsPath(cursor.text.slice(cursor.at + 1, end))
    )
      cursor.doubt(cursor.position(), windowsPathDoubt('double them'));
    cursor.at = end + 1;
    return value;
  } catch {
    return cursor.fail(
      'this string has a control character or a backslash that starts no escape: escape it',
    );
  }
}

/** Reads a string that stands on one line. */
export function readLineString(cursor: Cursor, quote: number): string {
  const end = closingQuote(cursor, cursor.at);
  if (end < 0) {
    const cure = `add ${String.fromCharCode(quote)} at its end`;
    cursor.fail(`this string is not closed on its line: ${cure}`, cursor.position(), true);
  }
  if (cursor.syntax.family === 'json') return readJsonString(cursor, end);
  const body = cursor.text.slice(cursor.at + 1, end);
  const value = body.includes('\\') ? decode(cursor, body, quote, cursor.position(), true) : body;
  cursor.at = end + 1;
  return value;
}

/** Reads any string that `startsString` finds. */
export function readString(cursor: Cursor, code: number): string | Uint8Array {
  cursor.strings++;
  if (code === LETTER_B) return readBareBinary(cursor);
  if (cursor.syntax.family !== 'json' && isTripleQuote(cursor, code))
    return readMultiLine(cursor, code);
  const value = readLineString(cursor, code);
  return code === cursor.syntax.literalQuote && isBinaryString(value)
    ? readBinaryString(value)
    : value;
}

import { WEIGHT } from '../../base/budget.js';
import { dayExists, looksLikeDate } from '../../base/dates.js';
import type { Input } from '../../base/item.js';
import { SLASH_COMMENT_DOUBT } from '../../base/slips.js';
import {
  CLOSE_BRACE,
  COMMA,
  type Cursor,
  HASH,
  isBlank,
  NEWLINE,
  type Position,
  SLASH,
} from './cursor.js';
import { closingQuote, readString, startsString } from './strings.js';

const TOML_SCALAR =
  /^(?:true|false|[-+]?(?:inf|nan|(?:0|[1-9][\d_]*)(?:\.\d[\d_]*)?(?:[eE][-+]?\d[\d_]*)?)|0x[\da-fA-F][\da-fA-F_]*|0o[0-7][0-7_]*|0b[01][01_]*)$/;

export type ValueContext = 'line' | 'array' | 'table';

/** Whether unquoted text is a number, boolean or date of TOML. */
export function isTomlScalar(text: string): boolean {
  if (TOML_SCALAR.test(text)) return !/_(?![\da-fA-F])/.test(text);
  return looksLikeDate(text) && dayExists(text);
}

/** Where a quoted element that starts at `at` ends, if it is followed as an element must be. */
function quotedElementEnd(cursor: Cursor, at: number): number {
  const end = closingQuote(cursor, at);
  if (end < 0) return -1;
  const next = end + 1 < cursor.text.length ? cursor.text.charCodeAt(end + 1) : NEWLINE;
  return next === NEWLINE || isBlank(next) || next === cursor.syntax.delimiter ? end : -1;
}

/** `#fff` is a colour, and `# fff` a comment. */
function isLeadingHash({ text }: Cursor, at: number): boolean {
  return text.charCodeAt(at) === HASH && /\S/.test(text.charAt(at + 1));
}

/** Tells of a key or an element that is a comment in other languages. */
export function doubtSlashes(cursor: Cursor, position: Position): void {
  if (/^\/\/[ "']/.test(cursor.text.substr(position.start, 3)))
    cursor.doubt(position, SLASH_COMMENT_DOUBT);
}

/** Moves over unquoted text, and gives the offset at which it ends. */
export function skipBare(cursor: Cursor, where: ValueContext): number {
  const { text, at: start } = cursor;
  const { special, delimiter, open, close, family } = cursor.syntax;
  if (where === 'array' && text.charCodeAt(start) === SLASH)
    doubtSlashes(cursor, cursor.position());
  let hashSeen = family !== 'toml';
  let brackets = 0;
  let at = start;
  for (; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code >= 128 || special[code] === 0) continue;
    if (code === NEWLINE) break;
    if (where === 'array') {
      if (code === open) brackets++;
      else if (code === close ? brackets-- === 0 : brackets === 0 && code === delimiter) {
        if (
          !isBlank(code) ||
          !/^\d{4}-\d\d-\d\d \d\d:/.test(text.substr(start, 14)) ||
          at > start + 10
        )
          break;
      }
    } else if (where === 'table' && (code === COMMA || code === CLOSE_BRACE)) break;
    const before = text.charCodeAt(at - 1);
    if (cursor.isComment(code)) {
      if (at === start && isLeadingHash(cursor, at)) continue;
      if (isBlank(before)) break;
      if (code !== HASH || hashSeen) continue;
      hashSeen = true;
      if (isTomlScalar(text.slice(start, at))) break;
    } else if (
      where === 'line' &&
      cursor.isQuote(code) &&
      (at === start || isBlank(before) || before === delimiter)
    ) {
      at = Math.max(at, quotedElementEnd(cursor, at));
    }
  }
  cursor.at = at;
  while (at > start && isBlank(text.charCodeAt(at - 1))) at--;
  return at;
}

function hasDelimiter(cursor: Cursor): boolean {
  const { text } = cursor;
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code === cursor.syntax.delimiter) return !isBlank(code);
    if (cursor.isQuote(code) && (at === 0 || isBlank(text.charCodeAt(at - 1)))) {
      at = Math.max(at, quotedElementEnd(cursor, at));
    } else if (text.startsWith('B"(', at)) {
      const end = text.indexOf(')"', at);
      if (end < 0) return text.includes(String.fromCharCode(cursor.syntax.delimiter), at);
      at = end;
    }
  }
  return false;
}

/** Divides all of the cursor's text at delimiters, or at white space if it has none. */
export function splitBare(cursor: Cursor): Input[] {
  const { text } = cursor;
  if (looksLikeDate(text)) return [text];
  const { delimiter, open, close } = cursor.syntax;
  const byDelimiter = hasDelimiter(cursor);
  const endsPiece = (code: number): boolean => (byDelimiter ? code === delimiter : isBlank(code));
  const pieces: Input[] = [];
  for (let code = cursor.skipBlank(); !cursor.atEnd(); code = cursor.skipBlank()) {
    cursor.count(WEIGHT.element);
    if (startsString(cursor, code)) {
      pieces.push(readString(cursor, code));
      if (byDelimiter) cursor.skipBlank();
      if (!cursor.atEnd() && !endsPiece(cursor.code())) {
        cursor.fail(
          'text follows a closing quote: quote the whole element, and escape quotes inside it',
        );
      }
    } else {
      const start = cursor.at;
      while (!cursor.atEnd() && !endsPiece(cursor.code())) cursor.at++;
      const piece = text.slice(start, cursor.at).trimEnd();
      if (code === open && !piece.includes(String.fromCharCode(close))) {
        cursor.fail('text follows the end of an array: move it inside, or quote the value');
      }
      pieces.push(piece);
    }
    cursor.at++;
  }
  return pieces;
}

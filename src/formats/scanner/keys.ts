import {
  CLOSE_BRACE,
  CLOSE_BRACKET,
  COLON,
  COMMA,
  type Cursor,
  isBlank,
  NEWLINE,
} from './cursor.js';
import { readLineString } from './strings.js';

export type KeyContext = 'header' | 'line' | 'inline';

/** In INI a colon separates, unless it is part of a key as in `a:b = c`. */
function colonSeparates(cursor: Cursor): boolean {
  return !/^[^\s=]+[^\S\n]*=/.test(cursor.text.slice(cursor.at + 1, cursor.at + 257));
}

export function isSeparator(cursor: Cursor, code: number, where: KeyContext): boolean {
  const { separator, colonToo } = cursor.syntax;
  if (code === separator || (isBlank(separator) && isBlank(code))) return true;
  return code === COLON && colonToo && where === 'line' && colonSeparates(cursor);
}

function endsBarePart(cursor: Cursor, code: number, where: KeyContext): boolean {
  if (code === NEWLINE || code === cursor.syntax.parentSeparator) return true;
  const afterBlank = isBlank(cursor.text.charCodeAt(cursor.at - 1));
  if (where === 'header') return code === CLOSE_BRACKET || (afterBlank && cursor.isQuote(code));
  if (where === 'inline' && (code === COMMA || code === CLOSE_BRACE)) return true;
  return isSeparator(cursor, code, where) || (afterBlank && cursor.isComment(code));
}

function readBarePart(cursor: Cursor, where: KeyContext): string {
  const { text, at: start } = cursor;
  const { special } = cursor.syntax;
  let at = start;
  for (; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code >= 128 || special[code] === 0) continue;
    cursor.at = at;
    if (endsBarePart(cursor, code, where)) break;
  }
  cursor.at = at;
  while (at > start && isBlank(text.charCodeAt(at - 1))) at--;
  return text.slice(start, at);
}

/** Reads a dotted key, and stops at what follows it. A header may be `section "name"` too. */
export function readKey(cursor: Cursor, where: KeyContext): string[] {
  const { parentSeparator, separator, family } = cursor.syntax;
  let parts: string[] | undefined;
  for (;;) {
    const first = cursor.skipBlank();
    const quoted = cursor.isQuote(first);
    if (family === 'json' && !quoted) cursor.fail('expected a key in double quotes');
    const part = quoted ? readLineString(cursor, first) : readBarePart(cursor, where);
    if (quoted && (where === 'header' || !isBlank(separator))) cursor.skipBlank();
    const next = cursor.code();
    if (part === '' && !quoted && !parts && next !== parentSeparator) {
      cursor.fail('a name is missing here', cursor.position(), where === 'line');
    }
    // An array that starts empty gets room for 17, and a header's is kept.
    if (parts) parts.push(part);
    else parts = [part];
    if (next === parentSeparator && family !== 'json') cursor.at++;
    else if (where !== 'header' || !cursor.isQuote(next)) return parts;
    cursor.checkDepth(parts.length);
  }
}

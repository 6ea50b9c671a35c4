import { doubtSlashes, splitBare } from './bare.js';
import {
  CLOSE_BRACE,
  COLON,
  COMMA,
  Cursor,
  EQUALS,
  isBlank,
  OPEN_BRACE,
  OPEN_BRACKET,
  type Position,
  ScanError,
  SLASH,
} from './cursor.js';
import { isSeparator, readKey } from './keys.js';
import { isTripleQuote } from './strings.js';
import {
  type Entry,
  readScalar,
  readTable,
  readValue,
  type ScalarNode,
  startsTable,
  type ValueNode,
} from './nodes.js';

export interface Header extends Position {
  readonly kind: 'header';
  readonly key: string[];
  /** `[[name]]`. */
  readonly element: boolean;
  readonly end: number;
}

function readHeader(cursor: Cursor): Header {
  const position = cursor.position();
  const element = cursor.text.charCodeAt(cursor.at + 1) === OPEN_BRACKET;
  const closing = element ? ']]' : ']';
  cursor.at += closing.length;
  cursor.depth = 0;
  let key: string[];
  try {
    key = readKey(cursor, 'header');
  } catch (error) {
    // Without their header, the keys below would land in the wrong section.
    if (error instanceof ScanError && error.local) cursor.fail(error.message, error.position);
    throw error;
  }
  if (!cursor.text.startsWith(closing, cursor.at))
    cursor.fail(`this header is not closed: add ${closing}`, position);
  cursor.checkDepth(key.length);
  cursor.countKey(key);
  cursor.depth = key.length;
  const end = (cursor.at += closing.length);
  if (!cursor.atStatementEnd())
    cursor.fail('text follows the header: move it to a line of its own');
  return {
    kind: 'header',
    key,
    element,
    start: position.start,
    end,
    line: position.line,
    column: position.column,
  };
}

function skipCommentBlock(cursor: Cursor): void {
  const triple = cursor.text.slice(cursor.at, cursor.at + 3);
  const end = cursor.text.indexOf(triple, cursor.at + 3);
  if (end < 0) cursor.fail(`this comment block is never closed: add ${triple} at its end`);
  cursor.advanceTo(end + 3);
  if (!cursor.atStatementEnd())
    cursor.fail('text follows the comment block: move it to a line of its own');
}

/** In the dialect that reads flat JSON, a comma may end a line. */
function endsLine(cursor: Cursor): boolean {
  if (cursor.atStatementEnd()) return true;
  if (cursor.syntax.separator !== COLON || cursor.code() !== COMMA) return false;
  const { at } = cursor;
  cursor.at++;
  if (cursor.atStatementEnd()) return true;
  cursor.at = at;
  return false;
}

function withoutTrailingComma(cursor: Cursor, node: ScalarNode): ScalarNode {
  if (cursor.syntax.separator !== COLON || !(node.input as string).endsWith(',')) return node;
  const input = (node.input as string).slice(0, -1).trimEnd();
  return { ...node, input, end: node.start + input.length };
}

function readLineValue(cursor: Cursor): ValueNode {
  const { strings } = cursor;
  const first = readValue(cursor, 'line');
  if (first.kind === 'scalar' && !first.quoted) return withoutTrailingComma(cursor, first);
  return endsLine(cursor) ? first : readOn(cursor, first, strings);
}

/** More follows `first`: `[a-z]+` is text after all, and `"a" "b"` is a list. */
function readOn(cursor: Cursor, first: ValueNode, strings: number): ValueNode {
  const isText =
    first.kind === 'array'
      ? cursor.strings === strings
      : first.kind === 'table' && first.entries.length === 0;
  if (cursor.line !== first.line || !(isText || first.kind === 'scalar')) {
    cursor.fail(
      'text follows the end of the value: remove it, or quote the whole value',
      cursor.position(),
      true,
    );
  }
  cursor.moveTo(first);
  const whole = withoutTrailingComma(cursor, readScalar(cursor, 'line', true));
  if (isText) return whole;
  const pieces = new Cursor(whole.input as string, cursor.syntax, 0, cursor.maxEntries);
  pieces.entries = cursor.entries;
  try {
    const { start, end, line, column } = whole;
    const input = splitBare(pieces);
    cursor.entries = pieces.entries;
    if (input.length === 1 && (whole.input as string).endsWith(','))
      cursor.doubt(
        whole,
        'the comma at its end makes this value a list: remove it, or write brackets',
      );
    return {
      kind: 'array',
      input,
      elements: [],
      isMixed: false,
      start,
      end,
      line,
      column,
    };
  } catch (error) {
    if (!(error instanceof ScanError)) throw error;
    const position = { ...whole, column: whole.column + error.position.start };
    if (error.code === 'limit') cursor.count(Infinity);
    return cursor.fail(error.message, position, true);
  }
}

function readEntry(cursor: Cursor): Entry {
  const { at: start, line } = cursor;
  const column = start - cursor.lineStart + 1;
  const key = readKey(cursor, 'line');
  if (cursor.text.charCodeAt(start) === SLASH) doubtSlashes(cursor, { start, line, column });
  cursor.countKey(key);
  const keyEnd = cursor.at;
  const spaced = isBlank(cursor.syntax.separator);
  if (!isSeparator(cursor, cursor.code(), 'line') || (spaced && cursor.atStatementEnd())) {
    if (!cursor.atStatementEnd()) {
      cursor.fail(
        `expected ${String.fromCharCode(cursor.syntax.separator)} after the key`,
        cursor.position(),
        true,
      );
    }
    const end = start + cursor.text.slice(start, keyEnd).trimEnd().length;
    return { kind: 'entry', key, value: undefined, start, end, line, column };
  }
  if (!spaced || cursor.code() === EQUALS) cursor.at++;
  cursor.skipBlank();
  cursor.depth += key.length - 1;
  const value = readLineValue(cursor);
  cursor.depth -= key.length - 1;
  return { kind: 'entry', key, value, start, end: value.end, line, column };
}

export interface Visitor {
  header(header: Header): void;
  entry(entry: Entry): void;
  error(error: ScanError): void;
}

/** The braces around flat JSON. An object that starts on the same line is read whole. */
function readBrace(cursor: Cursor, code: number, visitor: Visitor): void {
  const position = cursor.position();
  cursor.at++;
  if (endsLine(cursor)) return;
  cursor.moveTo(position);
  if (!startsTable(cursor, code)) cursor.fail('a brace must stand alone on its line');
  for (const entry of readTable(cursor).entries) visitor.entry(entry);
}

function scanStatement(cursor: Cursor, code: number, visitor: Visitor): void {
  if (code === OPEN_BRACKET) visitor.header(readHeader(cursor));
  else if (cursor.isQuote(code) && isTripleQuote(cursor, code)) skipCommentBlock(cursor);
  else if ((code === OPEN_BRACE || code === CLOSE_BRACE) && cursor.syntax.separator === COLON) {
    readBrace(cursor, code, visitor);
  } else visitor.entry(readEntry(cursor));
}

const MAX_SYNTAX_ERRORS = 100;

/** Finds the headers and entries of a text, going on after an error where that is safe. */
export function scanLines(cursor: Cursor, visitor: Visitor): void {
  let errors = 0;
  for (let code = cursor.skipVoid(true); !cursor.atEnd(); code = cursor.skipVoid(true)) {
    const { depth, line } = cursor;
    try {
      scanStatement(cursor, code, visitor);
    } catch (error) {
      if (!(error instanceof ScanError)) throw error;
      visitor.error(error);
      const before = cursor.text.slice(cursor.lineStart, cursor.at);
      // Inside a collection, the next lines may be its elements.
      if (
        !error.local ||
        cursor.line !== line ||
        /[[{]/.test(before) ||
        ++errors === MAX_SYNTAX_ERRORS
      )
        return;
      cursor.at = cursor.lineEnd();
      cursor.depth = depth;
    }
  }
}

/** Finds the one value that a whole text holds, as a JSON file or a variable does. */
export function scanValue(cursor: Cursor): ValueNode {
  // Only a file, whose braces are no level, has comments: in a variable `/*` starts a pattern.
  cursor.slashComments &&= cursor.depth < 0;
  cursor.skipVoid();
  const value = readValue(cursor, 'line');
  cursor.skipVoid();
  if (!cursor.atEnd()) cursor.fail('text follows the end of the value: remove it');
  return value;
}

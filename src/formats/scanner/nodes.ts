import { SLASH_COMMENT_DOUBT } from '../../base/slips.js';
import { WEIGHT } from '../../base/budget.js';
import type { Input } from '../../base/item.js';
import { skipBare, type ValueContext } from './bare.js';
import {
  CLOSE_BRACE,
  COMMA,
  type Cursor,
  isBlank,
  NEWLINE,
  OPEN_BRACE,
  type Position,
} from './cursor.js';
import { isSeparator, readKey } from './keys.js';
import { readString, startsString } from './strings.js';

export const JSON_SCALAR = /^(?:true|false|null|-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][-+]?\d+)?)$/;
const JSON_WORD = /[^\s,\]}/]*/y;
const TYPOGRAPHIC_QUOTE = /^[\u2018-\u201e\xab][^]*[\u2018-\u201e\xbb]$/;

interface Span extends Position {
  readonly end: number;
}

export interface ScalarNode extends Span {
  readonly kind: 'scalar';
  readonly input: string | Uint8Array;
  readonly quoted: boolean;
  readonly isNull?: boolean;
  /** As `ConfigItem.literal`. */
  readonly literal?: boolean;
  /** Why it is no value, for a notation that can hold such things. */
  readonly refusal?: string;
}

export interface ArrayNode extends Span {
  readonly kind: 'array';
  readonly input: readonly Input[];
  /** Kept only when it is mixed, or on request: arrays can be long. */
  readonly elements: readonly ValueNode[] | undefined;
  /** It holds a table or null at some depth, for which `input` has no form. */
  readonly isMixed: boolean;
}

export interface TableNode extends Span {
  readonly kind: 'table';
  readonly entries: readonly Entry[];
}

export type ValueNode = ScalarNode | ArrayNode | TableNode;

export interface Entry extends Position {
  readonly kind: 'entry';
  readonly key: string[];
  /** Absent for a key that stands alone. */
  readonly value: ValueNode | undefined;
  readonly end: number;
}

/** Moves over a number or a literal, which a comment may touch. */
function skipJsonWord(cursor: Cursor): number {
  JSON_WORD.lastIndex = cursor.at;
  JSON_WORD.test(cursor.text);
  return (cursor.at = JSON_WORD.lastIndex);
}

export function readScalar(cursor: Cursor, where: ValueContext, forceBare = false): ScalarNode {
  const { at: start, line } = cursor;
  const column = start - cursor.lineStart + 1;
  const code = cursor.code();
  const quoted = !forceBare && startsString(cursor, code);
  if (quoted) {
    const input = readString(cursor, code);
    return { kind: 'scalar', input, quoted, start, end: cursor.at, line, column };
  }
  const end = cursor.syntax.family === 'json' ? skipJsonWord(cursor) : skipBare(cursor, where);
  const node: ScalarNode = {
    kind: 'scalar',
    input: cursor.text.slice(start, end),
    quoted,
    start,
    end,
    line,
    column,
  };
  if (cursor.syntax.family === 'json' && node.input === 'null') return { ...node, isNull: true };
  if (cursor.syntax.family === 'json' && !JSON_SCALAR.test(node.input as string)) {
    cursor.fail(
      'expected a JSON value: text in straight double quotes, a number, true, false or null',
      node,
    );
  }
  if ((node.input as string).includes(' // ')) cursor.doubt(node, SLASH_COMMENT_DOUBT);
  if (code > 127 && TYPOGRAPHIC_QUOTE.test(node.input as string)) {
    cursor.doubt(node, 'typographic quotes are read as part of the text: use straight quotes (")');
  }
  return node;
}

/** Moves past the delimiter after an element; true at the end of the collection. */
function endsCollection(
  cursor: Cursor,
  opening: Position,
  delimiter: number,
  close: number,
  noun: string,
): boolean {
  const { line, at } = cursor;
  const code = cursor.skipVoid();
  if (code === close) return true;
  if (code === delimiter) {
    cursor.at++;
    return false;
  }
  const spaced = cursor.at > at || isBlank(cursor.text.charCodeAt(at - 1));
  if (isBlank(delimiter) && spaced && !cursor.atEnd()) return false;
  const [between, end] = String.fromCharCode(delimiter, close);
  if (cursor.line === line && !cursor.atEnd()) cursor.fail(`expected ${between} or ${end} here`);
  return cursor.fail(
    `this ${noun} is not closed: add ${end}, or the ${between} missing on line ${line}`,
    opening,
  );
}

export function makesMixed(element: ValueNode): boolean {
  if (element.kind === 'scalar') return !!(element.isNull ?? element.refusal);
  return element.kind === 'table' || element.isMixed;
}

type ScalarVisitor = (scalar: ScalarNode) => void;

/**
 * Gives `undefined` on finding that it is mixed, unless it is to `keep` its elements. With `visit`,
 * its scalars go there and not into `input`.
 */
function readElements(cursor: Cursor, keep: boolean, visit?: ScalarVisitor): ArrayNode | undefined {
  const { open, close, delimiter } = cursor.syntax;
  const position = cursor.position();
  const input: Input[] = [];
  const elements: ValueNode[] | undefined = keep ? [] : undefined;
  let isMixed = false;
  cursor.count(1);
  cursor.checkDepth(1);
  cursor.depth++;
  cursor.at++;
  for (let code = cursor.skipVoid(); code !== close; code = cursor.skipVoid()) {
    if (cursor.atEnd())
      cursor.fail(`this array is not closed: add ${String.fromCharCode(close)}`, position);
    if (code === delimiter)
      cursor.fail('an element is missing here: remove the delimiter, or write ""');
    const isTable = code !== open && startsTable(cursor, code);
    if (isTable && !keep) return undefined;
    if (isTable) cursor.count(1 + cursor.depth * WEIGHT.level);
    const element = isTable
      ? readTable(cursor)
      : code === open
        ? readElements(cursor, keep, visit)
        : readScalar(cursor, 'array');
    if (!element) return undefined;
    if (element.kind === 'scalar') {
      cursor.count(keep ? 1 + cursor.depth * WEIGHT.level : WEIGHT.element);
      visit?.(element);
    }
    if (element.kind !== 'table' && !visit) input.push(element.input);
    isMixed ||= makesMixed(element);
    if (isMixed && !keep) return undefined;
    elements?.push(element);
    if (endsCollection(cursor, position, delimiter, close, 'array')) break;
  }
  cursor.depth--;
  const { start, line, column } = position;
  // A copy has no spare room.
  return {
    kind: 'array',
    input: input.slice(),
    elements,
    isMixed,
    start,
    end: ++cursor.at,
    line,
    column,
  };
}

/** Goes through the scalars of an array that is not mixed, and keeps none. */
export function visitScalars(cursor: Cursor, visit: ScalarVisitor): void {
  readElements(cursor, false, visit);
}

export function readArray(cursor: Cursor, keep = false): ArrayNode {
  const position = cursor.position();
  const { depth, entries } = cursor;
  const array = readElements(cursor, keep);
  if (array) return array;
  cursor.moveTo(position);
  cursor.depth = depth;
  cursor.entries = entries;
  return readElements(cursor, true)!;
}

/** Tells `{ key = …` from text that merely starts with a brace, such as `{name}.log`. */
export function startsTable(cursor: Cursor, code: number): boolean {
  return code === OPEN_BRACE && (cursor.syntax.family === 'json' || opensKeys(cursor));
}

function opensKeys(cursor: Cursor): boolean {
  const position = cursor.position();
  cursor.at++;
  let found = cursor.atStatementEnd() || cursor.code() === CLOSE_BRACE;
  if (!found && cursor.code() !== COMMA && !isSeparator(cursor, cursor.code(), 'inline')) {
    readKey(cursor, 'inline');
    found = isSeparator(cursor, cursor.code(), 'inline');
  }
  cursor.moveTo(position);
  return found;
}

export function readValue(cursor: Cursor, where: ValueContext): ValueNode {
  const code = cursor.code();
  if (code === cursor.syntax.open) return readArray(cursor);
  return startsTable(cursor, code) ? readTable(cursor) : readScalar(cursor, where);
}

function readMember(cursor: Cursor): Entry {
  const { start, line, column } = cursor.position();
  const isJson = cursor.syntax.family === 'json';
  const key = readKey(cursor, 'inline');
  cursor.countKey(key);
  if (!isSeparator(cursor, isJson ? cursor.skipVoid() : cursor.code(), 'inline')) {
    cursor.fail(
      `expected ${String.fromCharCode(cursor.syntax.separator)} and a value after the key`,
    );
  }
  cursor.at++;
  const code = isJson ? cursor.skipVoid() : cursor.skipBlank();
  if (code === NEWLINE || code === COMMA || code === CLOSE_BRACE)
    cursor.fail('a value is missing here');
  cursor.depth += key.length - 1;
  const value = readValue(cursor, 'table');
  cursor.depth -= key.length - 1;
  return { kind: 'entry', key, value, start, end: value.end, line, column };
}

export function readTable(cursor: Cursor): TableNode {
  const position = cursor.position();
  const entries: Entry[] = [];
  cursor.checkDepth(1);
  cursor.depth++;
  cursor.at++;
  while (cursor.skipVoid() !== CLOSE_BRACE) {
    if (cursor.atEnd()) cursor.fail('this table is not closed: add }', position);
    entries.push(readMember(cursor));
    if (endsCollection(cursor, position, COMMA, CLOSE_BRACE, 'table')) break;
  }
  cursor.depth--;
  const { start, line, column } = position;
  return { kind: 'table', entries, start, end: ++cursor.at, line, column };
}

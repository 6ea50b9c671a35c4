import { LONG_TEXT, WEIGHT } from '../base/budget.js';
import { ConfigError, messageOf } from '../base/errors.js';
import { countIn, splitAt } from '../base/text.js';
import {
  arrayAt,
  type Data,
  elementsOf,
  inputAt,
  isText,
  type Scalar,
  scalarAt,
  type Table,
} from '../data/data.js';
import { byKey, unite } from '../data/unite.js';
import { isOpenEnded, type TupleType, type ValueType, widthOfType } from '../values/type.js';
import type { Reading } from './reading.js';

type Text = Scalar & { readonly input: string };

/** Refuses a long text before it is divided, if one separator alone would make too many pieces. */
function requireRoom({ leaf, report }: Reading, { input, item, split }: Text): void {
  if (input.length < LONG_TEXT) return;
  for (const separator of [...(split ? ', \t\n' : ''), leaf.settings.delimiter])
    if (separator) report.budget.require(countIn(input, separator) * WEIGHT.element, item.origin);
}

function splitText(reading: Reading, data: Text): Data[] {
  const { input, split, index, layer } = data;
  let pieces: Data[] = [data];
  try {
    if (split) pieces = split(input).map((piece) => inputAt(data, piece));
  } catch (error) {
    reading.fail(
      error instanceof ConfigError ? error.issues[0]!.code : 'syntax',
      data,
      messageOf(error),
    );
    return [];
  }
  const { delimiter } = reading.leaf.settings;
  // An array says itself where its elements end.
  if (delimiter === undefined || layer.conventions.divided || index >= 0) return pieces;
  return pieces.flatMap((piece) =>
    isText(piece) ? splitAt(piece.input, delimiter).map((text) => scalarAt(data, text)) : piece,
  );
}

/** The values of a table whose keys are 0, 1, 2…, which a list takes as its elements. */
function indexedValues(table: Table): Data[] | undefined {
  const entries = byKey(table);
  const values: Data[] = [];
  for (let index = 0; index < entries.size; index++) {
    const given = unite(entries.get(String(index)) ?? []);
    const [first] = given;
    if (!first || (given.length > 1 && given.some(({ kind }) => kind !== 'table')))
      return undefined;
    // Several tables under one index are an array of them, as they are under any other key.
    values.push(given.length > 1 ? arrayAt(first, [...given]) : first);
  }
  return values;
}

/** What one use gives to a type that takes several values. */
export function piecesOf(reading: Reading, use: Data): Data[] {
  if (use.kind === 'array') return elementsOf(use);
  if (use.kind === 'table') return indexedValues(use) ?? [use];
  if (!isText(use) || use.item.failure) return [use];
  requireRoom(reading, use);
  const pieces = splitText(reading, use);
  if (pieces.length > 1)
    reading.report.budget.spend(pieces.length * WEIGHT.element, use.item.origin);
  return pieces;
}

function isRowSeparator(piece: Scalar): boolean {
  return !piece.layer.conventions.divided && (piece.input === '' || piece.input === '%%');
}

/** Gathers loose texts into rows: of `width` texts, or else from one separator to the next. */
function toRows(pieces: readonly Data[], width?: number): Data[] {
  const rows: Data[] = [];
  let open: Data[] | undefined;
  for (const piece of pieces) {
    if (piece.kind !== 'scalar') {
      rows.push(piece);
      open = undefined;
      continue;
    }
    if (!open) rows.push(arrayAt(piece, (open = [])));
    if (width === undefined && isRowSeparator(piece)) open = undefined;
    else if (open.push(piece) === width) open = undefined;
  }
  return rows;
}

/** Groups pieces into the elements of a list: rows, tuples, or each for itself. */
export function toElements(pieces: Data[], element: ValueType): Data[] {
  if (element.shape === 'scalar') return pieces;
  if (element.shape !== 'tuple') return toRows(pieces);
  const isFlat = pieces.every((piece) => piece.kind === 'scalar');
  if (isFlat && !isOpenEnded(element)) return toRows(pieces, widthOfType(element));
  return pieces[0]?.kind === 'scalar' ? [arrayAt(pieces[0], pieces)] : pieces;
}

/** Shares pieces out among a tuple's members; `undefined` if they do not come out even. */
export function toMembers(pieces: readonly Data[], { members }: TupleType): Data[] | undefined {
  const shares: Data[] = [];
  let at = 0;
  for (const [index, member] of members.entries()) {
    const first = pieces[at];
    if (!first) return undefined;
    const later = members.slice(index + 1).reduce((sum, part) => sum + widthOfType(part), 0);
    const isWhole = member.shape === 'scalar' || first.kind !== 'scalar';
    const size = isWhole
      ? 1
      : isOpenEnded(member)
        ? Math.max(1, pieces.length - at - later)
        : widthOfType(member);
    shares.push(isWhole ? first : arrayAt(first, pieces.slice(at, at + size)));
    at += size;
  }
  return at === pieces.length ? shares : undefined;
}

/** Unquoted in a file, `key = value` is as good as `key=value`. */
export function asPair(piece: Data): Data {
  if (!isText(piece) || !piece.item.split || !piece.layer.conventions.stored) return piece;
  const text: string = piece.input;
  const equals = text.indexOf('=');
  if (equals < 0 || text[equals - 1] !== ' ') return piece;
  const pair = `${text.slice(0, equals).trimEnd()}=${text.slice(equals + 1).trimStart()}`;
  return scalarAt(piece, pair, piece.index);
}

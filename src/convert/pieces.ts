import { messageOf } from '../base/errors.js';
import { isOpenEnded, type TupleType, type ValueType, widthOfType } from '../values/type.js';
import { type Cell, cell, indexedValues, type Raw, row, toRaw } from './raw.js';
import type { ScalarReader } from './scalars.js';

export function splitAt(text: string, delimiter: string): string[] {
  return text.split(delimiter).filter((piece) => piece !== '');
}

function splitCell({ leaf, complaints }: ScalarReader, given: Cell): Raw[] {
  const { mention, input, split, index } = given;
  if (typeof input !== 'string') return [given];
  let pieces: Raw[] = [given];
  try {
    if (split) pieces = split(input).map((piece) => toRaw(mention, piece));
  } catch (error) {
    complaints.fail('syntax', given, messageOf(error));
    return [];
  }
  const { delimiter } = leaf.settings;
  // The command line has split its own, and an array says itself where its elements end.
  if (delimiter === undefined || mention.layer.kind === 'argv' || index >= 0) return pieces;
  return pieces.flatMap((piece) =>
    piece.kind === 'cell' && typeof piece.input === 'string'
      ? splitAt(piece.input, delimiter).map((text) => cell(mention, text))
      : piece,
  );
}

/** What one use gives to a type that takes several values. */
export function piecesOf(reader: ScalarReader, use: Raw): Raw[] {
  if (use.kind === 'cell') return splitCell(reader, use);
  return use.kind === 'row' ? use.elements : (indexedValues(use) ?? [use]);
}

function isRowSeparator(piece: Raw): boolean {
  return (
    piece.kind === 'cell' &&
    piece.mention.layer.kind !== 'argv' &&
    (piece.input === '' || piece.input === '%%')
  );
}

/** Gathers loose texts into rows: of `width` texts, or else from one separator to the next. */
function toRows(pieces: readonly Raw[], width?: number): Raw[] {
  const rows: Raw[] = [];
  let open: Raw[] | undefined;
  for (const piece of pieces) {
    if (piece.kind !== 'cell') {
      rows.push(piece);
      open = undefined;
      continue;
    }
    if (!open) rows.push(row(piece.mention, (open = [])));
    if (width === undefined && isRowSeparator(piece)) open = undefined;
    else if (open.push(piece) === width) open = undefined;
  }
  return rows;
}

/** Groups pieces into the elements of a list: rows, tuples, or each for itself. */
export function toElements(pieces: Raw[], element: ValueType): Raw[] {
  if (element.shape === 'scalar') return pieces;
  if (element.shape !== 'tuple') return toRows(pieces);
  const isFlat = pieces.every((piece) => piece.kind === 'cell');
  if (isFlat && !isOpenEnded(element)) return toRows(pieces, widthOfType(element));
  return pieces[0]?.kind === 'cell' ? [row(pieces[0].mention, pieces)] : pieces;
}

/** Shares pieces out among a tuple's members; `undefined` if they do not come out even. */
export function toMembers(pieces: readonly Raw[], { members }: TupleType): Raw[] | undefined {
  const shares: Raw[] = [];
  let at = 0;
  for (const [index, member] of members.entries()) {
    const first = pieces[at];
    if (!first) return undefined;
    const later = members.slice(index + 1).reduce((sum, part) => sum + widthOfType(part), 0);
    const isWhole = member.shape === 'scalar' || first.kind !== 'cell';
    const size = isWhole
      ? 1
      : isOpenEnded(member)
        ? Math.max(1, pieces.length - at - later)
        : widthOfType(member);
    shares.push(isWhole ? first : row(first.mention, pieces.slice(at, at + size)));
    at += size;
  }
  return at === pieces.length ? shares : undefined;
}

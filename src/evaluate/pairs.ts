// A type with `fromPair` takes one text or two, as a complex number does.
import { WEIGHT } from '../base/budget.js';
import { type Data, elementsOf, isText, scalarAt } from '../data/data.js';
import { readNumber } from '../values/numbers.js';
import type { ScalarType, ValueType } from '../values/type.js';
import { piecesOf, toElements } from './pieces.js';
import type { Reading } from './reading.js';

function joined({ fromPair }: ScalarType, at: Data, parts: readonly Data[]): Data | undefined {
  const [first, second] = parts;
  return parts.length === 2 && isText(first!) && isText(second!)
    ? scalarAt(at, fromPair!(first.input, second.input))
    : undefined;
}

/** One text for an array of two; other data as it is. */
export function joinPair(type: ScalarType, data: Data): Data {
  return (data.kind === 'array' && joined(type, data, elementsOf(data))) || data;
}

/** Joins each plain number with the text after it. */
function pairUp(reading: Reading, type: ScalarType, use: Data, pieces: readonly Data[]): Data[] {
  // One item gathers the uses of a flag, and no longer shows where each ended.
  const { uses = 1 } = use.item;
  if (uses === pieces.length) return [...pieces];
  const values: Data[] = [];
  for (let at = 0; at < pieces.length; at++) {
    const piece = pieces[at]!;
    const isReal = isText(piece) && readNumber(piece.input) !== undefined;
    const pair = isReal && joined(type, piece, pieces.slice(at, at + 2));
    if (pair) at++;
    else if (isReal && uses > 1)
      reading.fail('count', piece, 'has a number without its second part: write it as 1+0i');
    values.push(pair || piece);
  }
  return values;
}

/** `1 -2`, `1,-2` or `[1, -2]`: a variable comes undivided to an option that takes one value. */
function partsOf(data: Data & { readonly input: string }): Data[] {
  const parts = data.input.replace(/^\[(.*)\]$/, '$1').match(/[^\s,]+/g) ?? [];
  return parts.map((part) => scalarAt(data, part));
}

/** The values that one use gives to an option that takes one. */
export function pairsIn(reading: Reading, type: ScalarType, use: Data): Data[] {
  const pieces = isText(use) && !use.item.failure ? partsOf(use) : piecesOf(reading, use);
  if ((use.item.uses ?? 1) > 1) return pairUp(reading, type, use, pieces);
  const pair = joined(type, use, pieces);
  return pair ? [pair] : use.kind === 'array' ? pieces : [use];
}

/** The elements that one use gives to a list. */
export function elementsFrom(reading: Reading, element: ValueType, use: Data): Data[] {
  const pieces = piecesOf(reading, use);
  if (element.shape !== 'scalar' && pieces[0]?.kind === 'scalar')
    reading.report.budget.spend(pieces.length * WEIGHT.gathered, use.item.origin);
  return element.shape === 'scalar' && element.fromPair
    ? pairUp(reading, element, use, pieces)
    : toElements(pieces, element);
}

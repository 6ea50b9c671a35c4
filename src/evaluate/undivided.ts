'use late';

import { Refusal } from '../base/errors.js';
import type { Data } from '../data/data.js';
import type { ScalarType } from '../values/type.js';
import type { Reading } from './reading.js';

const MOST_TRIED = 20;

function parses(type: ScalarType, text: string): boolean {
  try {
    type.parse(text, { resolvePath: String, warn() {} });
    return true;
  } catch {
    return false;
  }
}

/** Why `type` refused one element of a collection, if that is because it is several. */
export function undividedRefusal(
  { leaf }: Reading,
  type: ScalarType,
  { layer }: Data,
  text: string,
): Refusal | undefined {
  const isMap = leaf.type.shape === 'map';
  // The program's own parser is not called with text that nobody gave.
  if (leaf.type.shape === 'scalar' || type.family === 'custom') return undefined;
  const pieces = text.trim().split(isMap ? /[,\s]\s?[\w.-]+=/ : /[,\s]\s?/, MOST_TRIED);
  if (pieces.length < 2 || !pieces.every((piece) => parses(type, piece))) return undefined;
  const { divided, stored } = layer.conventions;
  const noun = isMap ? 'pair' : 'element';
  const cure = divided
    ? `give each ${noun} as an argument of its own`
    : stored
      ? `write each ${noun} by itself`
      : `put ${leaf.settings.delimiter ?? 'commas'} between the ${noun}s`;
  const orOne = /^[-+]?[\d.]+,\d+[a-z]*$/i.test(text)
    ? '; in one number, write decimals with a point and thousands with _'
    : '';
  return new Refusal(`is read as one ${type.name}, not as several: ${cure}${orOne}`);
}

import { configError, Refusal } from '../base/errors.js';
import type { Surroundings } from './dialect.js';
import type { KeyedLine } from './statement.js';
import { Problem, type Scanner } from './scanner.js';

// Rules that several owners have.

// No owner's files nest this deep, and `limits.depth` cannot be raised to it.
const MOST_PARTS = 1002;
const MOST_ELEMENTS = 1_000_000;
const CONTROL = /[\0-\x08\x0b-\x1f\x7f]/;
const HALF_SURROGATE = /[\ud800-\udbff](?![\udc00-\udfff])|(?<![\ud800-\udbff])[\udc00-\udfff]/;

export function atDots(name: string): string[] {
  return name.split('.', MOST_PARTS);
}

export function divide(text: string, separator: string | RegExp): string[] {
  const pieces = text.split(separator, MOST_ELEMENTS + 1);
  if (pieces.length > MOST_ELEMENTS)
    throw configError('limit', `has more than ${MOST_ELEMENTS} elements`);
  return pieces;
}

/** The pieces between separators, without those that are empty or blank. */
export function piecesOf(text: string, separator: string | RegExp): string[] {
  return divide(text, separator)
    .map((piece) => piece.trim())
    .filter((piece) => piece !== '');
}

export const atCommas = (text: string): string[] => piecesOf(text, ',');

export const whole = (text: string): string[] => (text === '' ? [] : [text]);

export const unclosedHeader = (at: number): Problem =>
  new Problem('this header is not closed: end it with ]', at);

/** A key, the separator at `separator`, and the rest of the line as it stands. */
export function restOfLine(scanner: Scanner, start: number, separator: number): KeyedLine {
  const { text } = scanner;
  const keyEnd = scanner.trimmedEnd(start, separator);
  if (keyEnd === start) throw new Problem('this value has no key: write one before it', start);
  const valueStart = scanner.skipBlanks(separator + 1);
  const lineEnd = scanner.endOfLine(valueStart);
  const end = scanner.trimmedEnd(valueStart, lineEnd);
  const [key, value] = [[text.slice(start, keyEnd)], text.slice(valueStart, end)];
  return { kind: 'assignment', key, value, start, keyEnd, valueStart, end, lineEnd };
}

export function refuseIf(isUnwritable: boolean, reason: string): void {
  if (isUnwritable) throw new Refusal(reason);
}

/** Text for a place that has no escapes. */
export function literal(text: string, what: string): string {
  refuseIf(CONTROL.test(text), `${what} cannot hold a control character`);
  refuseIf(HALF_SURROGATE.test(text), `${what} cannot hold half of a surrogate pair`);
  return text;
}

export function oneLine(text: string, what: string): string {
  refuseIf(text.includes('\n'), `${what} cannot hold a line break`);
  return literal(text, what);
}

/** Text for a place that has no quotes either. */
export function unpadded(text: string, what: string): string {
  refuseIf(/^[\s\x85]|[\s\x85]$/.test(text), `${what} cannot start or end with white space`);
  return oneLine(text, what);
}

export function dotted(path: readonly string[]): string {
  refuseIf(
    path.some((part) => part.includes('.')),
    'a dot would divide this name',
  );
  return path.join('.');
}

/** Whether `atCommas` would find these elements again. */
export function fitsCommas(texts: readonly string[]): boolean {
  return texts.every((text) => text !== '' && text === text.trim() && !text.includes(','));
}

export function withCommas(texts: readonly string[], { old }: Surroundings, usual = ','): string {
  return texts.join(/, ?/.exec(old?.value ?? '')?.[0] ?? usual);
}

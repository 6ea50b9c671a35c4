import { Refusal } from '../base/errors.js';
import type { ParseContext } from './type.js';

const INTEGER = /^([-+]?)(0x[\da-f_']+|0o[0-7_']+|0b[01_']+|\d[\d_']*)$/i;
const STRAY_SEPARATOR = /[_']{2}|[_']$|^0[xob][_']/i;
const DECIMAL = /^[-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[-+]?\d+)?$/i;
const TRUE_WORDS = /^(?:true|on|yes|enable|t|y|\+)$/i;
const FALSE_WORDS = /^(?:false|off|no|disable|f|n|-)$/i;

/** Refuses a text, naming the cause when it is one that people do not see. */
export function refuse(text: string, expected: string): never {
  let cause = '';
  if (text.trim() === '') cause = ': it is empty';
  else if (/^"[^]*"$|^'[^]*'$/.test(text)) cause = ': its quotes are text here; remove them';
  else if (/[\u2018-\u201e\xab\xbb]/.test(text)) cause = ': remove the typographic quotes';
  else if (/^\s*[\u2010-\u2015\u2212]\d/.test(text)) cause = ': write the minus sign as -';
  else if (/^[-+]?[\d.]*\d,\d/.test(text)) {
    cause = ': a comma is ambiguous; write decimals with a point and thousands with _';
  }
  throw new Refusal(`is not ${expected}${cause}`);
}

function refuseInteger(text: string): never {
  const word = text.trim();
  if (DECIMAL.test(word) && /e/i.test(word) && Number.isInteger(Number(word))) {
    const digits = Number.isSafeInteger(Number(word)) ? ` (${Number(word)})` : '';
    throw new Refusal('is not an integer: write it in digits, without an exponent', digits);
  }
  const [, zeros] = /^[-+]?\d+\.(0{1,2})$/.exec(word) ?? [];
  const cure = zeros ? `: remove the decimal point and the zero${zeros[1] ? 's' : ''}` : '';
  return refuse(text, `an integer${cure}`);
}

/** Gives the sign and what `Number` and `BigInt` both read. */
function integerParts(text: string, context?: ParseContext): [boolean, string] | undefined {
  const [, sign, written] = INTEGER.exec(text.trim()) ?? [];
  if (written === undefined || STRAY_SEPARATOR.test(written)) return undefined;
  const digits = written.replace(/[_']/g, '');
  if (!/^0[0-7]+$/.test(digits)) return [sign === '-', digits];
  if (Number(digits) > 7) {
    context?.warn(
      'is read as octal because of its leading zero: write 0o for octal, or drop the zero',
      ` (it is ${sign}${Number(`0o${digits}`)})`,
    );
  }
  return [sign === '-', `0o${digits}`];
}

export function parseInteger(text: string, context?: ParseContext): number {
  const plain = Number(text);
  if (Number.isSafeInteger(plain) && String(plain) === text) return plain;
  const [negative, digits] = integerParts(text, context) ?? refuseInteger(text);
  const value = Number(digits);
  if (value > Number.MAX_SAFE_INTEGER) {
    throw new Refusal('is past 2^53 - 1, where t.int stops being exact; it needs t.bigint');
  }
  return negative ? 0 - value : value;
}

export function parseBigInt(text: string, context?: ParseContext): bigint {
  const [negative, digits] = integerParts(text, context) ?? refuseInteger(text);
  return negative ? -BigInt(digits) : BigInt(digits);
}

/** A decimal, a prefixed integer, `inf`, `nan` or YAML's `.inf` and `.nan`; else `undefined`. */
export function readNumber(text: string): number | undefined {
  if (DECIMAL.test(text)) return Number(text);
  const decimal = text.trim().replace(/(?<=\d)[_'](?=\d)/g, '');
  if (DECIMAL.test(decimal)) return Number(decimal);
  if (/^[-+]?\.?nan$/i.test(decimal)) return NaN;
  if (/^[-+]?(?:\.?inf|infinity)$/i.test(decimal)) return decimal[0] === '-' ? -Infinity : Infinity;
  const parts = integerParts(text);
  return parts && (parts[0] ? -Number(parts[1]) : Number(parts[1]));
}

export function parseFloating(text: string): number {
  const value = readNumber(text) ?? refuse(text, 'a number');
  if (Math.abs(value) === Infinity && /\d/.test(text)) {
    throw new Refusal('is too large for a float; write inf for infinity');
  }
  return value;
}

export function writeNumber(value: number): string {
  if (Number.isNaN(value)) return 'nan';
  if (Math.abs(value) === Infinity) return value < 0 ? '-inf' : 'inf';
  return Object.is(value, -0) ? '-0' : String(value);
}

export function readBooleanWord(text: string): boolean | undefined {
  if (text === 'true' || text === 'false') return text === 'true';
  const word = text.trim();
  return TRUE_WORDS.test(word) ? true : FALSE_WORDS.test(word) ? false : undefined;
}

export function readBoolean(text: string): boolean | undefined {
  const word = readBooleanWord(text);
  if (word !== undefined) return word;
  const parts = integerParts(text);
  return parts && !parts[0] && Number(parts[1]) > 0;
}

export interface Complex {
  re: number;
  im: number;
}

export function parseComplex(text: string): Complex {
  const joined = text.trim().replace(/(?<! ) +([-+]) */g, '$1');
  let real = joined;
  let imaginary = '0';
  if (/[ij]$/i.test(joined)) {
    const at = joined.search(/(?<=[^eE])[-+]/);
    real = at < 0 ? '0' : joined.slice(0, at);
    imaginary = joined.slice(Math.max(at, 0), -1).replace(/^[-+]?$/, '$&1');
  }
  const [re, im] = [readNumber(real), readNumber(imaginary)];
  if (re === undefined || im === undefined) refuse(text, 'a complex number such as 1.5-2i');
  return Object.freeze({ re, im });
}

/** Parts that are no numbers give a text that is no complex number. */
export function joinComplex(real: string, imaginary: string): string {
  const [re, im] = [readNumber(real), readNumber(imaginary.replace(/(?<=[\d.])[ij]$/i, ''))];
  return re === undefined || im === undefined ? `${real}, ${imaginary}` : writeComplex({ re, im });
}

export function writeComplex({ re, im }: Complex): string {
  return `${writeNumber(re)}${writeNumber(im).replace(/^(?!-)/, '+')}i`;
}

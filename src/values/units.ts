import { Refusal } from '../base/errors.js';
import { own } from '../base/objects.js';
import { listOf } from '../base/text.js';
import { doubtMinutes, doubtSizeSuffix, doubtUnitCase } from './doubts.js';
import { readNumber, refuse } from './numbers.js';
import type { ParseContext } from './type.js';

const AMOUNT = String.raw`(?:\d[\d_']*(?:\.[\d_']*)?|\.\d+)(?:e[-+]?\d+)?`;
const MEASURE = new RegExp(String.raw`^([-+]?${AMOUNT})\s*([^]*)$`, 'i');
const DURATION_PART = new RegExp(String.raw`(${AMOUNT})\s*([a-z\xb5\u03bc]+)\s*`, 'iy');
const POWER = new RegExp(String.raw`^([-+]?)(${AMOUNT})\s*\^\s*([^]*)$`, 'i');
const ISO_DURATION =
  /^P(?!$)(?:([\d.,]+)W)?(?:([\d.,]+)D)?(?:T(?!$)(?:([\d.,]+)H)?(?:([\d.,]+)M)?(?:([\d.,]+)S)?)?$/i;
const SIZE_UNIT = /^(?:([kmgtpe])(i?))?(b|bytes?)?$/;
const SIZE_PREFIXES = 'kmgtpe';
const DURATION_UNITS: readonly (readonly [names: string, milliseconds: number])[] = [
  ['w week weeks', 604_800_000],
  ['d day days', 86_400_000],
  ['h hr hrs hour hours', 3_600_000],
  ['m min mins minute minutes', 60_000],
  ['s sec secs second seconds', 1000],
  ['ms millisecond milliseconds', 1],
  ['us µs μs', 1e-3],
  ['ns', 1e-6],
];

/** Multiplies as on paper: 1.1 times 1000 is 1100, not 1100.0000000000002. */
function scale(amount: number, factor: number): number {
  const product = amount * factor;
  if (factor === 1 || Number.isInteger(product)) return product;
  const rounded = Number(product.toPrecision(15));
  return Math.abs(rounded - product) <= Math.abs(product) * 2 * Number.EPSILON ? rounded : product;
}

function splitMeasure(text: string, expected: string): [amount: number, unit: string] {
  const prefixed = /^[-+]?0[xob]./i.test(text) ? readNumber(text) : undefined;
  if (prefixed !== undefined) return [prefixed, ''];
  const [, digits = '', unit = ''] = MEASURE.exec(text.trim()) ?? [];
  const amount = readNumber(digits);
  if (amount === undefined || unit.startsWith(',')) refuse(text, expected);
  return [amount, unit];
}

function finite(value: number): number {
  if (!Number.isFinite(value)) throw new Refusal('is too large');
  return value;
}

/** A bare K, M or G is no unit to declare, as it has two meanings. */
export function isSizeUnit(unit: string): boolean {
  const [, , binary, bytes] = SIZE_UNIT.exec(unit.toLowerCase()) ?? [];
  return !!(binary || bytes);
}

export function parseSize(text: string, context?: ParseContext): number {
  const [amount, unit] = splitMeasure(text, 'a size such as 512, 64kB or 1.5GiB');
  const match = SIZE_UNIT.exec((unit || (context?.unit ?? '')).toLowerCase());
  if (!match) throw new Refusal('has an unknown unit: use B, kB, MB, GB, TB or KiB, MiB, GiB, TiB');
  const power = match[1] ? SIZE_PREFIXES.indexOf(match[1]) + 1 : 0;
  const isBare = power > 0 && unit.length === 1;
  const isBinary = match[2] || (isBare && context?.binaryUnits);
  const bytes = scale(amount, (isBinary ? 1024 : 1000) ** power);
  if (bytes < 0) throw new Refusal('is a negative size');
  if (power === 0 && !Number.isInteger(bytes)) throw new Refusal('is not a whole number of bytes');
  if (bytes > Number.MAX_SAFE_INTEGER) throw new Refusal('is past 2^53 - 1 bytes');
  if (isBare && !isBinary && bytes > 0 && context) doubtSizeSuffix(unit, context);
  return Math.abs(Math.round(bytes));
}

/** In the unit that gives the shortest exact text; a number if none divides it. */
export function writeSize(bytes: number): string | number {
  let best: string | undefined;
  for (const [index, prefix] of [...'kMGTP'].entries()) {
    for (const [base, unit] of [
      [1000, `${prefix}B`] as const,
      [1024, `${prefix.toUpperCase()}iB`] as const,
    ]) {
      const amount = bytes / base ** (index + 1);
      const exact = bytes > 0 && bytes % base ** (index + 1) === 0;
      if (exact && (best === undefined || amount < parseInt(best))) best = `${amount}${unit}`;
    }
  }
  return best ?? bytes;
}

function millisecondsIn(unit: string): number | undefined {
  return DURATION_UNITS.find(([names]) => names.split(' ').includes(unit.toLowerCase()))?.[1];
}

export function isDurationUnit(unit: string): boolean {
  return unit !== 'M' && millisecondsIn(unit) !== undefined;
}

function readIsoDuration(body: string): number {
  const expected = 'an ISO 8601 duration such as PT1H30M or P2D';
  if (/^P[^T]*\d[YM]/i.test(body)) {
    throw new Refusal(
      'has years or months, whose length varies: write days (P30D), or T before minutes (PT30M)',
    );
  }
  const [, ...amounts] = ISO_DURATION.exec(body) ?? refuse(body, expected);
  return amounts.reduce((total, digits = '0', index) => {
    const amount = readNumber(digits.replace(',', '.')) ?? refuse(body, expected);
    return total + scale(amount, DURATION_UNITS[index]![1]);
  }, 0);
}

function readDurationParts(text: string, body: string, context?: ParseContext): number {
  const expected = 'a duration such as 250ms, 30s or 1h30m';
  if (/^[\d.]+\s*M$/.test(body))
    throw new Refusal('may mean months or minutes: write m for minutes');
  const units: string[] = [];
  let total = 0;
  DURATION_PART.lastIndex = 0;
  do {
    const [, digits = '', unit = ''] = DURATION_PART.exec(body) ?? refuse(text, expected);
    const factor = millisecondsIn(unit);
    if (!factor) throw new Refusal('has an unknown unit: use ms, s, m, h, d or w');
    total += scale(readNumber(digits) ?? refuse(text, expected), factor);
    units.push(unit);
  } while (DURATION_PART.lastIndex < body.length);
  if (context && /M|m\s*[\d.]+\s*[dwDW]/.test(body)) doubtMinutes(units, context);
  return total;
}

export function parseDuration(text: string, context?: ParseContext): number {
  const bare = readNumber(text);
  if (bare === 0) return 0;
  if (bare !== undefined) {
    const factor = context?.unit && millisecondsIn(context.unit);
    if (!factor) throw new Refusal('has no unit: add ms, s, m, h or d');
    return finite(scale(Number.isNaN(bare) ? refuse(text, 'a duration') : bare, factor));
  }
  const body = text.trim().replace(/^[-+]/, '');
  const total = /^P[\dT]/i.test(body)
    ? readIsoDuration(body)
    : readDurationParts(text, body, context);
  return finite(text.trim().startsWith('-') ? 0 - total : total);
}

export function writeDuration(milliseconds: number): string {
  if (!Number.isSafeInteger(milliseconds)) return `${milliseconds}ms`;
  let rest = Math.abs(milliseconds);
  let text = '';
  for (const [names, size] of DURATION_UNITS.slice(1, 6)) {
    if (rest >= size) text += `${(rest - (rest % size)) / size}${names.split(' ')[0]}`;
    rest %= size;
  }
  return `${milliseconds < 0 ? '-' : ''}${text || '0s'}`;
}

/** `2^3km`. A sign is applied last, as on paper. */
function splitPower(text: string, expected: string): [amount: number, unit: string] {
  const [, sign, digits = '', rest] = POWER.exec(text.trim()) ?? [];
  if (rest === undefined) return splitMeasure(text, expected);
  const base = readNumber(digits) ?? refuse(text, expected);
  const [exponent, unit] = splitMeasure(rest, expected);
  // `10 ** -5` is one bit off.
  const power = (base === 10 && Number(`1e${exponent}`)) || base ** exponent;
  return [sign === '-' ? 0 - power : power, unit];
}

export function parseQuantity(
  text: string,
  units: Readonly<Record<string, number>>,
  context?: ParseContext,
  powers = false,
): number {
  const names = Object.keys(units);
  const split = powers ? splitPower : splitMeasure;
  const [amount, unit] = split(text, `a number with a unit (${names.join(', ')})`);
  const alike = names.filter((name) => name.toLowerCase() === unit.toLowerCase());
  const name = alike.length === 1 ? alike[0]! : unit;
  const factor = unit === '' ? 1 : own(units, name);
  if (factor === undefined) throw new Refusal(`has an unknown unit: use ${listOf(names)}`);
  if (name !== unit && amount !== 0 && context) doubtUnitCase(unit, name, units, context);
  return finite(scale(amount, factor));
}

import { DefinitionError, Refusal } from '../base/errors.js';
import { bytesToText, isBinaryString, readBinaryString, unescape } from '../base/escapes.js';
import { readNumber, refuse } from './numbers.js';
import {
  checkRule,
  type Rule,
  type ShowBound,
  transformRule,
  type Validator,
} from './validator.js';

type Numeric = number | bigint;

function toNumeric(value: unknown): Numeric {
  if (typeof value === 'number' || typeof value === 'bigint') return value;
  const text = String(value);
  if (/^[-+]?\d{16,400}$/.test(text)) return BigInt(text);
  return readNumber(text) ?? refuse(text, 'a number');
}

function assertOrdered(name: string, min: Numeric, max: Numeric): void {
  if (!(min <= max)) throw new DefinitionError(`${name}(${min}, ${max}): the minimum comes first`);
}

/** From 0 to `max`, both included. */
export function range(max: Numeric): Validator;
/** Both ends are included. */
export function range(min: Numeric, max: Numeric): Validator;
export function range(...ends: [Numeric] | [Numeric, Numeric]): Validator {
  const [min, max] = ends.length === 1 ? [0, ends[0]] : ends;
  assertOrdered('range', min, max);
  const describe = (show: ShowBound = String): string => {
    if (max === Infinity) return `at least ${show(min)}`;
    return min === -Infinity ? `at most ${show(max)}` : `between ${show(min)} and ${show(max)}`;
  };
  const check: Rule['check'] = (value, { showBound }) => {
    const number = toNumeric(value);
    if (!(number >= min && number <= max)) throw new Refusal(`is not ${describe(showBound)}`);
  };
  return checkRule('range', describe(), check, { describe, facts: { min, max } });
}

function numberRule(
  name: string,
  description: string,
  passes: (value: Numeric) => boolean,
  more?: Partial<Rule>,
): Validator {
  const check = (value: unknown): void => {
    if (!passes(toNumeric(value))) throw new Refusal(`is not ${description}`);
  };
  return checkRule(name, description, check, more);
}

export const positive = numberRule('positive', 'above 0', (value) => value > 0, {
  facts: { exclusiveMin: 0 },
});
export const nonNegative = numberRule('nonNegative', '0 or more', (value) => value >= 0, {
  facts: { min: 0 },
});
export const numeric = numberRule('numeric', 'a number', () => true, { facts: {} });

const OCTET = String.raw`(?:25[0-5]|2[0-4]\d|[01]?\d?\d)`;
const IPV4 = String.raw`^(?:${OCTET}\.){3}${OCTET}$`;

function checkIpv4(value: unknown): void {
  if (!new RegExp(IPV4).test(String(value)))
    throw new Refusal('is not an IPv4 address: four numbers from 0 to 255, joined by dots');
}

export const ipv4: Validator = checkRule('ipv4', 'an IPv4 address', checkIpv4, {
  facts: { pattern: IPV4 },
});

/** Clamps a number to `min` and `max`. */
export function bounded(min: Numeric, max: Numeric): Validator {
  assertOrdered('bounded', min, max);
  const describe = (show: ShowBound = String): string =>
    `kept between ${show(min)} and ${show(max)}`;
  const transform: Rule['transform'] = (text, { readBound, showBound = String }) => {
    const number = readBound?.(text) ?? toNumeric(text);
    if (Number.isNaN(number)) refuse(text, 'a number');
    return number < min ? showBound(min) : number > max ? showBound(max) : text;
  };
  return transformRule('bounded', describe(), transform, {
    describe,
    facts: { min, max, clamps: true },
  });
}

/** Strips outer quotes, and processes escapes and binary strings as files do. */
export const escapedString: Validator = transformRule('escapedString', '', (text) => {
  const quote = text.length > 1 && /^["'`]/.test(text) && text.endsWith(text[0]!) ? text[0] : '';
  const body = quote ? text.slice(1, -1) : text;
  if ((quote === '' || quote === "'") && isBinaryString(body)) {
    try {
      return bytesToText(readBinaryString(body));
    } catch {
      // Not text: t.bytes still reads this form.
      return body;
    }
  }
  return quote === '' || quote === '"' ? unescape(body) : body;
});

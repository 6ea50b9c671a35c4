// JSON Schema patterns have no flags, and are read as Unicode.
import { filtered, type Spellings } from '../values/members.js';

function literal(character: string): string {
  return character.replace(/[\\^$.*+?()[\]{}|/]/, '\\$&');
}

function inEitherCase(lower: string): string {
  const upper = lower.toUpperCase();
  return upper !== lower && upper.toLowerCase() === lower ? `[${lower}${upper}]` : literal(lower);
}

/** The texts that match a word under its filters, of which `normalize` cannot be one. */
export function spellingsPattern({ words, filters = {} }: Spellings): string {
  const ignored = (filters.ignoreUnderscore ? '_' : '') + (filters.ignoreSpace ? '\\s' : '');
  const gap = ignored && `[${ignored}]*`;
  const alternatives = words.map((word) =>
    Array.from(filtered(String(word), filters), filters.ignoreCase ? inEitherCase : literal)
      .map((character) => character + gap)
      .join(''),
  );
  return `^${gap}(?:${alternatives.join('|')})$`;
}

/** The digits of the numbers from 0 to `max`. */
function digitsUpTo(max: bigint): string {
  const digits = String(max);
  const shorter = digits.length > 1 ? [`\\d{1,${digits.length - 1}}`] : [];
  const lower = [...digits].flatMap((digit, at) =>
    digit === '0'
      ? []
      : `${digits.slice(0, at)}[0-${Number(digit) - 1}]\\d{${digits.length - at - 1}}`,
  );
  return `(?:${[...shorter, ...lower, digits].join('|')})`;
}

/** Among integers in decimal, those that are at most `max`. */
export function atMostPattern(max: bigint): string {
  return max < 0n ? `^-(?!${digitsUpTo(-max - 1n)}$)` : `^(?:-|\\+?${digitsUpTo(max)}$)`;
}

'use late';

import { TomlDate } from '../packages/smol-toml.js';

const TIME = String.raw`(\d\d):(\d\d)(?::(\d\d)(?:\.\d+)?)?`;
const DATE_TIME = new RegExp(
  String.raw`^(?:(\d{4})-(\d\d)-(\d\d)(?:[T ]${TIME}(?:Z|[-+](\d\d):(\d\d))?)?|${TIME})$`,
  'i',
);

/** Whether the text has the form of a TOML date or time, possible or not. */
export function looksLikeDate(text: string): boolean {
  return DATE_TIME.test(text);
}

/** Whether the calendar has the day: `Date` rolls 30 February over into March. */
export function dayExists(text: string): boolean {
  const [, year, month, day] = DATE_TIME.exec(text) ?? [];
  if (day === undefined) return true;
  return new Date(`${year}-${month}-${day}T00:00:00Z`).getUTCDate() === Number(day);
}

/** Reads a TOML date or time; one without an offset is taken as UTC. */
export function readDate(text: string): Date | undefined {
  // Years past 9999 have no TOML form, so they are written as `toISOString` gives them.
  const extended = /^[-+]\d{6}-/.test(text);
  if (!extended && !(looksLikeDate(text) && dayExists(text))) return undefined;
  const date = new Date((extended ? new Date(text) : new TomlDate(text)).getTime());
  return Number.isNaN(date.getTime()) || (extended && date.toISOString() !== text)
    ? undefined
    : date;
}

export function writeDate(date: Date): string {
  const text = date.toISOString();
  return looksLikeDate(text) ? text.replace(/(T00:00:00\.000Z$)|\.000(?=Z)/, '') : text;
}

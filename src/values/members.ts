import { Refusal } from '../base/errors.js';
import { closest, didYouMean } from '../base/suggest.js';

/** How loosely text is compared with a list of names. */
export interface Filters {
  readonly ignoreCase?: boolean;
  readonly ignoreUnderscore?: boolean;
  readonly ignoreSpace?: boolean;
  /** Applied to the text and to each listed name, before the other filters. */
  readonly normalize?: (text: string) => string;
}

export type Member = string | number | bigint | boolean;

/** A list of words, and the filters under which other texts match them. */
export interface Spellings {
  readonly words: readonly Member[];
  readonly filters?: Filters | undefined;
}

/** A value, or a function that gives its current state whenever it is needed. */
export type Lazy<T> = T | (() => T);

export function current<T>(source: Lazy<T>): T {
  return typeof source === 'function' ? (source as () => T)() : source;
}

const MAX_LISTED = 20;

export function filtered(text: string, filters: Filters): string {
  let result = filters.normalize ? filters.normalize(text) : text;
  if (filters.ignoreCase) result = result.toLowerCase();
  if (filters.ignoreUnderscore) result = result.replaceAll('_', '');
  return filters.ignoreSpace ? result.replace(/\s/g, '') : result;
}

/** The index of `text` among `names`, or -1; an exact match wins. */
export function findMember(names: readonly string[], text: string, filters?: Filters): number {
  const exact = names.indexOf(text);
  if (exact >= 0 || !filters) return exact;
  const wanted = filtered(text, filters);
  return names.findIndex((name) => filtered(name, filters) === wanted);
}

export function listMembers(names: readonly (string | number)[]): string {
  const rest = names.length > MAX_LISTED ? `, and ${names.length - MAX_LISTED} more` : '';
  return names.slice(0, MAX_LISTED).join(', ') + rest;
}

export function notAMember(names: readonly string[], text: string): Refusal {
  return new Refusal(`is not one of ${listMembers(names)}`, didYouMean(closest(text, names)));
}

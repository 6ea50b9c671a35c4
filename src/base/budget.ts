import { configError } from './errors.js';
import { DEFAULT_LIMITS, type Limits } from './read-context.js';
import { type ConfigItem, type Input, isInputArray, isMarker, OPEN, type Origin } from './item.js';
import { printable } from './text.js';

/** In entries, by the memory that each takes until the parse ends. A key, table or array is 1. */
export const WEIGHT = {
  element: 1 / 4,
  character: 1 / 256,
  /** Each key on the way to another, which holds the whole path. */
  level: 1 / 64,
  /** The warning about an unknown key. Any other problem is 1. */
  extra: 1 / 2,
  /** An element that is gathered into a row or a tuple, or made out of a variable's JSON. */
  gathered: 1 / 2,
  /** Each option of each record of a section list or map. */
  member: 1 / 3,
  /** A control character, which is shown and written as an escape six times as long. */
  control: 1 / 16,
} as const;

/** Below this many characters, a text is not worth a closer look at its cost. */
export const LONG_TEXT = 2 ** 16;

const CONTROL = /[\0-\x08\v\f\x0e-\x1f\x7f-\x9f]/g;

export function maxEntries({ entries }: Limits = DEFAULT_LIMITS): number {
  return entries ?? DEFAULT_LIMITS.entries;
}

/** The limit for work that holds its input several times. A low one leaves room for that as it is. */
export function quarterOf(limits: Limits): number {
  const most = maxEntries(limits);
  return Math.min(most, Math.max(most, maxEntries()) / 4);
}

export function tooManyEntries(limit: number): string {
  return `there are more than ${limit} entries (keys, tables, elements and their problems); the app can raise limits.entries`;
}

/** Where no line will stand before a message, it names its source itself. */
function nameOf(origin: Origin | undefined): string {
  return origin && origin.line === undefined ? `${printable(origin.name)}: ` : '';
}

/** Counts what a parse holds in memory against `limits.entries`. */
export class Budget {
  constructor(
    readonly limit = Infinity,
    public spent = 0,
  ) {}

  /** Throws a `limit` error if that much is not left. */
  require(weight: number, origin?: Origin): void {
    if (this.spent + weight > this.limit)
      throw configError('limit', `${nameOf(origin)}${tooManyEntries(this.limit)}`, origin);
  }

  spend(weight: number, origin?: Origin): void {
    this.require(weight, origin);
    this.spent += weight;
  }
}

export function weightOfText(text: string): number {
  let controls = 0;
  if (text.length > LONG_TEXT) while (CONTROL.test(text)) controls++;
  return text.length * WEIGHT.character + controls * WEIGHT.control;
}

function weightOfArray(inputs: readonly Input[]): number {
  let weight = 1;
  for (const input of inputs) weight += isInputArray(input) ? weightOfArray(input) : WEIGHT.element;
  return weight;
}

/** What a key adds for the path that leads to it, which messages and written files repeat. */
export function weightOfPath(keys: readonly string[]): number {
  return keys.reduce((sum, { length }) => sum + WEIGHT.level + length * WEIGHT.character, 0);
}

export function weightOfItems(items: readonly ConfigItem[]): number {
  let weight = 0;
  let path: readonly string[] = [];
  let ofPath = 0;
  for (const item of items) {
    const { parents, inputs } = item;
    if (isMarker(item) && item.name !== OPEN) continue;
    if (parents !== path) {
      // Each part of a dotted key that the one before it lacks is another table.
      const fresh = parents.findIndex((key, depth) => key !== path[depth]);
      if (fresh >= 0) weight += parents.length - fresh - Number(isMarker(item));
      ofPath = weightOfPath((path = parents));
    }
    const input = inputs.length > 1 ? inputs : inputs[0];
    weight += 1 + ofPath + (isInputArray(input) ? weightOfArray(input) : 0);
  }
  return weight;
}

import { Refusal } from '../base/errors.js';
import type { ConfigEntry, Plain } from '../base/format.js';
import { isPlainArray, isPlainTable, scalarText } from '../values/plain.js';
import { parseSize } from '../values/units.js';
import type { Dialect, Surroundings } from './dialect.js';
import { refuseIf } from './rules.js';

const BOOLEANS = [
  ['false', 'true'],
  ['no', 'yes'],
  ['off', 'on'],
].flatMap((pair) => [
  pair,
  pair.map((word) => word[0]!.toUpperCase() + word.slice(1)),
  pair.map((word) => word.toUpperCase()),
]);

/** The words for false and true, if `text` is one of them. */
export function booleansLike(text: string | undefined): readonly string[] | undefined {
  return BOOLEANS.find((pair) => pair.includes(text!));
}

/** In the units that git, systemd and PHP all read, and in the letter case of the old size. */
function binarySize(bytes: number, old = ''): string {
  const power = [3, 2, 1].find((exponent) => bytes > 0 && bytes % 1024 ** exponent === 0);
  if (!power || /^\d{4,}$/.test(old)) return String(bytes);
  return `${bytes / 1024 ** power}${(/^\d+[kmg]$/.test(old) ? ' kmg' : ' KMG')[power]}`;
}

/** What the lines of one key say. */
export interface Said {
  /** What the owner is to read from each line, if that is known. */
  readonly texts: readonly (string | undefined)[];
  /** The value of one line, as it is written. */
  readonly write: (index: number, surroundings: Surroundings) => string;
  /** Each line is an element of a list. */
  readonly isSpread: boolean;
}

/** Says a value in an owner's syntax. `booleans` are the file's usual words. */
export function say(
  dialect: Dialect,
  { value, size }: ConfigEntry & { readonly value: Plain },
  surroundings: Surroundings,
  booleans: readonly string[] | undefined,
): Said {
  const old = surroundings.old?.value;
  const textOf = (scalar: Plain): string => {
    if (isPlainArray(scalar) || isPlainTable(scalar))
      throw new Refusal('its lists cannot hold lists or tables');
    if (typeof scalar === 'boolean') {
      const words = old === '0' || old === '1' ? ['0', '1'] : (booleansLike(old) ?? booleans);
      return words?.[Number(scalar)] ?? String(scalar);
    }
    const text = scalarText(scalar);
    return size && dialect.binaryUnits ? binarySize(parseSize(text), old) : text;
  };
  const pairOf = ([key, member]: [string, Plain]): string => {
    refuseIf(/^$|=/.test(key), 'a key of this map cannot be empty or hold =');
    return key + (old?.includes(' = ') ? ' = ' : '=') + textOf(member);
  };
  const once = (written: string): Said => ({
    texts: [undefined],
    write: () => written,
    isSpread: false,
  });

  if (!isPlainArray(value) && !isPlainTable(value)) {
    const text = textOf(value);
    return once(typeof value === 'boolean' ? text : dialect.writeText(text, surroundings));
  }
  const texts = isPlainArray(value) ? value.map(textOf) : Object.entries(value).map(pairOf);
  const joined = texts.length === 0 ? '' : dialect.writeList?.(texts, surroundings);
  if (joined !== undefined) return once(joined);
  const write: Said['write'] = (index, around) => dialect.writeText(texts[index]!, around);
  return { texts, write, isSpread: true };
}

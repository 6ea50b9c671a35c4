import { Refusal } from '../base/errors.js';
import type { ConfigEntry, Plain } from '../base/document.js';
import { nullKind } from '../values/null.js';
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

const LOOKS_TYPED = /^(?:null|true|false|[-+]?(?:inf|nan|[\d.][\w.+-]*))$|^[[{]/i;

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
  { value, size, exact }: ConfigEntry & { readonly value: Plain },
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

  const needsQuotes = (part: Plain | undefined): boolean =>
    !!exact && typeof part === 'string' && LOOKS_TYPED.test(part);
  const writePart = (part: Plain | undefined, text: string, around: Surroundings): string => {
    // These are words to the owner, which quotes would make text of.
    if (typeof part === 'boolean' || nullKind(part)) return text;
    const keepsQuotes = !exact || typeof part === 'string';
    const old = keepsQuotes ? around.old : undefined;
    return dialect.writeText(text, { ...around, old, needsQuotes: needsQuotes(part) });
  };

  const parts = isPlainArray(value) ? value : isPlainTable(value) ? [] : [value];
  const isQuoted = parts.some(needsQuotes);
  refuseIf(
    isQuoted && !dialect.hasQuotes,
    'it has no quotes to tell this text from a number or null',
  );
  if (!isPlainArray(value) && !isPlainTable(value))
    return once(writePart(value, textOf(value), surroundings));
  const texts = isPlainArray(value) ? value.map(textOf) : Object.entries(value).map(pairOf);
  if (texts.length === 0) return once('');
  const joined = isQuoted ? undefined : dialect.writeList?.(texts, surroundings);
  if (joined !== undefined) return once(joined);
  const elements = texts.map((text) => dialect.asElement?.(text, surroundings.name) ?? text);
  const write: Said['write'] = (index, around) =>
    writePart(parts[index] ?? '', elements[index]!, around);
  return { texts: elements, write, isSpread: true };
}

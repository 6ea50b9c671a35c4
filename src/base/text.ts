export const MASK = '***';

// What could move a terminal's cursor, end a line or reorder the text around it.
const UNPRINTABLE = /[\0-\x1f\x7f-\x9f\u2028\u2029\u202a-\u202e\u2066-\u2069\ufeff]/g;
const SHORT_ESCAPES: Record<string, string> = { '\n': '\\n', '\r': '\\r', '\t': '\\t' };
const QUOTE_LIMIT = 120;

export function unicodeEscape(character: string): string {
  const code = character.codePointAt(0) ?? 0;
  const digits = code.toString(16);
  return code > 0xffff ? `\\U${digits.padStart(8, '0')}` : `\\u${digits.padStart(4, '0')}`;
}

const STRETCH = 2 ** 16;

/** Changes a text stretch by stretch, since `replace` holds all of its matches at once. */
export function inStretches(text: string, change: (stretch: string) => string): string {
  if (text.length <= STRETCH) return change(text);
  const changed: string[] = [];
  for (let at = 0; at < text.length;) {
    let end = at + STRETCH;
    if (/^(?:\r\n|[\ud800-\udbff][\udc00-\udfff])/.test(text.slice(end - 1, end + 1))) end++;
    changed.push(change(text.slice(at, end)));
    at = end;
  }
  return changed.join('');
}

/** Text that stays on one line and cannot control a terminal. */
export function printable(text: string): string {
  return inStretches(text, (stretch) =>
    stretch.replace(UNPRINTABLE, (found) => SHORT_ESCAPES[found] ?? unicodeEscape(found)),
  );
}

export function clip(text: string, limit = QUOTE_LIMIT): string {
  return text.length > limit ? `${text.slice(0, limit).replace(/[\ud800-\udbff]$/, '')}…` : text;
}

export function quote(text: string): string {
  return `"${printable(clip(text))}"`;
}

/** `a`, `a or b`, `a, b, or c`. */
export function listOf(words: readonly string[], conjunction = 'or'): string {
  if (words.length < 3) return words.join(` ${conjunction} `);
  return `${words.slice(0, -1).join(', ')}, ${conjunction} ${words.at(-1)}`;
}

export function plural(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}

/** `exactly 2 values`, `at least 1 command`, `1 to 3 options`. */
export function describeCount(min: number, max: number, noun: string): string {
  if (min === max) return `exactly ${plural(min, noun)}`;
  if (max === Infinity) return `at least ${plural(min, noun)}`;
  return min === 0 ? `at most ${plural(max, noun)}` : `${min} to ${plural(max, noun)}`;
}

const isUpper = (code: number): boolean => code >= 65 && code <= 90;
export const isLower = (code: number): boolean => code >= 97 && code <= 122;

/** `poolSize` gives `pool-size`; a key without a hump keeps its letter case. */
export function kebab(key: string): string {
  let dashed = '';
  let start = 0;
  let hasHump = false;
  for (let at = 1; at < key.length; at++) {
    if (!isUpper(key.charCodeAt(at))) continue;
    const before = key.charCodeAt(at - 1);
    const isHump = isLower(before) || (before >= 48 && before <= 57);
    // The last capital of an acronym starts the next word: `useHTTPProxy`, but not `listURLs`.
    if (
      !isHump &&
      !(isUpper(before) && isLower(key.charCodeAt(at + 1)) && isLower(key.charCodeAt(at + 2)))
    )
      continue;
    hasHump ||= isHump;
    dashed += `${key.slice(start, at)}-`;
    start = at;
  }
  return hasHump ? (dashed + key.slice(start)).toLowerCase() : key;
}

/** The form in which file keys are compared. */
export function fold(key: string): string {
  return key.toLowerCase().replace(/[-_]/g, '');
}

export function normalizeLineEnds(text: string): string {
  return text.includes('\r')
    ? inStretches(text, (stretch) => stretch.split(/\r\n?/).join('\n'))
    : text;
}

export function withoutBom(text: string): string {
  return text.charCodeAt(0) === 0xfeff ? text.slice(1) : text;
}

export function countIn(text: string, mark: string): number {
  let count = 0;
  for (let at = text.indexOf(mark); at >= 0; at = text.indexOf(mark, at + 1)) count++;
  return count;
}

/** The pieces between delimiters, less the empty ones. */
export function splitAt(text: string, delimiter: string): string[] {
  return text.split(delimiter).filter((piece) => piece !== '');
}

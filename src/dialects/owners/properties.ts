import { LongText } from '../../base/long-text.js';
import { inStretches, printable, unicodeEscape } from '../../base/text.js';
import type { Dialect, Surroundings } from '../dialect.js';
import type { KeyedLine } from '../statement.js';
import { atCommas, atDots, dotted, fitsCommas, refuseIf, withCommas } from '../rules.js';
import { Problem, type Scanner } from '../scanner.js';

const UNESCAPED: Record<string, string> = { t: '\t', n: '\n', r: '\r', f: '\f' };
const ESCAPED = new Map(Object.entries(UNESCAPED).map(([name, text]) => [text, `\\${name}`]));
const LONE_BACKSLASH = /\\(?:\n|$)/y;

function unescaped({ text }: Scanner, start: number, end: number): string {
  const result = new LongText();
  let from = start;
  for (let at = text.indexOf('\\', from); at >= 0 && at < end; at = text.indexOf('\\', from)) {
    const name = text[at + 1]!;
    result.add(text.slice(from, at));
    from = at + (name === 'u' ? 6 : 2);
    if (name !== 'u') result.add(UNESCAPED[name] ?? name);
    else {
      const digits = text.slice(at + 2, from);
      if (!/^[\da-f]{4}$/i.test(digits))
        throw new Problem('\\u takes four hexadecimal digits: write \\\\ for a backslash', at);
      result.add(String.fromCharCode(parseInt(digits, 16)));
    }
  }
  return result.toString() + text.slice(from, end);
}

function readLine(line: Scanner): KeyedLine {
  const { text } = line;
  const end = text.length;
  const isSeparator = (at: number): boolean => text[at] === '=' || text[at] === ':';
  let keyEnd = 0;
  while (keyEnd < end && !isSeparator(keyEnd) && !line.isBlank(keyEnd))
    keyEnd += text[keyEnd] === '\\' ? 2 : 1;
  const next = line.skipBlanks(keyEnd);
  const valueStart = isSeparator(next) ? line.skipBlanks(next + 1) : next;
  const key = atDots(unescaped(line, 0, keyEnd));
  const value = unescaped(line, valueStart, end);
  return { kind: 'assignment', key, value, start: 0, keyEnd, valueStart, end, lineEnd: end };
}

function readAssignment(scanner: Scanner): KeyedLine | undefined {
  // A backslash with nothing before it joins nothing, so a comment may still follow.
  const next = scanner.skip(LONE_BACKSLASH, scanner.at);
  if (next === scanner.at) return scanner.joined('', (at) => scanner.skipBlanks(at), readLine);
  scanner.at = next;
  return undefined;
}

/** Escapes read the same in ISO 8859-1 and in UTF-8, either of which a Java program may assume. */
function escaped(text: string, special: RegExp, takes?: Surroundings['takes']): string {
  const isKept = (found: string): boolean =>
    printable(found) === found && !/[\ud800-\udfff]/.test(found) && !!takes?.(found);
  return inStretches(text.replace(special, '\\$&'), (stretch) =>
    stretch.replace(
      /[^ -~]/g,
      (found) => ESCAPED.get(found) ?? (isKept(found) ? found : unicodeEscape(found)),
    ),
  );
}

function writeText(text: string, { takes }: Surroundings): string {
  return escaped(text, /^[ =:]|\\/g, takes);
}

function writeList(texts: readonly string[], surroundings: Surroundings): string {
  refuseIf(
    !fitsCommas(texts),
    'an element cannot be empty, hold a comma, or start or end with white space',
  );
  const { old, continuation } = surroundings;
  if (!old || !/,[ \t]*\\\n/.test(old.written))
    return writeText(withCommas(texts, surroundings), surroundings);
  return texts.map((text) => writeText(text, surroundings)).join(`,\\\n${continuation}`);
}

function writeKey(key: readonly string[]): string {
  const name = dotted(key);
  refuseIf(name === '', 'a key cannot be empty');
  return escaped(name, /^[#!]|[ =:\\]/g);
}

/** Java's `Properties.load`. */
export const PROPERTIES: Dialect = {
  title: 'a properties file',
  extensions: ['.properties'],
  blanks: ' \t\f',
  comments: '#!',
  readAssignment,
  repeats: () => 'replaces',
  splitter: () => atCommas,
  separator: '=',
  dottedKeys: true,
  writeKey,
  writeText,
  writeList,
};

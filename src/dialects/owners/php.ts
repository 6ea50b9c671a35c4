import type { Dialect, Surroundings } from '../dialect.js';
import type { KeyedLine, Header } from '../statement.js';
import {
  atCommas,
  atDots,
  dotted,
  fitsCommas,
  oneLine,
  refuseIf,
  unclosedHeader,
  unpadded,
  withCommas,
} from '../rules.js';
import { Problem, type Scanner } from '../scanner.js';
import { doubtAbout, isExpression, KEYWORD, NOTHING, translator } from './php-normal.js';

const BRACKETED = /[^\]\n]*/y;
const KEY = /[^=[;\n]*/y;
const BEFORE_COMMENT = /[^;\n]*/y;
const NOT_IN_KEYS = /[&|^$~(){}!"\t]/;
// PHP loads one for each line.
const EXTENSION = /^(?:zend_)?extension$/;
const ERROR_LEVELS = /^[~!( ]*E_[A-Z_]+[A-Z_&|^~!() ]*$/;
// PHP's normal scanner gives these a meaning between double quotes.
const ESCAPES = /"|\\[\\$]|\\$/;

const QUOTED_COMMAS =
  'is read as one element, as it is in quotes: remove them, or write a line of key[] = "…" for each element';

const unquoted = (name: string): string => name.replace(/^(["'])([^]*)\1$/, '$2');

function readHeader(scanner: Scanner): Header {
  const { text, at: start } = scanner;
  const close = scanner.skip(BRACKETED, start + 1);
  if (text[close] !== ']') throw unclosedHeader(start);
  const path = [unquoted(text.slice(start + 1, close))];
  return { kind: 'header', path, start, end: (scanner.at = close + 1) };
}

/** Where a value that starts with a quote ends, if that is with the same quote. */
function quotedEnd(scanner: Scanner, start: number): number | undefined {
  const { text } = scanner;
  const quote = text[start]!;
  const endsValue = (at: number): boolean => {
    const next = scanner.skipBlanks(at + 1);
    return scanner.endsLine(next) || scanner.isComment(next);
  };
  const line = text.slice(start, scanner.endOfLine(start));
  let close = line.indexOf(quote, 1);
  if (close < 0) {
    const below = text.indexOf(quote, start + 1);
    if (below >= 0 && endsValue(below)) return below + 1;
    throw new Problem(`this quote is not closed: end it with ${quote}`, start);
  }
  if (quote === '"' && (line[close - 1] === '\\' || !endsValue(start + close)))
    close = line.lastIndexOf(quote);
  return endsValue(start + close) ? start + close + 1 : undefined;
}

function readValue(scanner: Scanner, start: number): Pick<KeyedLine, 'value' | 'end' | 'quote'> {
  const { text } = scanner;
  const first = text[start];
  const closed = first === '"' || first === "'" ? quotedEnd(scanner, start) : undefined;
  if (closed) return { value: text.slice(start + 1, closed - 1), end: closed, quote: first };
  const from = first === '"' ? text.lastIndexOf('"', scanner.endOfLine(start)) : start;
  const end = scanner.trimmedEnd(start, scanner.skip(BEFORE_COMMENT, from));
  return { value: text.slice(start, end), end };
}

function readAssignment(scanner: Scanner): KeyedLine | undefined {
  const { text, at: start } = scanner;
  let at = scanner.skip(KEY, start);
  let keyEnd = scanner.trimmedEnd(start, at);
  const name = text.slice(start, keyEnd);
  if (text[at] !== '=' && (text[at] !== '[' || name.startsWith('#'))) {
    scanner.at = scanner.endOfLine(at);
    if (name.startsWith('#')) return undefined;
    return scanner.warn('this line is ignored: write key = value, or start it with ;', start);
  }
  if (name === '' || NOT_IN_KEYS.test(name)) {
    const cure = name.startsWith('#') ? 'start a comment with ;' : 'rename it';
    throw new Problem(`a key cannot be empty, or hold a tab or &|^$~(){}!": ${cure}`, start);
  }
  const key = atDots(name);
  let subscript: KeyedLine['subscript'];
  if (text[at] === '[') {
    const close = scanner.skip(BRACKETED, at + 1);
    const member = text.slice(scanner.skipBlanks(at + 1), close);
    subscript = member === '' ? 'element' : 'member';
    if (member !== '') key.push(unquoted(member));
    keyEnd = close + 1;
    if (text[close] !== ']' || text[(at = scanner.skipBlanks(keyEnd))] !== '=')
      throw new Problem('a key with brackets is key[] = value or key[name] = value', start);
  }
  const valueStart = scanner.skipBlanks(at + 1);
  const { value, end, quote } = readValue(scanner, valueStart);
  const doubt = doubtAbout(value!, quote);
  if (doubt) scanner.warn(doubt, valueStart);
  const lineEnd = (scanner.at = scanner.endOfLine(end));
  return {
    kind: 'assignment',
    key,
    subscript,
    value,
    quote,
    start,
    keyEnd,
    valueStart,
    end,
    lineEnd,
  };
}

/** `E_ALL & ~E_NOTICE` means nothing to PHP between quotes. */
function isErrorLevel(text: string): boolean {
  return (
    text.length <= 256 && ERROR_LEVELS.test(text) && text === text.trim() && isExpression(text)
  );
}

/** Whether PHP finds no operator, keyword or constant in it. */
function isPlain(text: string): boolean {
  if (/^$|^ | $|[^\w ./:@+*%,#-]/.test(text)) return false;
  return !text.split(' ').some((word) => KEYWORD.test(word) || /^[A-Z_][A-Z\d_]*$/.test(word));
}

function writeText(text: string, { old, needsQuotes }: Surroundings): string {
  oneLine(text, 'a value');
  const wasKeyword = KEYWORD.test(old?.written ?? '') && !NOTHING.test(text);
  if (isErrorLevel(text) && !old?.quote) return text;
  if (!old?.quote && !needsQuotes && (isPlain(text) || (wasKeyword && KEYWORD.test(text))))
    return text;
  // A value that PHP filled from a variable may go on being one.
  const mayRefer = old?.quote !== "'" && !!old?.value?.includes('${');
  const fitsDouble = !ESCAPES.test(text) && (mayRefer || !text.includes('${'));
  const fitsSingle = text !== '' && !text.includes("'");
  refuseIf(!fitsDouble && !fitsSingle, `a value cannot hold both ' and one of " \\\\ \${`);
  return fitsSingle && (old?.quote === "'" || !fitsDouble) ? `'${text}'` : `"${text}"`;
}

function writeList(texts: readonly string[], surroundings: Surroundings): string | undefined {
  const { old, name } = surroundings;
  const wasOneLine = old && !old.quote && old.subscript !== 'element' && !EXTENSION.test(name);
  const joined = withCommas(texts, surroundings);
  return wasOneLine && fitsCommas(texts) && isPlain(joined) ? joined : undefined;
}

function writeKey(key: readonly string[], subscript?: KeyedLine['subscript']): string {
  const last = key.at(-1)!;
  const isMember = key.length > 1 && subscript !== 'element' && (subscript || /[^\w-]/.test(last));
  const name = unpadded(dotted(isMember ? key.slice(0, -1) : key), 'a key');
  refuseIf(
    /^$|^#|[=[;]/.test(name) || NOT_IN_KEYS.test(name) || KEYWORD.test(name),
    'a key cannot be empty or a word such as yes or none, start with # or hold =[;&|^$~(){}!"',
  );
  if (!isMember) return subscript === 'element' ? `${name}[]` : name;
  refuseIf(/^$|["\\$\]]/.test(last), 'a key in brackets cannot be empty or hold " \\ $ ]');
  return /^[a-z\d][\w-]*$/.test(last) ? `${name}[${last}]` : `${name}["${oneLine(last, 'a key')}"]`;
}

function writeHeader([name = '', ...deeper]: readonly string[]): string {
  refuseIf(deeper.length > 0, 'its sections do not nest');
  refuseIf(!/^[\w.:-]+$/.test(name), 'a header has only letters, digits and _ . : -');
  return `[${name}]`;
}

/** PHP's raw scanner, which evaluates nothing, with the single quotes of its normal one. */
export const PHP: Dialect = {
  title: 'a PHP INI file',
  extensions: ['.ini'],
  blanks: ' \t',
  comments: ';',
  readHeader,
  readAssignment,
  repeats: (name) => (EXTENSION.test(name) ? 'appends' : 'replaces'),
  splitter: () => atCommas,
  reopening: () => 'doubtful',
  binaryUnits: true,
  translator,
  listWarning: ({ quote, value }) => (quote && value!.includes(',') ? QUOTED_COMMAS : undefined),
  separator: ' = ',
  spelling: 'snake',
  dottedKeys: true,
  isHeaded: (name) => /^php$/i.test(name),
  hasQuotes: true,
  writeHeader,
  writeKey,
  writeText,
  writeList,
};

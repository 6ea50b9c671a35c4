import { inStretches } from '../../base/text.js';
import { LongText } from '../../base/long-text.js';
import type { Dialect, Surroundings } from '../dialect.js';
import type { KeyedLine, Header } from '../statement.js';
import { translateNumber } from '../numbers.js';
import { literal, oneLine, refuseIf, unclosedHeader, whole } from '../rules.js';
import { Problem, type Scanner } from '../scanner.js';

const SECTION = /[a-z\d.-]*/iy;
const KEY = /[a-z][a-z\d-]*/iy;
const ORDINARY = /[^ \t\n"\\#;]*/y;
const UNESCAPED: Record<string, string> = { n: '\n', t: '\t', b: '\b', '"': '"', '\\': '\\' };
const ESCAPED = new Map(Object.entries(UNESCAPED).map(([name, text]) => [text, `\\${name}`]));

function readSubsection(scanner: Scanner, open: number): { name: string; end: number } {
  const { text } = scanner;
  const name = new LongText();
  for (let at = open + 1; !scanner.endsLine(at); at++) {
    if (text[at] === '"') return { name: name.toString(), end: at + 1 };
    if (text[at] === '\\' && !scanner.endsLine(at + 1)) at++;
    name.add(text[at]!);
  }
  throw new Problem('this quote is not closed: end the subsection with "', open);
}

function readHeader(scanner: Scanner): Header {
  const { text, at: start } = scanner;
  let at = scanner.skip(SECTION, start + 1);
  let name = text.slice(start + 1, at).toLowerCase();
  const open = scanner.skipBlanks(at);
  if (open > at && text[open] === '"') {
    const subsection = readSubsection(scanner, open);
    name += `.${subsection.name}`;
    at = subsection.end;
  }
  if (scanner.endsLine(at)) throw unclosedHeader(start);
  if (text[at] !== ']' || name === '')
    throw new Problem('a header is [section] or [section "subsection"], with no other spaces', at);
  const dot = name.indexOf('.');
  const path = dot < 0 ? [name] : [name.slice(0, dot), name.slice(dot + 1)];
  return { kind: 'header', path, start, end: (scanner.at = at + 1) };
}

function readValue(scanner: Scanner, start: number): Pick<KeyedLine, 'value' | 'end' | 'quote'> {
  const { text } = scanner;
  const value = new LongText();
  let [isEmpty, spaces, end, open] = [true, 0, start, -1];
  let at = start;
  while (!scanner.endsLine(at) && (open >= 0 || !scanner.isComment(at))) {
    if (open < 0 && scanner.isBlank(at)) {
      if (!isEmpty) spaces++;
      at++;
      continue;
    }
    let piece: string | undefined = '';
    if (text[at] === '"') [open, at] = [open < 0 ? at : -1, at + 1];
    else if (text[at] === '\\') {
      if (!scanner.endsLine(at + 1)) piece = UNESCAPED[text[at + 1]!];
      if (piece === undefined)
        throw new Problem('git knows no such escape: write \\\\ for a backslash', at);
      at = Math.min(at + 2, text.length);
    } else piece = text.slice(at, (at = scanner.skip(ORDINARY, at + 1)));
    value.add(' '.repeat(spaces) + piece);
    isEmpty &&= piece === '';
    spaces = 0;
    scanner.at = end = at;
  }
  if (open >= 0) throw new Problem('this quote is not closed: end it with "', open);
  scanner.at = scanner.endOfLine(at);
  return { value: value.toString(), end, quote: text[start] === '"' ? '"' : undefined };
}

function readAssignment(scanner: Scanner): KeyedLine {
  const { text, at: start } = scanner;
  const keyEnd = scanner.skip(KEY, start);
  const separator = scanner.skipBlanks(keyEnd);
  const [kind, key] = ['assignment' as const, [text.slice(start, keyEnd)]];
  if (keyEnd > start && scanner.endsLine(separator)) {
    const lineEnd = (scanner.at = separator);
    return { kind, key, value: undefined, start, keyEnd, valueStart: keyEnd, end: keyEnd, lineEnd };
  }
  if (keyEnd === start || text[separator] !== '=') {
    throw new Problem(
      'a key is a letter, then letters, digits or dashes, and only = may follow it',
      separator,
    );
  }
  const valueStart = scanner.skipBlanks(separator + 1);
  const { value, end, quote } = readValue(scanner, valueStart);
  return { kind, key, value, quote, start, keyEnd, valueStart, end, lineEnd: scanner.at };
}

function writeText(text: string, { old, needsQuotes }: Surroundings): string {
  const escaped = inStretches(text, (stretch) =>
    stretch.replace(/[\n\t\b"\\]/g, (found) => ESCAPED.get(found)!),
  );
  literal(escaped, 'a value');
  return needsQuotes || old?.quote || /^$|^ | $|[#;]/.test(text) ? `"${escaped}"` : escaped;
}

function writeKey([name = '']: readonly string[]): string {
  refuseIf(!/^[a-z][a-z\d-]*$/i.test(name), 'a key is a letter, then letters, digits or dashes');
  return name;
}

function writeHeader([section = '', subsection, ...deeper]: readonly string[]): string {
  refuseIf(deeper.length > 0, 'git has sections and subsections, and nothing deeper');
  refuseIf(!/^[a-z\d-]+$/i.test(section), 'a section has only letters, digits and dashes');
  if (subsection === undefined) return `[${section}]`;
  return `[${section} "${oneLine(subsection, 'a subsection').replace(/["\\]/g, '\\$&')}"]`;
}

/** As `git config --file` reads it, which follows no `[include]`. */
export const GIT: Dialect = {
  title: 'a git config file',
  extensions: ['.gitconfig', '.gitmodules'],
  blanks: ' \t',
  comments: '#;',
  readHeader,
  readAssignment,
  repeats: () => 'appends',
  splitter: () => whole,
  reopening: () => 'continues',
  lowersKeys: true,
  binaryUnits: true,
  translator: () => translateNumber,
  separator: ' = ',
  indent: '\t',
  spelling: 'camel',
  isSpellingFixed: true,
  hasQuotes: true,
  writeHeader,
  writeKey,
  writeText,
};

import { LongText } from '../../base/long-text.js';
import { append } from '../../base/objects.js';
import { startOfLine } from '../../formats/editing/lines.js';
import type { Dialect, Surroundings } from '../dialect.js';
import type { KeyedLine, Header } from '../statement.js';
import {
  atDots,
  dotted,
  fitsCommas,
  oneLine,
  divide,
  piecesOf,
  refuseIf,
  restOfLine,
  unclosedHeader,
  unpadded,
  withCommas,
} from '../rules.js';
import { Problem, type Scanner } from '../scanner.js';

// What Python's `str.strip` takes.
const BLANKS =
  ' \t\v\f\x1c\x1d\x1e\x1f\x85\xa0\u1680\u2000\u2001\u2002\u2003\u2004\u2005\u2006\u2007\u2008\u2009\u200a\u2028\u2029\u202f\u205f\u3000';
const KEY = /[^=:\n]*/y;
const COMMENT = /^\s*[#;]/;
const KEPT_COMMENT =
  'keeps what follows # or ; in its elements: put a comment on a line of its own, or remove the blank before the sign';

function readHeader(scanner: Scanner): Header | undefined {
  const { text, at: start } = scanner;
  const lineEnd = scanner.endOfLine(start);
  const close = text.slice(start, lineEnd).lastIndexOf(']');
  if (close < 2) return undefined;
  const end = start + close + 1;
  const rest = scanner.skipBlanks(end);
  if (rest < lineEnd && !scanner.isComment(rest))
    scanner.warn('text after a header is ignored: move it to a line of its own', rest);
  scanner.at = lineEnd;
  return { kind: 'header', path: atDots(text.slice(start + 1, end - 1)), start, end };
}

/** The value goes on in each line that is indented further than its key. */
function readAssignment(scanner: Scanner): KeyedLine {
  const { text, at: start } = scanner;
  const separator = scanner.skip(KEY, start);
  if (scanner.endsLine(separator)) {
    if (text[start] === '[') throw unclosedHeader(start);
    throw new Problem('this line has no = or :. Add one, or indent it to continue a value', start);
  }
  const first = restOfLine(scanner, start, separator);
  const indent = start - startOfLine(text, start);
  let { end, lineEnd } = first;
  const value = new LongText();
  value.add(first.value!);
  let breaks = 1;
  for (let line = lineEnd + 1; line < text.length; line = scanner.endOfLine(line) + 1) {
    const at = scanner.skipBlanks(line);
    if (scanner.endsLine(at)) breaks++;
    else if (!scanner.isComment(at)) {
      if (at - line <= indent) break;
      lineEnd = scanner.endOfLine(at);
      end = scanner.trimmedEnd(at, lineEnd);
      value.add('\n'.repeat(breaks) + text.slice(at, end));
      breaks = 1;
    }
  }
  scanner.at = lineEnd;
  return { ...first, value: value.toString(), end, lineEnd };
}

/** A comma at the edge of a line shows that commas divide, as in `.flake8` and `.pylintrc`. */
function hasCommaLines(text: string): boolean {
  return text.includes('\n') && /,(?:\n|$)|\n,/.test(text);
}

function split(text: string): string[] {
  return piecesOf(text, text.includes('\n') && !hasCommaLines(text) ? '\n' : /[,\n]/);
}

function continued(line: string, { continuation }: Surroundings): string {
  refuseIf(COMMENT.test(line), 'a line that starts with # or ; would be a comment');
  return line === '' ? '\n' : `\n${continuation}${unpadded(line, 'a line of a value')}`;
}

function writeText(text: string, surroundings: Surroundings): string {
  refuseIf(text.endsWith('\n'), 'a value cannot end with a line break');
  const [first = '', ...rest] = divide(text, '\n');
  return unpadded(first, 'a value') + rest.map((line) => continued(line, surroundings)).join('');
}

/** The old lines by their first element, each with the comments and gaps above it, last first. */
function oldLines(written: string, hasCommas: boolean): Map<string, string[]> {
  const lines = new Map<string, string[]>();
  let above = '';
  for (const whole of written.split('\n').slice(1)) {
    const isElement = whole.trim() !== '' && !COMMENT.test(whole);
    const line =
      isElement && hasCommas ? whole.replace(/^(\s*),\s*/, '$1').split(',', 1)[0]! : whole;
    above += `\n${line}`;
    if (!isElement) continue;
    append(lines, line.trim(), above);
    above = '';
  }
  for (const same of lines.values()) same.reverse();
  return lines;
}

function writeList(texts: readonly string[], surroundings: Surroundings): string {
  for (const text of texts) {
    refuseIf(unpadded(text, 'an element') === '', 'an element is empty');
    refuseIf(/^,|,$/.test(text), 'an element cannot start or end with a comma');
  }
  const { value = '', written = '' } = surroundings.old ?? {};
  const wasOneLine = value !== '' && !value.includes('\n');
  if (wasOneLine && fitsCommas(texts)) return withCommas(texts, surroundings, ', ');
  const kept = oldLines(written, hasCommaLines(value));
  const comma = hasCommaLines(value) && fitsCommas(texts) ? ',' : '';
  const startsBesideKey = /^[^\n]/.test(value) && texts.length > 1;
  const lines = texts.map((text, index) =>
    index === 0 && startsBesideKey
      ? text
      : (kept.get(text)?.pop() ?? continued(text, surroundings)),
  );
  const orphans = [...kept.values()]
    .flatMap((same) => same.toReversed().flatMap((old) => old.split('\n')))
    .filter((line) => COMMENT.test(line));
  return [lines.join(comma) + (value.endsWith(',') ? comma : ''), ...orphans].join('\n');
}

function writeKey([name = '']: readonly string[]): string {
  refuseIf(/^$|^[#;[]|[=:]/.test(name), 'a key cannot be empty, start with # ; [ or hold = :');
  return unpadded(name, 'a key');
}

function writeHeader(path: readonly string[]): string {
  const name = oneLine(dotted(path), 'a header');
  refuseIf(name === '', 'a header cannot be empty');
  return `[${name}]`;
}

/** Python's `RawConfigParser()`. */
export const CONFIGPARSER: Dialect = {
  title: 'a configparser file',
  extensions: ['.cfg', '.ini', '.flake8', '.pylintrc', '.coveragerc', '.pypirc'],
  blanks: BLANKS,
  comments: '#;',
  readHeader,
  readAssignment,
  repeats: () => 'refused',
  splitter: () => split,
  listWarning: ({ value }) => (/[ \t][#;](?:[ \t]|$)/m.test(value!) ? KEPT_COMMENT : undefined),
  lowersKeys: true,
  outsideSections: 'refused',
  topSection: 'DEFAULT',
  inherits: true,
  reopening: (path) => (path.join('.') === 'DEFAULT' ? 'continues' : 'refused'),
  separator: ' = ',
  writeHeader,
  writeKey,
  writeText,
  writeList,
};

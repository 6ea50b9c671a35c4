import type { Dialect, Surroundings } from '../dialect.js';
import type { KeyedLine, Header } from '../statement.js';
import {
  atDots,
  dotted,
  oneLine,
  piecesOf,
  refuseIf,
  restOfLine,
  unpadded,
  whole,
} from '../rules.js';
import { endsInEscape, Problem, type Scanner } from '../scanner.js';
import { asWord, PLAIN_WORDS, QUOTED_WORDS, wordsOf } from './systemd-words.js';

const UNIT_SECTIONS =
  'Unit Install Service Socket Mount Automount Swap Path Timer Slice Scope'.split(' ');
// systemd minds the case of a key, and has these words in capitals.
const ACRONYMS = /(?:Cpu|Dhcp|Dns|Io|Ip|Memlock|Nofile|Nproc|Oom|Pid|Tty)(?![a-z])/g;

function readHeader(scanner: Scanner): Header {
  const { text, at: start } = scanner;
  scanner.at = scanner.endOfLine(start);
  const end = scanner.trimmedEnd(start, scanner.at);
  if (text[end - 1] !== ']')
    throw new Problem('a header ends with ], and has its line to itself', start);
  return { kind: 'header', path: atDots(text.slice(start + 1, end - 1)), start, end };
}

function readLine(line: Scanner): KeyedLine | undefined {
  const start = line.skipBlanks(0);
  if (line.endsLine(start)) return undefined;
  const separator = line.text.indexOf('=');
  if (separator > start) return restOfLine(line, start, separator);
  return line.warn(
    'this line is ignored: write Key=value, or end the line above with a backslash',
    start,
  );
}

function readAssignment(scanner: Scanner): KeyedLine | undefined {
  const afterComments = (lineStart: number): number => {
    let at = lineStart;
    while (scanner.isComment(scanner.skipBlanks(at)))
      at = Math.min(scanner.endOfLine(at) + 1, scanner.text.length);
    return at;
  };
  return scanner.joined(' ', afterComments, readLine);
}

function writeText(text: string): string {
  refuseIf(endsInEscape(text), 'a backslash at its end would continue the line');
  return unpadded(text, 'a value');
}

const atBlanks = (text: string): string[] => piecesOf(text, /[ \t]+/);

/** What a key that is not known makes of a blank is up to that key, so its line stays whole. */
function splitter(name: string): (text: string) => string[] {
  if (QUOTED_WORDS.test(name)) return (text) => wordsOf(text, name === 'Environment');
  return PLAIN_WORDS.test(name) ? atBlanks : whole;
}

function countOf(name: string, text: string): number {
  try {
    return splitter(name)(text).length;
  } catch {
    return 0;
  }
}

const asElement = (text: string, name: string): string =>
  QUOTED_WORDS.test(name) ? asWord(text) : text;

function writeList(texts: readonly string[], { name, old }: Surroundings): string | undefined {
  refuseIf(texts.includes(''), 'an empty element would clear the list');
  refuseIf(
    PLAIN_WORDS.test(name) && texts.some((text) => /[ \t]/.test(text)),
    'its elements cannot hold white space',
  );
  const hadSeveral = countOf(name, old?.value ?? '') > 1;
  return hadSeveral ? writeText(texts.map((text) => asElement(text, name)).join(' ')) : undefined;
}

function writeKey([name = '']: readonly string[]): string {
  refuseIf(/^$|^[#;[]|=/.test(name), 'a key cannot be empty, start with # ; [ or hold =');
  return unpadded(name, 'a key');
}

function writeHeader(path: readonly string[]): string {
  const name = oneLine(dotted(path), 'a header');
  refuseIf(/^$|["'\\\t]/.test(name), 'a header cannot be empty, or hold quotes or backslashes');
  return `[${name}]`;
}

/** As systemd.syntax(7) has it. */
export const SYSTEMD: Dialect = {
  title: 'a systemd file',
  extensions:
    '.service .socket .timer .mount .automount .swap .path .slice .target .network .netdev .link .nspawn'.split(
      ' ',
    ),
  blanks: ' \t',
  comments: '#;',
  readHeader,
  readAssignment,
  repeats: () => 'resets',
  splitter,
  binaryUnits: true,
  outsideSections: 'ignored',
  topSection: 'Default',
  reopening: (path) => (UNIT_SECTIONS.includes(path.join('.')) ? 'continues' : undefined),
  repeatsHeaders: true,
  listsPairs: true,
  separator: '=',
  spelling: 'pascal',
  isSpellingFixed: true,
  respell: (name) => name.replace(ACRONYMS, (word) => word.toUpperCase()),
  writeHeader,
  writeKey,
  writeText,
  writeList,
  asElement,
};

import { looksLikeDate } from '../base/dates.js';
import { printable, unicodeEscape } from '../base/text.js';
import { type PlainScalar, scalarText } from '../values/plain.js';

export type Quote = 'single' | 'double';

export interface Quoting {
  /** For text that needs quotes. */
  readonly quote: Quote;
  /** Text gets them whether it needs them or not. */
  readonly quotesText: boolean;
  readonly quotesKeys: boolean;
  readonly canEncode: (text: string) => boolean;
}

// What YAML 1.2, YAML 1.1 or an option reads as something other than text.
const WORD = /^(?:y|n|yes|no|on|off|true|false|null|~|=|<<)$/i;
const NUMBER = /^[-+]?(?:[\d_.:,]*(?:e[-+]?\d+)?|0[xob][\da-f_]+|\.?(?:inf|infinity|nan))$/i;
const DATE = /^\d{4}-\d\d?-\d\d?(?:$|[Tt ])/;
const STRUCTURE = /^(?:[\s?:,[\]{}#&*!|>'"%@`\u2018-\u201e\xab]|- |---|\.\.\.)|:\s|\s#|[\s:]$/;
const NEEDS_ESCAPE = /[\ud800-\udfff\ufffe\uffff]/u;

export function looksTyped(text: string): boolean {
  return WORD.test(text) || NUMBER.test(text) || DATE.test(text);
}

function isShowable(text: string, { canEncode }: Quoting): boolean {
  return printable(text) === text && !NEEDS_ESCAPE.test(text) && canEncode(text);
}

/** Whether the text, without quotes, is one scalar with just these characters. */
export function standsBare(text: string, inFlow: boolean, quoting: Quoting): boolean {
  // Parsers of YAML 1.1 stop at `?` and `:` between brackets.
  const breaksFlow = inFlow && /[,[\]{}?:]/.test(text);
  return !STRUCTURE.test(text) && !breaksFlow && isShowable(text, quoting);
}

export function singleQuoted(text: string): string {
  return `'${text.replaceAll("'", "''")}'`;
}

export function quoted(text: string, quoting: Quoting): string {
  // Single quotes would keep `${` from being expanded.
  if (quoting.quote === 'single' && isShowable(text, quoting) && !text.includes('${'))
    return singleQuoted(text);
  return printable(JSON.stringify(text)).replace(/[^ -~]/gu, (character) =>
    isShowable(character, quoting) ? character : unicodeEscape(character),
  );
}

function writeText(text: string, inFlow: boolean, always: boolean, quoting: Quoting): string {
  const isBare = !always && !looksTyped(text) && standsBare(text, inFlow, quoting);
  return isBare ? text : quoted(text, quoting);
}

export function writeKey(key: string, inFlow: boolean, quoting: Quoting): string {
  return writeText(key, inFlow, quoting.quotesKeys, quoting);
}

function writeNumber(value: number, float: boolean): string {
  const text = scalarText(value);
  if (!Number.isFinite(value)) return text.replace(/[a-z]/, '.$&');
  const isWhole = !float && Number.isSafeInteger(value) && text !== '-0';
  // YAML 1.1 knows a float by its point.
  return isWhole || text.includes('.') ? text : text.replace(/e|$/, '.0$&');
}

export function writeScalar(
  value: PlainScalar | null,
  float: boolean,
  inFlow: boolean,
  quoting: Quoting,
): string {
  if (typeof value === 'string') return writeText(value, inFlow, quoting.quotesText, quoting);
  if (typeof value === 'number') return writeNumber(value, float);
  if (value instanceof Uint8Array)
    return `!!binary ${btoa(Array.from(value, (byte) => String.fromCharCode(byte)).join('')) || '""'}`;
  if (!(value instanceof Date)) return String(value);
  const text = scalarText(value);
  return looksLikeDate(text) ? text : quoted(text, quoting);
}

/** The header and lines of text written with `|`, if it has several and reads back from that. */
export function blockText(text: string, quoting: Quoting): [string, string[]] | undefined {
  if (!text.includes('\n') || /^\s/.test(text)) return undefined;
  const lines = text.split('\n');
  const isEnded = lines.at(-1) === '';
  if (isEnded) lines.pop();
  // Editors trim the ends of lines and of files.
  const isSafe = lines.every((line) => !line.endsWith(' ') && isShowable(line, quoting));
  return isSafe && lines.at(-1) !== '' ? [isEnded ? '|' : '|-', lines] : undefined;
}

import type { NewEntry, NewTable } from '../../base/change.js';
import { isBinaryString } from '../../base/escapes.js';
import type { Plain } from '../../base/document.js';
import { append } from '../../base/objects.js';
import { printable, unicodeEscape } from '../../base/text.js';
import { isPlainArray, isPlainTable, type PlainScalar } from '../../values/plain.js';
import type { Syntax } from '../dialect.js';
import { JSON_DEFAULTS } from '../items.js';
import { COMMA, Cursor, isBlank } from '../scanner/cursor.js';
import { readScalar, type ValueNode } from '../scanner/nodes.js';
import { keyFor, writeJsonScalar } from '../write-json.js';
import {
  isFlatList,
  writeBareList,
  writeDelimiter,
  writeInline,
  writeKey,
} from '../write-value.js';
import type { Member } from './brackets.js';
import { type Habits, quoteOf } from './habits.js';

export type Contents = Pick<NewTable, 'entries' | 'tables'>;
type Manner = Pick<NewEntry, 'float' | 'exact'>;

/** A key, and a way to write its value. */
export type Pair = readonly [name: string, value: Member];

const BOOLEANS = [
  ['false', 'true'],
  ['no', 'yes'],
  ['off', 'on'],
  ['disable', 'enable'],
  ['0', '1'],
];
const RADIXES: Record<string, number> = { '0x': 16, '0o': 8, '0b': 2 };

export function booleanLike(old: string, value: boolean): string | undefined {
  const word = BOOLEANS.find((pair) => pair.includes(old.toLowerCase()))?.[Number(value)];
  if (!word || old === old.toLowerCase()) return word;
  return old === old.toUpperCase() ? word.toUpperCase() : word[0]!.toUpperCase() + word.slice(1);
}

export function integerLike(old: string, value: number | bigint): string | undefined {
  const radix = RADIXES[old.slice(0, 2)];
  if (!radix || value < 0 || !Number.isSafeInteger(Number(value))) return undefined;
  const digits = value.toString(radix);
  return old.slice(0, 2) + (/[A-F]/.test(old) ? digits.toUpperCase() : digits);
}

/** Writes keys and values as the value that they replace was written, or else as the file does. */
export class Pen {
  readonly isJson: boolean;

  constructor(
    private readonly text: string,
    private readonly syntax: Syntax,
    private readonly habits: Habits,
    private readonly canEncode: (text: string) => boolean,
  ) {
    this.isJson = syntax.family === 'json';
  }

  key(path: readonly string[]): string {
    if (!this.habits.quotesKeys) return this.#escaped(writeKey(path, this.syntax));
    return path
      .map((key) => this.#canonical(key))
      .join(String.fromCharCode(this.syntax.parentSeparator));
  }

  /** A value that has the rest of its line to itself. */
  lineValue(value: Plain, manner: Manner, old?: ValueNode): string {
    const { habits, syntax } = this;
    const wasBracketed = !!old && this.text.charCodeAt(old.start) === syntax.open;
    const quote = quoteOf(this.text, old) ?? habits.quote;
    if (manner.exact) return this.value(value, manner, old);
    if (typeof value === 'string' && quote === '' && this.#readsBare(value, old)) return value;
    const wasBare = quoteOf(this.text, old) === '' || (old?.kind === 'array' && !wasBracketed);
    const isBare = isPlainArray(value) && !wasBracketed && (wasBare || habits.bareLists);
    return (
      (isBare ? this.#bareList(value, manner, old) : undefined) ?? this.value(value, manner, old)
    );
  }

  /** One element of a list that repeats its key. */
  repeatedValue(value: Plain, manner: Manner, old?: ValueNode): string {
    const splits =
      typeof value === 'string' &&
      (value === '' ||
        /\s/.test(value) ||
        value.includes(String.fromCharCode(this.syntax.delimiter)));
    return splits ? this.value(value, manner, old) : this.lineValue(value, manner, old);
  }

  /** A value that may stand among others. */
  value(value: Plain, manner: Manner, old?: ValueNode, indent?: string): string {
    if (isPlainArray(value)) {
      const isFlat = value.length === 0 || isFlatList(value);
      const elements = value.map(
        (element): Member =>
          (at) =>
            this.value(element, manner, undefined, at),
      );
      return this.#array(elements, isFlat ? undefined : indent);
    }
    if (!isPlainTable(value)) return this.#scalar(value, manner, old);
    const entries = Object.entries(value).map(([name, member]) => ({
      ...manner,
      name,
      value: member,
    }));
    return this.table({ entries, tables: [] }, indent);
  }

  /** The members of an inline table. `isPassive` says that it is inside JSON's `$defaults`. */
  pairs({ entries, tables }: Contents, isPassive = false): Pair[] {
    const named = (name: string): string => (this.isJson ? keyFor(name) : name);
    const pairs = entries.map((entry): Pair => [
      named(entry.name),
      (indent) => this.value(entry.value, entry, undefined, indent),
    ]);
    const isApart = (table: NewTable): boolean => this.isJson && !isPassive && !!table.passive;
    const runs = new Map<string, NewTable[]>();
    for (const table of tables) if (!isApart(table)) append(runs, table.name, table);
    for (const [name, run] of runs) {
      const all = run.map(
        (table): Member =>
          (indent) =>
            this.table(table, indent, isPassive),
      );
      pairs.push([named(name), run[0]!.element ? (indent) => this.#array(all, indent) : all[0]!]);
    }
    const apart = { entries: [], tables: tables.filter(isApart) };
    if (apart.tables.length > 0)
      pairs.push([JSON_DEFAULTS, (indent) => this.table(apart, indent, true)]);
    return pairs;
  }

  member(path: readonly string[], value: Member): Member {
    const { separator } = this.habits;
    const isOwn = separator.includes(String.fromCharCode(this.syntax.separator));
    // INI's colon separates on a line only.
    const between = isOwn || isBlank(this.syntax.separator) ? separator : ' = ';
    return (indent) => this.key(path) + between + value(indent);
  }

  table(contents: Contents, indent?: string, isPassive = false): string {
    const members = this.pairs(contents, isPassive).map(([name, value]) =>
      this.member([name], value),
    );
    return this.#enclose('{}', members, COMMA, indent);
  }

  #array(elements: readonly Member[], indent: string | undefined): string {
    const { open, close, delimiter } = this.syntax;
    return this.#enclose(String.fromCharCode(open, close), elements, delimiter, indent);
  }

  #enclose(ends: string, members: readonly Member[], delimiter: number, indent?: string): string {
    const { step } = this.habits;
    if (members.length === 0) return ends;
    if (indent !== undefined && step !== undefined) {
      const lines = members.map((member) => indent + step + member(indent + step));
      return `${ends[0]}\n${lines.join(',\n')}\n${indent}${ends[1]}`;
    }
    const padding = ends === '{}' ? this.space : '';
    const between = String.fromCharCode(delimiter).trim() + this.space;
    const line = members.map((member) => member(undefined)).join(between);
    return ends[0] + padding + line + padding + ends[1];
  }

  /** Minified JSON has none. */
  get space(): string {
    return this.isJson && this.habits.separator === ':' ? '' : ' ';
  }

  #bareList(list: readonly Plain[], { float }: Manner, old?: ValueNode): string | undefined {
    if (list.length === 0) return this.habits.isIni ? '' : undefined;
    if (!isFlatList(list)) return undefined;
    const usual = writeDelimiter(this.syntax);
    const written = old ? this.text.slice(old.start, old.end) : '';
    const mark = usual.trim();
    const outside = written.replace(/"[^"]*"|'[^']*'/g, 'x');
    const isSpaced = mark !== '' && !outside.includes(mark) && /\s/.test(outside);
    const isTight = mark !== '' && outside.includes(mark) && !outside.includes(usual);
    const between = isSpaced ? ' ' : isTight ? mark : usual;
    const unquoted = old ? outside[0] === written[0] : this.habits.quote === '';
    const style = { float, between, unquoted: unquoted && this.canEncode(list.join()) };
    const text = writeBareList(list, this.syntax, style);
    return text && this.#escaped(text);
  }

  /** Whether text needs no quotes, here or for other readers of INI. */
  #readsBare(text: string, old: ValueNode | undefined): boolean {
    const hadMark = !!old && /[#;]/.test(this.text.slice(old.start, old.end));
    if (/^[[{=:]|["'`]|[\\,]$|\p{Cs}/u.test(text) || (!hadMark && /[#;]/.test(text))) return false;
    if (printable(text) !== text || text.trim() !== text || !this.canEncode(text)) return false;
    // As in a file, a blank comes first, after which a comment may start.
    const cursor = new Cursor(` ${text}`, this.syntax, 0);
    cursor.skipBlank();
    if (text === '') return !isBlank(this.syntax.separator);
    if (cursor.isQuote(cursor.code()) || cursor.code() === this.syntax.open) return false;
    return readScalar(cursor, 'line', true).input === text && cursor.doubts.size === 0;
  }

  #scalar(value: PlainScalar, { float, exact }: Manner, old?: ValueNode): string {
    const word =
      old?.kind === 'scalar' && !old.quoted && !this.isJson ? (old.input as string) : undefined;
    let text: string | undefined;
    if (this.isJson) return this.#canonical(value);
    if (typeof value === 'string') text = this.#quoted(value, old);
    else if (exact) text = undefined;
    else if (typeof value === 'boolean')
      text = booleanLike(word ?? this.habits.boolean ?? '', value);
    else if (!float && (typeof value === 'number' || typeof value === 'bigint'))
      text = integerLike(word ?? '', value);
    return text ?? this.#canonical(value, float);
  }

  /** In other quotes than the usual ones, if the file prefers those and they can hold the text. */
  #quoted(text: string, old: ValueNode | undefined): string | undefined {
    const usual = String.fromCharCode(this.syntax.stringQuote);
    const quote = quoteOf(this.text, old) ?? this.habits.quote;
    if (
      old &&
      quote !== '' &&
      text.includes('\n') &&
      this.text.startsWith(quote.repeat(3), old.start)
    ) {
      const lines = text.split('\n').map((line) => this.#canonical(line).slice(1, -1));
      return `${usual.repeat(3)}\n${lines.join('\n')}${usual.repeat(3)}`;
    }
    // Literal quotes would also keep `$${` from being read as `${`.
    const fits =
      !text.includes(quote) &&
      !/\$\{|\p{Cs}/u.test(text) &&
      printable(text) === text &&
      !isBinaryString(text);
    return quote !== usual && fits && this.canEncode(text) ? quote + text + quote : undefined;
  }

  #canonical(value: PlainScalar, float = false): string {
    return this.#escaped(
      this.isJson ? writeJsonScalar(value) : writeInline(value, this.syntax, float),
    );
  }

  /** For text whose characters beyond ASCII are all inside quotes. */
  #escaped(text: string): string {
    if (this.canEncode(text)) return text;
    const characters = this.isJson ? /[^\0-\x7f]/g : /[^\0-\x7f]/gu;
    return text.replace(characters, (one) => (this.canEncode(one) ? one : unicodeEscape(one)));
  }
}

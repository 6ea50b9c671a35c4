'use late';

import type { ConfigDocument, ConfigEntry, ConfigTable, Plain } from '../base/document.js';
import { wrap } from '../base/layout.js';
import { LongText } from '../base/long-text.js';
import { printable } from '../base/text.js';
import { isPlainArray } from '../values/plain.js';
import type { Dialect, Syntax } from './dialect.js';
import { sectionPath } from './select.js';
import { writeInline, writeKey, writeSeparator, writeValue } from './write-value.js';

const WIDTH = 80;

/** The tables' values as nested data, without what is commented out. */
export function tableToPlain(table: ConfigTable): Record<string, Plain> {
  const pairs = new Map<string, Plain>();
  for (const { name, value, commented } of table.entries) {
    if (value !== undefined && !commented) pairs.set(name, value);
  }
  for (const inner of table.tables.filter(saysSomething)) {
    if (inner.element && !pairs.has(inner.name)) pairs.set(inner.name, []);
    if (inner.element) (pairs.get(inner.name) as Plain[]).push(tableToPlain(inner));
    else pairs.set(inner.name, tableToPlain(inner));
  }
  return Object.fromEntries(pairs);
}

/** Whether leaving the table out would change what is read back. */
export function saysSomething(table: ConfigTable): boolean {
  if (table.commented) return false;
  const hasValue = table.entries.some((entry) => entry.value !== undefined && !entry.commented);
  return !!table.element || !!table.significant || hasValue || table.tables.some(saysSomething);
}

/** Puts the contents of a document under a section. */
export function nestUnder(
  path: readonly string[],
  document: ConfigDocument,
  element = false,
): ConfigDocument {
  if (path.length === 0) return document;
  const { entries, tables } = document;
  let inner: ConfigTable = { name: path.at(-1)!, entries, tables, element, significant: true };
  for (const name of path.slice(0, -1).reverse()) inner = { name, entries: [], tables: [inner] };
  return { ...document, entries: [], tables: [inner] };
}

/** Lines of text, with at most one blank line in a row. */
export class Lines {
  private readonly lines = new LongText('\n');
  readonly mark: string;

  constructor(mark: string) {
    this.mark = mark;
  }

  add(line: string, commented = false): void {
    this.lines.add(commented ? `${this.mark} ${line}` : line);
  }

  gap(): void {
    if (this.lines.last()) this.lines.add('');
  }

  comment(text: string | undefined): void {
    if (!text) return;
    for (const line of wrap(text, WIDTH - 2)) this.add(`${this.mark} ${line}`.trimEnd());
  }

  /** An entry's lines; one with a comment stands apart from its neighbours. */
  entry(lines: readonly string[], comment: string | undefined, commented: boolean): void {
    if (comment && !this.lines.last()?.startsWith('[')) this.gap();
    this.comment(comment);
    for (const line of lines) this.add(line, commented);
    if (comment) this.gap();
  }

  toString(): string {
    this.gap();
    return this.lines.toString();
  }
}

function entryLines(
  path: readonly string[],
  { value, float, exact }: Omit<ConfigEntry, 'name'>,
  syntax: Syntax,
): string[] {
  const key = writeKey(path, syntax) + writeSeparator(syntax);
  if (value === undefined) return [key.trimEnd()];
  const line = key + (exact ? writeInline : writeValue)(value, syntax, float);
  const staysOnLine = syntax.family === 'ini' || syntax.bareArrays;
  if (line.length <= WIDTH || !isPlainArray(value) || value.length < 2 || staysOnLine)
    return [line];
  const [open, delimiter, close] = String.fromCharCode(syntax.open, syntax.delimiter, syntax.close);
  const elements = value.map(
    (element) => `  ${writeInline(element, syntax, float)}${delimiter!.trim()}`,
  );
  return [key + open, ...elements, close!];
}

class TextWriter {
  readonly lines: Lines;
  private readonly syntax: Syntax;

  constructor(syntax: Syntax) {
    this.syntax = syntax;
    this.lines = new Lines(syntax.comments[0] ?? '#');
  }

  body(table: ConfigTable, path: readonly string[], commented: boolean): void {
    this.entries(table, [], commented);
    for (const inner of table.tables)
      if (inner.passive) this.dotted(inner, [inner.name], commented);
    for (const inner of table.tables)
      if (!inner.passive) this.section(inner, [...path, inner.name], commented);
  }

  private entries(table: ConfigTable, prefix: readonly string[], commented: boolean): void {
    for (const entry of table.entries) {
      const isComment = commented || !!entry.commented || entry.value === undefined;
      this.lines.entry(
        entryLines([...prefix, entry.name], entry, this.syntax),
        entry.comment,
        isComment,
      );
    }
  }

  private section(table: ConfigTable, path: readonly string[], outerCommented: boolean): void {
    const commented = outerCommented || !!table.commented;
    const onlyLeadsOn =
      !table.element &&
      !table.significant &&
      !table.comment &&
      table.entries.length === 0 &&
      !table.tables.some((inner) => inner.passive);
    if (!onlyLeadsOn) {
      const key = writeKey(path, this.syntax);
      this.lines.gap();
      this.lines.comment(table.comment);
      this.lines.add(table.element ? `[[${key}]]` : `[${key}]`, commented);
    }
    this.body(table, path, commented);
  }

  /** A header would use the command, so its values are dotted keys of the table around it. */
  private dotted(table: ConfigTable, prefix: readonly string[], outerCommented: boolean): void {
    const commented = outerCommented || !!table.commented;
    if (table.passive || table.comment) this.lines.gap();
    this.lines.comment(table.comment);
    if (table.comment) this.lines.gap();
    const lists = tableToPlain({
      name: '',
      entries: [],
      tables: table.tables.filter((inner) => inner.element),
    });
    const entries = [
      ...table.entries,
      ...Object.entries(lists).map(([name, value]) => ({ name, value })),
    ];
    if (table.significant && entries.length + table.tables.length === 0) {
      this.lines.entry(entryLines(prefix, { value: {} }, this.syntax), undefined, commented);
    }
    this.entries({ ...table, entries }, prefix, commented);
    for (const inner of table.tables)
      if (!inner.element) this.dotted(inner, [...prefix, inner.name], commented);
  }
}

/** Writes TOML, INI or a dialect. */
export function writeText(document: ConfigDocument, syntax: Syntax, dialect: Dialect): string {
  const writer = new TextWriter(syntax);
  const { lines } = writer;
  const section = sectionPath(dialect);
  if (document.schema !== undefined) lines.add(`#:schema ${printable(document.schema)}`);
  lines.gap();
  lines.comment(document.comment);
  lines.gap();
  for (let skipped = 0; skipped < (dialect.index ?? 0); skipped++)
    lines.add(`[[${writeKey(section, syntax)}]]`);
  writer.body(nestUnder(section, document, dialect.index !== undefined), [], false);
  return lines.toString();
}

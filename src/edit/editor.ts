import type { Plain } from '../base/format.js';
import { isMarker } from '../base/item.js';
import { startsWith } from '../base/objects.js';
import { unicodeEscape } from '../base/text.js';
import type { ScannedFormat } from '../formats/formats.js';
import type { Header } from '../formats/scanner/statements.js';
import type { Entry, TableNode } from '../formats/scanner/nodes.js';
import { sectionPath } from '../formats/select.js';
import { writeInline, writeKey, writeSeparator, writeValue } from '../formats/write-value.js';
import type { Tree } from '../tree/nodes.js';
import { isPlainArray } from '../values/plain.js';
import { outlineOf, type Part } from './outline.js';
import type { EditedText } from './text.js';

type Path = readonly string[];

/** A value to write. */
export interface Setting {
  readonly value: Plain;
  readonly float?: boolean;
  /** The last key as it is to be spelled, if that is not the usual way. */
  readonly key?: string;
  /** The paths on the way to it for which a new header would use a command. */
  readonly triggers?: readonly Path[];
}

const same = (a: Path, b: Path): boolean => a.length === b.length && startsWith(a, b);
const isInline = (part: Part): boolean => !!part.within?.table;

/** Changes single statements of a file, and reads it anew after each. */
export class Editor {
  private outline: Part[] | undefined;

  /** `missing` matches the characters that the file's encoding lacks. */
  constructor(
    private readonly tree: Tree,
    private readonly format: ScannedFormat,
    private readonly text: EditedText,
    private readonly name: string,
    private readonly missing: RegExp | undefined,
  ) {}

  get parts(): Part[] {
    return (this.outline ??= outlineOf(this.tree, this.format, this.text.written, this.name));
  }

  under(path: Path): Part[] {
    return this.parts.filter((part) => startsWith(part.path, path));
  }

  remove(path: Path, keep?: (part: Part) => boolean): void {
    for (;;) {
      const part = this.under(path).findLast((other) => !keep?.(other));
      if (!part) return;
      this.removePart(part, path);
    }
  }

  set(path: Path, setting: Setting): void {
    const isOwn = (part: Part): boolean =>
      same(part.path, path) && part.statement.kind === 'entry' && !this.isSubscripted(part);
    const first = this.parts.find(
      (part) => same(part.path, path) && part.statement.kind === 'entry',
    );
    const start = first && (isOwn(first) || !isInline(first)) ? first.statement.start : undefined;
    if (start === undefined) {
      this.remove(path);
      return this.add(path, setting);
    }
    const { end } = first!.statement;
    this.remove(path, ({ statement }) => statement.start >= start && statement.end <= end);
    this.overwrite(
      this.parts.find((part) => same(part.path, path))!,
      setting,
    );
  }

  /** Adds an empty table to the array of tables at `path`. */
  addElement(path: Path, triggers: readonly Path[]): void {
    const last = this.parts.findLast(
      (part) =>
        part.path.length === path.length + 1 && startsWith(part.path, path) && isMarker(part.item),
    );
    if (last?.table && last.item.element)
      return this.edit(() => this.text.replace(last.table!.end, last.table!.end, ', {}'));
    const home = this.homeOf(path);
    const isEmptyArray = this.parts.some((part) => same(part.path, path));
    if (isEmptyArray || (!last && this.needsDottedKey(home, path, triggers)))
      return this.set(path, { value: [{}], triggers });
    this.addHeader(home, path, true, []);
  }

  private edit(change: () => void): void {
    change();
    this.outline = undefined;
  }

  private isSubscripted({ statement, item }: Part): boolean {
    return (
      statement.kind === 'entry' &&
      statement.key.at(-1)!.endsWith(']') &&
      statement.key.at(-1) !== item.name
    );
  }

  private encodable(text: string): string {
    return this.missing ? text.replace(this.missing, unicodeEscape) : text;
  }

  private valueText({ value, float }: Setting, inline: boolean): string {
    const { syntax } = this.format;
    const text = writeValue(value, syntax, float);
    // Only a quoted string can hold an escape.
    return this.encodable(
      inline || this.encodable(text) !== text ? writeInline(value, syntax, float) : text,
    );
  }

  private entryText(keys: Path, setting: Setting, inline: boolean): string {
    const { syntax } = this.format;
    const key = writeKey(setting.key ? keys.with(-1, setting.key) : keys, syntax);
    return this.encodable(key) + writeSeparator(syntax) + this.valueText(setting, inline);
  }

  private overwrite(part: Part, setting: Setting): void {
    const { start, end, key, value } = part.statement as Entry;
    const { text } = this;
    const inline = isInline(part);
    if (
      value &&
      this.isSubscripted(part) &&
      key.at(-1)!.endsWith('[]') &&
      isPlainArray(setting.value) &&
      setting.value.length > 0
    ) {
      const head = text.plain.slice(start, value.start);
      const lines = setting.value.map(
        (element) =>
          head +
          this.valueText(
            { ...setting, value: element },
            typeof element !== 'string' || /[\s,]/.test(element),
          ),
      );
      return this.edit(() => text.replace(start, end, lines.join(`\n${text.indentAt(start)}`)));
    }
    const isOwnName =
      !part.name || part.name.value === undefined || part.name === part.name.leaf.names[0];
    if (!value || !isOwnName || key.at(-1)!.endsWith('[]')) {
      const keys = part.path.slice(part.within?.path.length ?? 0);
      return this.edit(() => text.replace(start, end, this.entryText(keys, setting, inline)));
    }
    // A comment that touches the old value would become part of an unquoted new one.
    const gap = /^[#;]/.test(text.plain.slice(value.end, value.end + 1)) ? ' ' : '';
    const wasQuoted = value.kind === 'scalar' && value.quoted;
    this.edit(() =>
      text.replace(value.start, value.end, this.valueText(setting, inline || wasQuoted) + gap),
    );
  }

  private removePart(part: Part, path: Path): void {
    const { statement, table, item } = part;
    const isOneOfSeveral =
      table &&
      item.element &&
      this.parts.some((other) => other.statement === statement && other !== part);
    if (isOneOfSeveral) return this.removeMember(table);
    if (table && item.element && part.path.length === path.length)
      return this.edit(() => this.text.replace(table.start, this.afterComma(table.end), ''));
    if (isInline(part)) this.removeMember(statement);
    else this.edit(() => this.text.removeLines(statement.start, statement.end));
  }

  private afterComma(offset: number): number {
    return (
      offset +
      (/^[ \t]*,[ \t]*/.exec(this.text.plain.slice(offset, this.text.endOfLine(offset)))?.[0]
        .length ?? 0)
    );
  }

  /** Removes a member of an inline table or array, and one comma. */
  private removeMember({ start, end }: Pick<Entry, 'start' | 'end'>): void {
    const { text } = this;
    const lineStart = text.startOfLine(start);
    const before = text.plain.slice(lineStart, start);
    const after = this.afterComma(end);
    const farComma = after > end ? null : /^(?:\s|#.*\n)*,/.exec(text.plain.slice(end));
    this.edit(() => {
      if (farComma) text.replace(end + farComma[0].length - 1, end + farComma[0].length, '');
      if (
        before.trim() === '' &&
        /^\s*(?:#.*)?$/.test(text.plain.slice(after, text.endOfLine(after)))
      )
        text.removeLines(start, after);
      else if (after > end || farComma) text.replace(start, after, '');
      else text.replace(lineStart + before.replace(/,?[ \t]*$/, '').length, end, '');
    });
  }

  /** The innermost header or inline table that `path` can be written in. */
  private homeOf(path: Path): Part | undefined {
    let home: Part | undefined;
    for (const part of this.parts) {
      const holds =
        isMarker(part.item) && part.path.length < path.length && startsWith(path, part.path);
      if (holds && part.path.length >= (home?.path.length ?? 0)) home = part;
    }
    return home;
  }

  /** TOML forbids a header for a table that dotted keys began, and a header may use a command. */
  private needsDottedKey(home: Part | undefined, path: Path, triggers: readonly Path[]): boolean {
    const first = path.slice(0, (home?.path.length ?? 0) + 1);
    const isUsed = (command: Path): boolean =>
      this.under(command).some(({ statement }) => statement.kind === 'header');
    return (
      !!home?.table ||
      !triggers.every(isUsed) ||
      this.under(first).some((part) => part.statement.kind === 'entry' && part.within === home)
    );
  }

  private add(path: Path, setting: Setting): void {
    const home = this.homeOf(path);
    const keys = path.slice(home?.path.length ?? 0);
    const lacksSection = !home && sectionPath(this.format.dialect).length > 0;
    if (home?.table) return this.addMember(home.table, this.entryText(keys, setting, true));
    if (keys.length > 1 && !this.needsDottedKey(home, path, setting.triggers ?? [])) {
      return this.addHeader(home, path.slice(0, -1), false, [
        this.entryText(keys.slice(-1), setting, false),
      ]);
    }
    const line = this.entryText(keys, setting, false);
    if (lacksSection) return this.addHeader(home, [], false, [line]);
    const last =
      this.parts.findLast((part) => part.within === home && part.statement.kind === 'entry') ??
      home;
    const { text } = this;
    if (last)
      return this.edit(() =>
        text.insertBelow(last.statement.end, [text.indentAt(last.statement.start) + line]),
      );
    const firstHeader = this.parts[0]?.statement;
    if (!firstHeader) return this.edit(() => text.append([line], false));
    // The comment right above a header is about that header.
    let at = text.startOfLine(firstHeader.start);
    while (at > 0 && /^\s*(?:#(?!:schema)|;)/.test(text.plain.slice(text.startOfLine(at - 1), at)))
      at = text.startOfLine(at - 1);
    this.edit(() => text.replace(at, at, `${line}\n\n`));
  }

  private addMember(table: TableNode, member: string): void {
    const { text } = this;
    const last = table.entries.at(-1);
    if (!last)
      return this.edit(() =>
        text.replace(
          table.start + 1,
          table.start + 1,
          ` ${member}${table.end - table.start === 2 ? ' ' : ''}`,
        ),
      );
    this.edit(() => text.replace(last.end, last.end, `, ${member}`));
  }

  private addHeader(
    home: Part | undefined,
    path: Path,
    element: boolean,
    lines: readonly string[],
  ): void {
    const { syntax, dialect } = this.format;
    const { text } = this;
    const inside = home && home.path.length > 0 ? home : undefined;
    const stem = inside
      ? (inside.statement as Header).key
      : dialect.section && home
        ? (home.statement as Header).key
        : sectionPath(dialect);
    const key = this.encodable(
      writeKey([...stem, ...path.slice(inside?.path.length ?? 0)], syntax),
    );
    const block = [element ? `[[${key}]]` : `[${key}]`, ...lines];
    // A header belongs to the last element above it, so it goes with its relatives.
    const relatives =
      this.under(path).length > 0
        ? this.under(path)
        : home && (inside || dialect.section)
          ? this.under(home.path)
          : [];
    const lastHeader = relatives.findLast(({ statement }) => statement.kind === 'header');
    const last =
      lastHeader && (this.parts.findLast(({ within }) => within === lastHeader) ?? lastHeader);
    this.edit(() =>
      last ? text.insertBelow(last.statement.end, ['', ...block]) : text.append(block, true),
    );
  }
}

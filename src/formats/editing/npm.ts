import type { ConfigChange, EditContext, NewEntry, NewTable, Splice } from '../../base/change.js';
import type { Plain } from '../../base/document.js';
import { type ConfigItem, isMarker } from '../../base/item.js';
import { append } from '../../base/objects.js';
import { isPlainArray } from '../../values/plain.js';
import {
  findNpmLines,
  npmHeader,
  npmKey,
  type NpmLine,
  npmValues,
  withoutComment,
} from '../npm-ini.js';
import { cannotWrite, respelled } from './additions.js';
import { align } from './alignment.js';
import {
  endOfLine,
  followsGap,
  indentAt,
  insertBelow,
  insertLines,
  removeLines,
  startOfComments,
  withoutGaps,
} from './lines.js';
import { separatorOf, spellerOf } from './style.js';

type Path = readonly string[];

const idOf = (path: Path, isHeader: boolean): string => JSON.stringify([isHeader, path]);
const pathOf = (item: ConfigItem): Path =>
  isMarker(item) ? item.parents : [...item.parents, item.name];

class NpmEditor {
  readonly splices: Splice[] = [];
  readonly removed: NpmLine[] = [];
  /** New sections, which go at the end. */
  readonly sections: string[] = [];
  readonly #all: NpmLine[];
  readonly #lines = new Map<string, NpmLine[]>();
  /** The last line of each section. */
  readonly #ends = new Map<string, NpmLine>();
  readonly #separator: string;

  constructor(
    private readonly text: string,
    private readonly context: EditContext,
  ) {
    this.#all = findNpmLines(text, { source: 'file', name: context.name }, context);
    for (const line of this.#all) {
      append(this.#lines, idOf(line.path, line.isHeader), line);
      this.#ends.set(idOf(line.isHeader ? line.path : line.path.slice(0, -1), true), line);
    }
    const gaps = this.#all.flatMap((line) =>
      line.isHeader ? [] : (this.#partsOf(line).gap ?? []),
    );
    this.#separator = separatorOf(gaps, '=');
  }

  linesOf(index: number): NpmLine[] {
    const item = this.context.items[index]!;
    return this.#lines.get(idOf(pathOf(item), isMarker(item))) ?? [];
  }

  replace(
    index: number,
    { value }: NewEntry,
    kept: readonly (number | undefined)[] | undefined,
  ): void {
    const path = pathOf(this.context.items[index]!);
    const lines = this.linesOf(index);
    if (lines.length === 0)
      throw cannotWrite(this.context.name, path, 'it is part of a JSON value');
    const values = npmValues(path, value);
    const { heirs, added } = align(
      lines.length,
      values.length,
      isPlainArray(value) ? kept : [lines.length - 1],
    );
    const write = (line: NpmLine, at: number): string =>
      indentAt(this.text, line.start) +
      npmKey(path, value) +
      (this.#partsOf(line).gap ?? this.#separator) +
      values[at];
    for (const [at, line] of lines.entries()) {
      const heir = heirs[at];
      if (heir === undefined) this.removed.push(line);
      else {
        const { comment } = this.#partsOf(line);
        const end = endOfLine(this.text, line.start);
        const text = write(line, heir);
        // After a quote, ini would read the comment and the quotes as part of the value.
        const moves = comment !== '' && /^["']/.test(values[heir]!);
        const whole = moves ? `${comment.trim()}\n${text}` : text + comment;
        this.splices.push({ start: line.start, end, text: whole });
      }
    }
    for (const [after, indexes] of added) {
      const line = lines[Math.max(after, 0)]!;
      const more = indexes.map((at) => write(line, at));
      this.splices.push(
        after < 0 ? insertLines(line.start, more) : insertBelow(this.text, line.start, more),
      );
    }
  }

  add(
    path: Path,
    { entries, tables, passive, significant, element }: Omit<NewTable, 'name'>,
  ): void {
    if (passive)
      throw cannotWrite(this.context.name, path, "in npm's INI its header would use the command");
    const lines = entries.flatMap(({ name, value }) => this.#entryLines([...path, name], value));
    const last = this.#ends.get(idOf(path, true));
    const stays = !!last && (path.length === 0 || !this.#goes(path));
    const [first] = this.#all;
    if (stays) this.splices.push(insertBelow(this.text, last.start, lines));
    else if (path.length > 0) {
      if (lines.length > 0 || significant || element)
        for (const line of ['', npmHeader(path), ...lines]) this.sections.push(line);
    } else if (!first) this.splices.push(insertLines(this.text.length, lines));
    else if (lines.length > 0)
      this.splices.push(
        insertLines(startOfComments(this.text, first.start, /^\s*[#;]/), [...lines, '']),
      );
    const counts = new Map<string, number>();
    for (const table of tables) {
      const index = counts.get(table.name) ?? 0;
      counts.set(table.name, index + 1);
      const isNumbered = table.element && !table.command;
      this.add([...path, table.name, ...(isNumbered ? [String(index)] : [])], table);
    }
  }

  #gone: Set<string> | undefined;

  #goes(path: Path): boolean {
    this.#gone ??= new Set(this.removed.map((line) => idOf(line.path, line.isHeader)));
    return this.#gone.has(idOf(path, true));
  }

  #entryLines(path: Path, value: Plain): string[] {
    return npmValues(path, value).map((text) => npmKey(path, value) + this.#separator + text);
  }

  #partsOf({ start }: NpmLine): { gap: string | undefined; comment: string } {
    const line = this.text.slice(start, endOfLine(this.text, start));
    const equals = line.indexOf('=');
    const value = line.slice(equals + 1).trim();
    return {
      gap:
        equals < 0
          ? undefined
          : line.slice(
              line.slice(0, equals).trimEnd().length,
              line.length - line.slice(equals + 1).trimStart().length,
            ),
      comment: value.slice(withoutComment(value).length),
    };
  }
}

/** Edits a file as npm reads it. */
export function editNpm(
  text: string,
  changes: readonly ConfigChange[],
  context: EditContext,
): Splice[] {
  const editor = new NpmEditor(text, context);
  const { splices, removed, sections } = editor;
  const speller = spellerOf(context.items);
  for (const change of changes) {
    if (change.kind === 'replace') editor.replace(change.items[0]!, change.entry, change.kept);
    if (change.kind === 'replace' || change.kind === 'remove') {
      const rest = change.items.slice(Number(change.kind === 'replace'));
      for (const line of rest.flatMap((index) => editor.linesOf(index))) removed.push(line);
    }
  }
  for (const change of changes) {
    if (change.kind === 'add') editor.add(change.parents, respelled(change, speller));
    else if (change.kind === 'append') {
      const { parents } = context.items[change.after]!;
      throw cannotWrite(context.name, parents, "npm's INI cannot repeat a section");
    }
  }
  const cutsOf = (isHeader: boolean): Splice[] =>
    removed.flatMap((line) =>
      line.isHeader === isHeader ? removeLines(text, line.start, line.start) : [],
    );
  const hasGap =
    followsGap(text, text.length) &&
    !splices.some(({ start, text: added }) => start === text.length && added !== '');
  return [
    ...splices,
    ...withoutGaps(text, cutsOf(true), cutsOf(false)),
    insertLines(text.length, sections.slice(Number(hasGap))),
  ];
}

import { isPlainArray } from '../values/plain.js';
import { isRefusal, Refusal } from '../base/errors.js';
import type { ConfigDocument, ConfigEntry, ConfigTable } from '../base/document.js';
import { fold } from '../base/text.js';
import { cannotWrite } from '../formats/editing/additions.js';
import { Lines, tableToPlain } from '../formats/write.js';
import { type Contents, isEmpty, isLive, isMap, unfolded } from './contents.js';
import type { Dialect } from './dialect.js';
import type { KeyedLine } from './statement.js';
import { refuseIf } from './rules.js';
import { type Style, styleOf } from './style.js';
import { say } from './say.js';

/** Where new lines stand. */
export interface LineScope {
  /** The path of the section that they are in. */
  readonly section: readonly string[];
  /** What their dotted keys start with. */
  readonly prefix: readonly string[];
  readonly indent: string;
  readonly subscript?: 'member' | undefined;
  readonly commented?: boolean | undefined;
}

/** Names the setting in a refusal of `action`. */
export function about<T>(file: string, path: readonly string[], action: () => T): T {
  try {
    return action();
  } catch (error) {
    throw isRefusal(error) ? cannotWrite(file, path, error.message) : error;
  }
}

/** Joins a key and its value, with no blank at the end of a line. */
export function joined(key: string, separator: string, value: string): string {
  const isBare = value === '' || value.startsWith('\n');
  return key + (isBare && !separator.includes('\n') ? separator.trimEnd() : separator) + value;
}

/** How the key of a list's element is marked, where repeating it would replace the list. */
export function elementMark(dialect: Dialect, name: string): KeyedLine['subscript'] {
  return dialect.repeats(name) === 'replaces' ? 'element' : undefined;
}

/** Writes new keys and sections, for a whole file or into one. */
export class Writer {
  /** The keys of the top level that every section would inherit. */
  shared: readonly ConfigEntry[] = [];
  isWholeFile = false;

  constructor(
    private readonly dialect: Dialect,
    private readonly style: Style,
    private readonly file: string,
    readonly lines = new Lines(dialect.comments[0]!),
  ) {}

  /** Writes what needs no header, and gives the tables that do. */
  keys({ entries, tables }: Contents, place: LineScope): ConfigTable[] {
    const parents = [...place.section, ...place.prefix];
    for (const entry of entries) this.entry(entry, place);
    const headed = tables.filter((table) => this.needsHeader(table, parents));
    const rest = new Set(tables);
    for (const table of headed) rest.delete(table);
    for (const [table, names] of this.named([...rest], parents, false)) {
      if (this.dialect.dottedKeys) this.dotted(table, names, place);
      else this.entry({ ...table, value: tableToPlain({ ...table, commented: false }) }, place);
    }
    return headed;
  }

  sections(tables: readonly ConfigTable[], parents: readonly string[], commented = false): void {
    for (const [table, names] of this.named(tables, parents, true))
      this.section(table, [...parents, ...names], commented);
  }

  section(table: ConfigTable, path: readonly string[], outerCommented = false): void {
    const { dialect, lines } = this;
    // Any header would use the command. As it is not in use, its values are only shown.
    const commented = outerCommented || !!table.commented || !!table.passive;
    const { element, significant, comment, entries, tables } = table;
    const hasKeys = entries.length > 0 || !tables.every((inner) => this.needsHeader(inner, path));
    if (element || significant || comment || hasKeys) {
      lines.gap();
      lines.comment(comment);
      for (const header of this.attempt(path, commented, () => [dialect.writeHeader!(path)]))
        lines.add(header, commented);
      if (!commented) about(this.file, path, () => this.refuseInherited(table));
    }
    const place = { section: path, prefix: [], indent: this.style.indent, commented };
    this.sections(this.keys(table, place), path, commented);
  }

  private needsHeader(table: ConfigTable, parents: readonly string[]): boolean {
    const { dottedKeys, writeHeader, isHeaded, listsPairs } = this.dialect;
    if (dottedKeys) {
      if (!writeHeader || parents.length > 0 || table.passive) return false;
      return (
        !!table.command ||
        (!!table.significant && !table.map && !table.element && isEmpty(table)) ||
        (!table.element && (this.style.hasHeaders || !!isHeaded?.(table.name)))
      );
    }
    return !isMap(table) || !(this.shared.length > 0 || (listsPairs && parents.length > 0));
  }

  /** Each table with the names that lead to it. Elements are numbered from 0, if they must be. */
  private named(
    tables: readonly ConfigTable[],
    parents: readonly string[],
    isHeaded: boolean,
  ): (readonly [ConfigTable, string[]])[] {
    const { style, dialect } = this;
    const counts = new Map<string, number>();
    return tables.map((table) => {
      const index = counts.get(table.name) ?? 0;
      counts.set(table.name, index + 1);
      // Below a header, a name may be one that its owner compares letter by letter.
      const name = !isHeaded
        ? style.key(table)
        : parents.length > 0
          ? table.name
          : style.table(table);
      const path = [...parents, name];
      const mayRepeat = ['continues', undefined].includes(dialect.reopening?.(path));
      if (table.command && !table.commented && (!isHeaded || (index > 0 && !mayRepeat)))
        throw cannotWrite(this.file, path, 'it has no header for this use of a command');
      const isNumbered = table.element && !table.command && !dialect.repeatsHeaders;
      if (isNumbered && table.replaces && !table.commented)
        throw cannotWrite(
          this.file,
          path,
          'its numbered elements would change those of the default, and not replace them',
        );
      return [table, isNumbered ? [name, String(index)] : [name]];
    });
  }

  private dotted(table: ConfigTable, names: readonly string[], outer: LineScope): void {
    const commented = outer.commented || table.commented;
    if (table.map && table.entries.length + table.tables.length === 0)
      return this.entry({ ...table, value: [] }, outer);
    if ((table.element || table.significant) && !commented && isEmpty(table)) {
      const reason = 'a section without a header needs a key to be there';
      throw cannotWrite(this.file, [...outer.section, ...outer.prefix, ...names], reason);
    }
    if (table.comment) {
      this.lines.gap();
      this.lines.comment(table.comment);
      this.lines.gap();
    }
    const prefix = [...outer.prefix, ...names];
    this.keys(table, { ...outer, prefix, commented, subscript: undefined });
  }

  private entry(entry: ConfigEntry, place: LineScope): void {
    const { dialect, style } = this;
    const commented = !!place.commented || !isLive(entry);
    const indent = commented ? '' : place.indent;
    const name = style.key(entry);
    const key = [...place.prefix, name];
    const written = this.attempt([...place.section, ...key], commented, () => {
      refuseIf(
        !!dialect.lowersKeys && !!entry.verbatim && name !== name.toLowerCase(),
        'its keys are read in lower case',
      );
      const surroundings = { name, continuation: indent + style.step, takes: style.takes };
      const value = entry.value ?? [];
      const { texts, write, isSpread } = say(
        dialect,
        { ...entry, value },
        surroundings,
        style.booleans,
      );
      const subscript = isSpread ? elementMark(dialect, name) : place.subscript;
      // Only a mark tells an option without a list type of an array. An edit is read back instead.
      const isMarked = isSpread && !!subscript && texts.length > 0;
      refuseIf(
        this.isWholeFile && !!entry.exact && isPlainArray(entry.value ?? '') && !isMarked,
        'it has no brackets to tell this array from a text',
      );
      const start = indent + dialect.writeKey(key, subscript);
      return texts.flatMap((_, index) =>
        joined(start, style.separator, write(index, surroundings)).split('\n'),
      );
    });
    this.lines.entry(written, entry.comment, commented);
  }

  /** What is only shown as a comment is left out if it cannot be said. */
  private attempt(path: readonly string[], commented: boolean, write: () => string[]): string[] {
    try {
      return commented ? write() : about(this.file, path, write);
    } catch (error) {
      if (isRefusal(error)) return [];
      throw error;
    }
  }

  private refuseInherited({ entries }: ConfigTable): void {
    refuseIf(
      this.shared.length > 0 && entries.some(({ verbatim }) => verbatim),
      'this map would inherit the keys of the top level',
    );
    for (const entry of entries) {
      if (!isLive(entry) && this.shared.some(({ name }) => fold(name) === fold(entry.name)))
        throw new Refusal(`it would inherit ${entry.name} from the top level: set both or neither`);
    }
  }
}

export function writeDialect(dialect: Dialect, document: ConfigDocument): string {
  const { topSection, title } = dialect;
  const { entries, tables } = unfolded(document);
  const writer = new Writer(dialect, styleOf(dialect), title);
  writer.isWholeFile = true;
  const { lines } = writer;
  lines.comment(document.comment);
  lines.gap();
  const top = { section: [], prefix: [], indent: '' };
  if (dialect.inherits) writer.shared = entries.filter(isLive);
  if (topSection && entries.length > 0) {
    if (entries.some(isLive) && tables.some(({ name }) => fold(name) === fold(topSection)))
      throw cannotWrite(title, [topSection], 'the keys of the top level need that section');
    lines.add(dialect.writeHeader!([topSection]));
  }
  writer.sections(writer.keys({ entries, tables }, top), []);
  return lines.toString();
}

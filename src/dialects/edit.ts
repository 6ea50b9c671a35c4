import type { Add, Append, ConfigChange, EditContext, Splice } from '../base/change.js';
import { DEFAULT_LIMITS } from '../base/read-context.js';
import { startsWith } from '../base/objects.js';
import { fold } from '../base/text.js';
import { cannotWrite } from '../formats/editing/additions.js';
import {
  endOfLine,
  followsGap,
  indentAt,
  insertAt,
  removeLines,
  startOfComments,
  startOfLine,
  withoutGaps,
} from '../formats/editing/lines.js';
import { type Contents, unfolded } from './contents.js';
import type { Dialect } from './dialect.js';
import type { KeyedLine } from './statement.js';
import { idOf, type Key, outlineOf, type Section } from './outline.js';
import { keepingPairs } from './pairs.js';
import { Emitter, type ItemSource } from './read.js';
import { below, type Draft, removal, replacement } from './replace.js';
import { styleOf } from './style.js';
import { about, Writer } from './write.js';

const COMMENT = /^\s*[#;]/;

class Editor {
  private readonly changed: Splice[][] = [];
  /** They come last: a key that is added at the same offset belongs to the section above. */
  private readonly newSections: Splice[] = [];
  private readonly cutHeaders: Splice[] = [];
  private readonly cutKeys: Splice[] = [];
  private readonly indexes: Map<Section, number>;
  private readonly lastLines = new Map<Section, Map<string, KeyedLine>>();

  constructor(
    private readonly draft: Draft,
    private readonly sources: ReadonlyMap<number, ItemSource>,
    private readonly context: EditContext,
  ) {
    this.indexes = new Map(draft.outline.sections.map((section, index) => [section, index]));
  }

  apply(change: ConfigChange): void {
    if (change.kind === 'add') return this.add(unfolded(change));
    if (change.kind === 'append') return this.append(change);
    const sources = change.items.map((index) => this.sources.get(index)!);
    if (change.kind === 'remove') return this.remove(sources);
    const { parents, name } = this.context.items[change.items[0]!]!;
    const lines = sources.flatMap((source) => source.lines);
    this.changed.push(
      about(this.context.name, [...parents, name], () =>
        replacement(this.draft, lines, change.entry),
      ),
    );
  }

  splices(): Splice[] {
    const { text, outline } = this.draft;
    const cuts = withoutGaps(text, this.cutHeaders, this.cutKeys);
    const splices = [...cuts, ...this.changed.flat(), ...this.newSections];
    // A backslash at the end of the file would join the next line to it.
    const isOpen = outline.sections.at(-1)!.assignments.at(-1)?.lineEnd === text.length;
    const grows = splices.some(({ start }) => start === text.length);
    return isOpen && grows ? [insertAt(text.length, '\n'), ...splices] : splices;
  }

  private remove(sources: readonly ItemSource[]): void {
    const { draft } = this;
    const keys = new Set<Key>();
    const cut = (line: KeyedLine): void => void this.cutKeys.push(removal(draft, line));
    for (const { section, lines } of sources) {
      if (lines.length === 0) this.removeHeader(section);
      else keys.add(draft.outline.keyOf.get(lines[0]!)!);
      lines.forEach(cut);
    }
    for (const { shadowed } of keys) shadowed.forEach(cut);
  }

  private removeHeader(section: Section): void {
    const { text } = this.draft;
    const { start, end } = section.header!;
    const sharesLine =
      text.slice(startOfLine(text, start), start).trim() !== '' ||
      this.next(section) < endOfLine(text, end);
    if (sharesLine) this.changed.push([{ start, end, text: '' }]);
    else this.cutHeaders.push(removeLines(text, start, end));
  }

  private add({ parents, within, entries, tables, passive }: Add): void {
    const { dialect, outline } = this.draft;
    const section = within === undefined ? outline.sections[0]! : this.sources.get(within)!.section;
    const prefix = parents.slice(section.path.length);
    const writer = this.writer();
    const hasHome =
      dialect.dottedKeys || (prefix.length === 0 && !(dialect.topSection && !section.header));
    let rest: Contents = { entries, tables };
    if (hasHome) rest = { entries: [], tables: this.addKeys(section, prefix, rest) };
    else if (parents.length === 0) rest = this.addToTop(rest, writer);
    if (rest.entries.length + rest.tables.length === 0) return this.insertSections(writer, section);

    const unusable = passive ? [] : rest.tables.filter((table) => table.passive).slice(0, 1);
    if (passive || unusable.length > 0) {
      const path = [...parents, ...unusable.map(({ name }) => name)];
      throw cannotWrite(this.context.name, path, 'its header would make the command run');
    }
    if (hasHome || parents.length === 0) writer.sections(rest.tables, parents);
    else writer.section({ name: '', ...rest }, parents);
    this.insertSections(writer, section);
  }

  /** Puts entries into the section that stands for the top level, and gives what is left. */
  private addToTop({ entries, tables }: Contents, writer: Writer): Contents {
    const { dialect, outline } = this.draft;
    const name = dialect.topSection!;
    const top = outline.sections.findLast(({ path }) =>
      dialect.inherits ? idOf(path) === name : fold(idOf(path)) === fold(name),
    );
    if (top) this.addKeys(top, [], { entries, tables: [] });
    else if (entries.length > 0) writer.section({ name, entries, tables: [] }, [name]);
    return { entries: [], tables };
  }

  /** Adds what needs no header of its own, and gives the tables that do. */
  private addKeys(
    section: Section,
    prefix: readonly string[],
    contents: Contents,
  ): Contents['tables'] {
    const { draft } = this;
    const { text } = draft;
    const neighbour = this.neighbour(section, prefix);
    const next = this.next(section);
    const isMember =
      neighbour?.subscript === 'member' && idOf(neighbour.key.slice(0, -1)) === idOf(prefix);
    const writer = this.writer();
    const headed = writer.keys(contents, {
      section: section.path,
      prefix,
      indent: neighbour ? indentAt(text, neighbour.start) : this.firstIndent(section),
      subscript: isMember ? 'member' : undefined,
    });
    const lines = writer.lines.toString();
    if (lines === '') return headed;
    let splice = insertAt(neighbour ? below(draft, neighbour) : this.endOf(section), lines);
    if (!neighbour && !section.header && next < text.length)
      splice = insertAt(startOfComments(text, next, COMMENT), `${lines}\n`);
    else if (next < splice.start) splice = insertAt(next, `\n${lines}`);
    this.changed.push([splice]);
    return headed;
  }

  /** For the first key of a section. A header that is indented further would continue its value. */
  private firstIndent(section: Section): string {
    const { text, style, dialect } = this.draft;
    if (!section.header) return '';
    const next = dialect.inherits ? indentAt(text, this.next(section)) : '';
    return next.length > style.indent.length ? next : style.indent;
  }

  /** The last line whose key starts as `prefix` does, or else the last of the section. */
  private neighbour(section: Section, prefix: readonly string[]): KeyedLine | undefined {
    if (prefix.length === 0) return section.assignments.at(-1);
    let byTable = this.lastLines.get(section);
    if (!byTable) {
      this.lastLines.set(section, (byTable = new Map<string, KeyedLine>()));
      for (const line of section.assignments)
        byTable.set(line.key[0]!, line).set(`${idOf(line.key.slice(0, -1))}\0`, line);
    }
    return (
      byTable.get(`${idOf(prefix)}\0`) ?? byTable.get(prefix[0]!) ?? section.assignments.at(-1)
    );
  }

  private append({ after, before, tables }: Append): void {
    const { section } = this.sources.get(after)!;
    const writer = this.writer();
    for (const table of tables) writer.section(unfolded({ ...table, element: true }), section.path);
    if (!before) return this.insertSections(writer, section);
    const at = startOfComments(this.draft.text, section.header!.start, COMMENT);
    this.newSections.push(insertAt(at, `${writer.lines.toString()}\n`));
  }

  /** Puts new sections below `outer` and those inside it. */
  private insertSections(writer: Writer, outer: Section): void {
    const { text, outline } = this.draft;
    const lines = writer.lines.toString();
    if (lines === '') return;
    const isInside = ({ path }: Section): boolean =>
      path.length > outer.path.length && startsWith(path, outer.path);
    let index = this.indexes.get(outer)!;
    while (index + 1 < outline.sections.length && isInside(outline.sections[index + 1]!)) index++;
    const last = outline.sections[index]!;
    const isLast = index + 1 === outline.sections.length;
    const at = isLast ? text.length : Math.min(this.endOf(last), this.next(last));
    const isFirst = this.newSections.length + this.changed.length === 0 && followsGap(text, at);
    this.newSections.push(insertAt(at, isFirst ? lines : `\n${lines}`));
  }

  /** Where the header after `section` starts, or the text ends. */
  private next(section: Section): number {
    const { outline, text } = this.draft;
    return outline.sections[this.indexes.get(section)! + 1]?.header!.start ?? text.length;
  }

  /** Where the line below the last statement of `section` starts. */
  private endOf({ header, assignments }: Section): number {
    const { draft } = this;
    const last = assignments.at(-1);
    if (last) return below(draft, last);
    return header ? endOfLine(draft.text, header.end) + 1 : draft.text.length;
  }

  private writer(): Writer {
    return new Writer(this.draft.dialect, this.draft.style, this.context.name);
  }
}

export function editDialect(
  dialect: Dialect,
  text: string,
  changes: readonly ConfigChange[],
  context: EditContext,
): Splice[] {
  const outline = outlineOf(dialect, text, context.limits ?? DEFAULT_LIMITS);
  const emitter = new Emitter(dialect, outline, text, { source: 'file', name: context.name });
  emitter.emit();
  const style = styleOf(dialect, text, outline.sections, context.canEncode);
  const editor = new Editor({ dialect, text, outline, style }, emitter.sources, context);
  for (const change of keepingPairs(changes, context.items)) editor.apply(change);
  return editor.splices();
}

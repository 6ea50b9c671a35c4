import type { Add, Append, NewTable, Splice } from '../../base/change.js';
import { JSON_DEFAULTS } from '../items.js';
import type { Entry, TableNode } from '../scanner/nodes.js';
import type { Header } from '../scanner/statements.js';
import { cannotWrite, respelled } from './additions.js';
import type { Member } from './brackets.js';
import { isContinuation } from './foreign.js';
import {
  endOfLine,
  followsGap,
  indentAt,
  indentOf,
  insertAt,
  insertBelow,
  insertLines,
  startOfComments,
} from './lines.js';
import type { Body, Home, WrittenItem } from './outline.js';
import type { Contents } from './pen.js';
import type { Sheet } from './sheet.js';
import { type Speller, spellerOf } from './style.js';

type Path = readonly string[];

/** New headers with their keys. At one offset, those that belong to a deeper table come first. */
interface Block {
  readonly offset: number;
  readonly depth: number;
  readonly lines: readonly string[];
}

const COMMENT = /^\s*(?:#(?!:schema)|;)/;
const idOf = (home: Home, path: Path): string =>
  JSON.stringify([home.kind === 'body' ? home.header?.start : home.start, path]);

/** Finds the place for new keys and tables, and writes them there. */
export class Adder {
  readonly #speller: Speller;
  readonly #blocks: Block[] = [];
  /** The last entry whose dotted key leads through each table. */
  readonly #dotted = new Map<string, Entry>();
  /** The entries that are to go, by their key. A new value for one takes its place. */
  readonly #vacated = new Map<string, Entry>();
  /** New first elements, by the header that they precede. */
  readonly #leaders: { header: Header; lines: readonly string[] }[] = [];
  /** Headers that become those of an element. */
  readonly #doubled = new Set<Header>();
  #topLines: string[] = [];

  constructor(
    private readonly sheet: Sheet,
    private readonly doomed: Set<Entry>,
  ) {
    const { outline, context } = sheet;
    this.#speller = spellerOf(context.items);
    for (const [entry, home] of outline.homes) {
      const key = entry.key.flatMap((part) =>
        /^[^[]+\[[^\]]+\]$/.test(part) && sheet.text[entry.start] !== '"'
          ? part.split('[', 2)
          : part,
      );
      for (let length = 1; length < key.length; length++)
        this.#dotted.set(idOf(home, key.slice(0, length)), entry);
      if (doomed.has(entry) && entry.value) this.#vacated.set(idOf(home, entry.key), entry);
    }
  }

  add(change: Add): void {
    const { outline } = this.sheet;
    const place = change.within === undefined ? outline.top : outline.places[change.within];
    const home = place?.opens ?? outline.root;
    const path = [...outline.section, ...change.parents];
    const keys = path.slice(place?.item.parents.length ?? 0);
    const contents = this.#refill(home, keys, respelled(change, this.#speller));
    if (home.kind === 'table') return this.#addMembers(home, keys, contents, !!place?.item.passive);

    const sibling = keys.length > 0 ? this.#dotted.get(idOf(home, keys.slice(0, 1))) : undefined;
    // TOML forbids a header for a table that dotted keys began, and a header may use a command.
    if (sibling || change.passive) {
      const nearest = this.#dotted.get(idOf(home, keys)) ?? sibling;
      return this.#addLines(home, this.#dottedLines(keys, contents, nearest), nearest);
    }
    const isDotted = (table: NewTable): boolean =>
      !!table.passive || this.#dotted.has(idOf(home, [table.name]));
    const own = { ...contents, tables: contents.tables.filter(isDotted) };
    const lines = contents.tables.flatMap((table) =>
      isDotted(table) ? [] : this.#section(path, table),
    );
    if (keys.length === 0) this.#addLines(home, this.#dottedLines([], own));
    const head =
      keys.length > 0 ? this.#section(path.slice(0, -1), { ...own, name: path.at(-1)! }) : [];
    const last = home.last ?? outline.lastUnder(path);
    this.#blocks.push({
      offset: this.#endOf(last),
      depth: path.length,
      lines: [...head, ...lines],
    });
  }

  append({ after, before = false, tables }: Append): void {
    const { outline, pen, habits, text } = this.sheet;
    const place = outline.places[after]!;
    const elements = tables.map((table) => respelled(table, this.#speller));
    if (place.opens!.kind === 'table') return this.#appendInline(place, elements, before);
    const { header, last, isRepeated } = place.opens as Body & { header: Header };
    let written = text.slice(header.start, header.end);
    // One `[name]` is valid TOML, and two are not.
    const isSingle = !header.element && !habits.isIni && !isRepeated;
    if (isSingle) written = `[[${pen.key(header.key)}]]`;
    const lines = elements.flatMap((table) =>
      this.#section(
        header.key.slice(0, -1),
        { ...table, name: header.key.at(-1)! },
        indentAt(text, header.start) + written,
      ),
    );
    const depth = header.key.length - 0.5;
    if (!before) this.#blocks.push({ offset: this.#endOf(last), depth, lines });
    else this.#leaders.push({ header, lines: [...lines.slice(1), ''] });
    if (isSingle) this.#doubled.add(header);
  }

  /** What goes between the lines of the file, after all that goes on them. */
  finish(isEmptied: boolean): Splice[] {
    const { text, outline } = this.sheet;
    const first = outline.bodies[1]?.header;
    const splices: Splice[] = [];
    const filled = new Set<number>();
    if (this.#topLines.length > 0) {
      const offset = first ? startOfComments(text, first.start, COMMENT) : text.length;
      splices.push(insertLines(offset, first ? [...this.#topLines, ''] : this.#topLines));
      filled.add(offset);
    }
    for (const { start, text: added } of this.sheet.splices) if (added !== '') filled.add(start);
    for (const { offset, lines } of this.#blocks.sort((a, b) => b.depth - a.depth)) {
      if (lines.length === 0) continue;
      const hasGap =
        !filled.has(offset) && (followsGap(text, offset) || (isEmptied && filled.size === 0));
      splices.push(insertLines(offset, lines.slice(Number(hasGap))));
      filled.add(offset);
    }
    for (const { header, lines } of this.#leaders)
      splices.push(insertLines(startOfComments(text, header.start, COMMENT), lines));
    for (const { start, end } of this.#doubled)
      splices.push(insertAt(start, '['), insertAt(end, ']'));
    return splices;
  }

  /** Writes what it can in place of keys that are to go, and gives the rest. */
  #refill(home: Home, keys: Path, { entries, tables }: Contents): Contents {
    const { pen, habits, text } = this.sheet;
    const vacancy = ({ name }: { name: string }): Entry | undefined =>
      this.#vacated.get(idOf(home, [...keys, name]));
    const fits = (table: NewTable): boolean => !table.passive && !!vacancy(table);
    const placed = { entries: entries.filter(vacancy), tables: tables.filter(fits) };
    for (const [name, value] of pen.pairs(placed)) {
      const entry = vacancy({ name })!;
      this.doomed.delete(entry);
      const indent = habits.step === undefined ? undefined : indentOf(text, entry);
      this.sheet.overwrite(entry.value!, value(indent));
    }
    return {
      entries: entries.filter((entry) => !vacancy(entry)),
      tables: tables.filter((table) => !fits(table)),
    };
  }

  #addMembers(home: TableNode, keys: Path, given: Contents, isPassive: boolean): void {
    const { pen } = this.sheet;
    const nest = (inner: Contents, name: string): Contents => ({
      entries: [],
      tables: [{ ...inner, name }],
    });
    const contents = pen.isJson ? keys.reduceRight(nest, given) : given;
    for (const [name, value] of pen.pairs(contents, isPassive)) {
      const apart =
        name === JSON_DEFAULTS && pen.isJson && home.entries.find(({ key }) => key[0] === name);
      if (apart && apart.value?.kind === 'table') {
        const tables = contents.tables.filter(({ passive }) => passive);
        this.#addMembers(apart.value, [], { entries: [], tables }, true);
      } else
        this.sheet.bracketsOf(home).add(pen.member(pen.isJson ? [name] : [...keys, name], value));
    }
  }

  #appendInline(
    { entry, item, opens }: WrittenItem,
    tables: readonly NewTable[],
    before: boolean,
  ): void {
    const { pen, format, context, splices } = this.sheet;
    const value = entry!.value!;
    const members = tables.map(
      (table): Member =>
        (indent) =>
          pen.table(table, indent, item.passive),
    );
    if (value.kind === 'array') {
      const index = value.elements!.indexOf(opens as TableNode) - Number(before);
      for (const member of members) this.sheet.bracketsOf(value).add(member, index);
    } else if (before || this.doomed.has(entry!) || entry!.key.at(-1)!.endsWith(']'))
      throw cannotWrite(context.name, item.parents, 'write its elements as one array first');
    else {
      const [open, delimiter, close] = String.fromCharCode(
        format.syntax.open,
        format.syntax.delimiter,
        format.syntax.close,
      );
      const more = members.map((member) => `${delimiter} ${member(undefined)}`).join('');
      splices.push(insertAt(value.start, open!), insertAt(value.end, more + close));
    }
  }

  #addLines(body: Body, lines: readonly string[], nearest?: Entry): void {
    const { text, splices, habits } = this.sheet;
    const { header, entries } = body;
    const last = nearest ?? entries.at(-1) ?? header;
    if (lines.length === 0) return;
    if (!last) return void (this.#topLines = this.#topLines.concat(lines));
    const model =
      nearest ?? entries.findLast((entry) => !isContinuation(this.sheet, entries[0]!, entry));
    const indent = model ? indentAt(text, model.start) : habits.indent;
    splices.push(
      insertBelow(
        text,
        last.end,
        lines.map((line) => indent + line),
      ),
    );
  }

  /** Keys of the table `keys`, without a header. `model` shows whether they are `key[name]`. */
  #dottedLines(keys: Path, { entries, tables }: Contents, model?: Entry): string[] {
    const { pen, habits } = this.sheet;
    const line = (name: string, value: string): string => {
      const isSubscript = model?.key.length === keys.length && /^[\w-]+$/.test(name);
      const key = isSubscript ? `${pen.key(keys)}[${name}]` : pen.key([...keys, name]);
      return (key + habits.separator + value).trimEnd();
    };
    const isWhole = (table: NewTable): boolean =>
      !!table.element || table.entries.length + table.tables.length === 0;
    return [
      ...entries.map((entry) => line(entry.name, pen.lineValue(entry.value, entry))),
      ...pen
        .pairs({ entries: [], tables: tables.filter(isWhole) })
        .map(([name, value]) => line(name, value(undefined))),
      ...tables.flatMap((table) =>
        isWhole(table) ? [] : this.#dottedLines([...keys, table.name], table),
      ),
    ];
  }

  /** A table under a header of its own, which a blank line precedes. */
  #section(outer: Path, table: NewTable, header?: string): string[] {
    const { pen, habits } = this.sheet;
    const path = [...outer, table.name];
    const own = { ...table, tables: table.tables.filter(({ passive }) => passive) };
    const lines = this.#dottedLines([], own).map((line) => habits.indent + line);
    const inner = table.tables.flatMap((one) => (one.passive ? [] : this.#section(path, one)));
    if (lines.length === 0 && !table.element && (inner.length > 0 || !table.significant))
      return inner;
    const key = pen.key(path);
    const usual = table.element && habits.doubleBrackets ? `[[${key}]]` : `[${key}]`;
    return ['', header ?? usual, ...lines, ...inner];
  }

  /** Below a body, and the comments that close it; without one, the end of the text. */
  #endOf(body: Body | undefined): number {
    const { text } = this.sheet;
    if (!body) return text.length;
    const below = endOfLine(text, (body.entries.at(-1) ?? body.header!).end) + 1;
    let at = below;
    while (COMMENT.test(text.slice(at, endOfLine(text, at)))) at = endOfLine(text, at) + 1;
    // Comments that touch the next header are about that.
    return text.slice(at, endOfLine(text, at)).trim() === '' ? at : below;
  }
}

import type { Splice } from '../../base/change.js';
import { type Cursor, isBlank, NEWLINE, type Position } from '../scanner/cursor.js';
import { indentOf, insertAt } from './lines.js';

interface Span {
  readonly start: number;
  readonly end: number;
}

/** Writes a new member: over several lines at `indent`, or without one on a single line. */
export type Member = (indent: string | undefined) => string;

/** How to lay out members where the brackets hold none to follow. */
export interface Layout {
  /** What a level adds to the indentation; absent if members share a line. */
  readonly step: string | undefined;
  /** What stands between the brackets and members that share their line. */
  readonly padding: string;
  /** What follows a delimiter there. */
  readonly space: string;
}

const cut = (start: number, end: number): Splice => ({ start, end, text: '' });

/** Removes and adds members of an inline table or an array, and keeps the delimiters right. */
export class Brackets {
  readonly removed = new Set<Span>();
  /** By the index of the member that they follow; -1 is the start. */
  readonly #added = new Map<number, Member[]>();
  readonly #text: string;

  constructor(
    private readonly cursor: Cursor,
    private readonly whole: Span & Position,
    private readonly members: readonly Span[],
    private readonly delimiter: string,
    private readonly layout: Layout,
  ) {
    this.#text = cursor.text;
  }

  add(member: Member, after = this.members.length - 1): void {
    if (!this.#added.get(after)?.push(member)) this.#added.set(after, [member]);
  }

  splices(): Splice[] {
    const { members, removed, delimiter } = this;
    const added = this.#added;
    const text = this.#text;
    if (members.length === 0) return this.#fill();
    const commas = members.map(({ end }) => this.#commaAfter(end));
    const trails = commas.at(-1)! >= 0;
    const indent = this.#blanksBefore(members[0]!.start);
    const space = commas[0]! < 0 ? this.layout.space : text[commas[0]! + 1] === ' ' ? ' ' : '';
    let left = members.length - removed.size;
    for (const more of added.values()) left += more.length;
    const total = left;
    const splices: Splice[] = [];

    const insert = (index: number, offset: number): void => {
      const below = indent === undefined ? undefined : this.#nextLine(offset);
      for (const member of added.get(index) ?? []) {
        const lead = left < total && index >= 0 ? space : '';
        const comma = --left > 0 || trails ? delimiter : '';
        if (below !== undefined)
          splices.push(insertAt(below, `${indent}${member(indent)}${comma}\n`));
        else if (index >= 0) splices.push(insertAt(offset, lead + member(undefined) + comma));
        else splices.push(insertAt(members[0]!.start, member(undefined) + comma + space));
      }
    };

    insert(-1, this.whole.start + 1);
    for (const [index, member] of members.entries()) {
      const comma = commas[index]!;
      if (removed.has(member))
        splices.push(...this.#remove(member, comma, left === total, added.has(index)));
      else if (--left > 0 && comma < 0) splices.push(insertAt(member.end, delimiter));
      else if (left === 0 && comma >= 0 && !trails) splices.push(cut(comma, comma + 1));
      insert(index, comma < 0 ? member.end : comma + 1);
    }
    return total === 0 ? this.#closedUp(splices) : splices;
  }

  #remove({ start, end }: Span, comma: number, isFirst: boolean, hasHeir: boolean): Splice[] {
    const isNear = comma === this.#skipBlanks(end);
    const after = isNear ? comma + 1 : end;
    const far = comma < 0 || isNear ? [] : [cut(comma, comma + 1)];
    const indent = this.#blanksBefore(start);
    const below = this.#nextLine(after);
    if (indent !== undefined && below !== undefined)
      return [cut(start - indent.length, below), ...far];
    if (!isFirst && indent === undefined) return [cut(this.#backOverBlanks(start), after), ...far];
    const closes = this.#skipBlanks(after) === this.whole.end - 1;
    return [cut(start, hasHeir || closes ? after : this.#skipBlanks(after)), ...far];
  }

  /** Brackets that are left with nothing but white space lose that too. */
  #closedUp(cuts: Splice[]): Splice[] {
    let at = this.whole.start + 1;
    const close = this.whole.end - 1;
    for (const { start, end } of [...cuts, cut(close, close)]) {
      if (this.#text.slice(at, start).trim() !== '') return cuts;
      at = Math.max(at, end);
    }
    return [cut(this.whole.start + 1, close)];
  }

  #fill(): Splice[] {
    const { whole, delimiter } = this;
    const text = this.#text;
    const { step, padding, space } = this.layout;
    const members = this.#added.get(-1);
    if (!members) return [];
    const close = whole.end - 1;
    const closing = this.#blanksBefore(close);
    const inside = { start: this.#backOverBlanks(close), end: close };
    if (closing === undefined && step === undefined) {
      const line = members.map((member) => member(undefined)).join(delimiter + space);
      return [{ ...inside, text: padding + line + padding }];
    }
    const outer = closing ?? indentOf(text, whole);
    const indent = outer + (step ?? '  ');
    const lines = members.map((member) => indent + member(indent)).join(`${delimiter}\n`);
    return [{ ...inside, text: `${closing === undefined ? '\n' : ''}${lines}\n${outer}` }];
  }

  #commaAfter(offset: number): number {
    this.cursor.at = offset;
    const code = this.cursor.skipVoid();
    return String.fromCharCode(code) === this.delimiter ? this.cursor.at : -1;
  }

  #skipBlanks(offset: number): number {
    this.cursor.at = offset;
    this.cursor.skipBlank();
    return this.cursor.at;
  }

  #backOverBlanks(offset: number): number {
    let at = offset;
    while (isBlank(this.#text.charCodeAt(at - 1))) at--;
    return at;
  }

  /** The white space before `offset`, if nothing else is on its line. */
  #blanksBefore(offset: number): string | undefined {
    const at = this.#backOverBlanks(offset);
    return this.#text.charCodeAt(at - 1) === NEWLINE ? this.#text.slice(at, offset) : undefined;
  }

  /** Where the next line starts, if nothing but comments is left on that of `offset`. */
  #nextLine(offset: number): number | undefined {
    const { cursor } = this;
    const text = this.#text;
    let at = this.#skipBlanks(offset);
    while (cursor.slashComments && text.startsWith('/*', at)) {
      const end = text.indexOf('*/', at + 2) + 2;
      if (text.slice(at, end).includes('\n')) return undefined;
      at = this.#skipBlanks(end);
    }
    const ends = cursor.atStatementEnd() || (cursor.slashComments && text.startsWith('//', at));
    return ends ? cursor.lineEnd() + 1 : undefined;
  }
}

import type { Splice } from '../base/change.js';
import type { ConfigItem } from '../base/item.js';
import { pushAll } from '../base/objects.js';
import { childrenOf, type Data } from '../data/data.js';
import {
  endOfLine,
  indentAt,
  insertAt,
  insertLines,
  startOfLine,
} from '../formats/editing/lines.js';
import { CommentSpans } from './comment-spans.js';
import { scalarsIn, type Span, TRAILING } from './data-spans.js';
import type { Slot } from './slot.js';

/** What a moved key takes along. */
interface Load {
  /** Where its key stood. */
  readonly at: number;
  above: string[];
  /** With the white space before it. */
  trailing: string | undefined;
  /** The comments inside the value, which go above it unless it stays as it was written. */
  inner: string[];
  /** The indentation of a value that is a list below its key. */
  indent?: string;
  /** The value as it was written. */
  value: string | undefined;
}

/** Takes the comments and the spelling of values from keys that move, and gives them back. */
export class Carrier {
  /** Of the comment lines that were taken. */
  readonly removals: Splice[] = [];
  readonly #loads = new Map<Slot, Load>();
  readonly #taken = new Set<number>();
  readonly #old: CommentSpans;

  constructor(text: string, items: readonly ConfigItem[]) {
    this.#old = new CommentSpans(text, items);
  }

  /** Where the last part of a value's key stands, if that can be told. */
  keyOf(data: Data): Span | undefined {
    const { text } = this.#old;
    const value = this.#old.spanOf(data);
    const { keyColumn, origin, bare } = data.item;
    if (!value || (keyColumn === undefined && !bare)) return undefined;
    const from = bare ? value.start : value.start - origin.column! + keyColumn!;
    const at = text.slice(from, bare ? value.end : value.start).lastIndexOf(data.key);
    return at < 0 ? undefined : { start: from + at, end: from + at + data.key.length };
  }

  /** Without `isOwn`, `parts` are tables that go once the key of `slot` has left them. */
  take(slot: Slot, parts: readonly Data[], isOwn: boolean): void {
    const old = this.#old;
    const load = this.#loads.get(slot) ?? {
      at: parts.map((part) => old.spanOf(part)?.start).find(Boolean) ?? 0,
      above: [],
      inner: [],
      trailing: undefined,
      value: undefined,
    };
    const above: string[] = [];
    for (const part of parts) {
      const line = part.kind === 'table' && !part.declared ? undefined : old.lineOf(part);
      if (line === undefined || this.#taken.has(line)) continue;
      this.#taken.add(line);
      const start = old.startOfComments(line);
      this.removals.push({ start, end: line, text: '' });
      above.push(...old.text.slice(start, line).split('\n').slice(0, -1));
      const { start: from, end } = old.spanOf(part)!;
      // In YAML a list starts below its key, which may have a comment of its own.
      const head = old.text.slice(line, startOfLine(old.text, from));
      above.push(...(head.match(/(?<=^|\s)#.*/g) ?? []));
      if (isOwn && part.kind !== 'table') pushAll(load.inner, old.commentsIn(part, from));
      // The lines of a repeated key go one by one, and would leave the comments between them.
      if (isOwn && /\[\]\s*=\s*$/.test(old.text.slice(line, from)))
        for (const { 0: text, index } of old.text
          .slice(from, end)
          .matchAll(/(?<=\n)[ \t]*[#;].*\n/g))
          this.removals.push({ start: from + index, end: from + index + text.length, text: '' });
      const trailing = TRAILING.exec(old.restOfLine(end))?.[1];
      if (trailing && isOwn && parts.length === 1) load.trailing = trailing;
      else if (trailing) above.push(trailing);
    }
    load.above = [...above.map((comment) => comment.trim()), ...load.above];
    const span =
      isOwn &&
      parts.length === 1 &&
      !childrenOf(parts[0]!) &&
      !parts[0]!.item.bare &&
      old.spanOf(parts[0]!);
    const value = span ? old.text.slice(span.start, span.end) : undefined;
    // Other values of several lines depend on their indentation.
    if (
      value &&
      /^(?:[^\n]*$|[["'])/.test(value) &&
      (parts[0]!.kind === 'scalar' || value[0] === '[')
    )
      load.value = value;
    else if (span && value!.startsWith('- '))
      [load.value, load.indent] = [value, indentAt(old.text, span.start)];
    this.#loads.set(slot, load);
  }

  /**
   * Gives each comment that `result` lacks to the key that moved from nearest above it, and tells
   * whether there was one. `top` is all that the file held, of which `removed` goes with its comments.
   */
  rescue(result: string, top: readonly Data[], removed: readonly Data[]): boolean {
    const old = this.#old;
    const gone = removed
      .flatMap((data) => [data, ...scalarsIn(data)])
      .flatMap((data) => old.spanOf(data) ?? []);
    const left = new Set(new CommentSpans(result).commentsBeside([]).map(({ comment }) => comment));
    const loads = [...this.#loads.values()].sort((a, b) => a.at - b.at);
    const lost = old
      .commentsBeside(top)
      .filter(({ comment }) => !left.has(comment) && !result.includes(comment.split('\n')[0]!))
      .filter(
        ({ at }) => !gone.some(({ start, end }) => at >= start && at <= endOfLine(old.text, end)),
      );
    for (const { at, comment } of lost)
      (loads.findLast((load) => load.at <= at) ?? loads[0])?.above.push(comment);
    return lost.length > 0 && loads.length > 0;
  }

  /** The splices that give each load to its key in `text`, whose slots are `found`. */
  putBack(text: string, meant: Slot, found: Slot, withValues: boolean): Splice[] {
    const places = new CommentSpans(text);
    const splices: Splice[] = [];
    const visit = (slot: Slot, now: Slot | undefined): void => {
      const load = this.#loads.get(slot);
      if (!now || !slot.isTouched) return;
      if (load && now.parts[0]) splices.push(...unload(places, load, now.parts, withValues));
      for (const [key, member] of slot.members) visit(member, now.members.get(key));
      for (const [index, element] of slot.elements.entries()) visit(element, now.elements[index]);
    };
    visit(meant, found);
    return splices;
  }
}

function unload(
  places: CommentSpans,
  { above, inner, indent, trailing, value }: Load,
  parts: readonly Data[],
  withValue: boolean,
): Splice[] {
  const { text } = places;
  const part = parts[0]!;
  const span = places.spanOf(part);
  if (!span) return [];
  const line = places.lineOf(part) ?? startOfLine(text, span.start);
  const isLast = /^[ \t]*[,:]?[ \t]*$/.test(places.restOfLine(span.end));
  const isAlike = indent === undefined || text.startsWith('- ', span.start);
  const isSame =
    withValue && isAlike && value !== undefined && parts.length === 1 && !childrenOf(part);
  // A table that takes the place of a key keeps the comment of that line.
  const isHomeless = !!trailing && !isLast && !places.restOfLine(span.end).endsWith(trailing);
  const lines = [...above, ...(isSame ? [] : inner), ...(isHomeless ? [trailing.trim()] : [])];
  const indented = (written: string): string =>
    indent === undefined
      ? written
      : written.replaceAll(`\n${indent}`, `\n${indentAt(text, span.start)}`);
  return [
    insertLines(
      line,
      lines.map((comment) => indentAt(text, line) + comment),
    ),
    ...(isSame ? [{ ...span, text: indented(value) }] : []),
    ...(trailing !== undefined && isLast
      ? [insertAt(endOfLine(text, span.end), trailing.replace(/^(?=\S)/, ' '))]
      : []),
  ];
}

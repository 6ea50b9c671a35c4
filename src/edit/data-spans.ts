import type { Splice } from '../base/change.js';
import { type ConfigItem, isMarker } from '../base/item.js';
import { childrenOf, type Data, elementsOf, isText, placeOf } from '../data/data.js';
import { endOfLine, startOfComments, startOfLine } from '../formats/editing/lines.js';

export type Span = Omit<Splice, 'text'>;

// A line that speaks to an editor or a shell is about the file, not about the key below it.
export const COMMENT = /^\s*(?:#(?!!|:schema|\s*yaml-language-server)|[;!]|\/\/|\/\*.*\*\/\s*$)/;
export const TRAILING = /^(?:[ \t]*[,:])?([ \t]*(?:[#;]|\/[/*]).*)$/;

const YAML_KEY = /[^\s[{].*?(?=:(?:\s|$))/y;

/** The single values in a value, in written order. */
export function scalarsIn(data: Data): Data[] {
  if (data.kind === 'scalar') return [data];
  return (data.kind === 'array' ? elementsOf(data) : childrenOf(data)!).flatMap(scalarsIn);
}

/** The places of a text's items, which any format gives as lines and columns. */
export class DataSpans {
  private readonly starts = [0];

  /** The starts of the lines on which a value of several lines ends. */
  private readonly lastLines = new Set<number>();

  constructor(
    readonly text: string,
    items: readonly ConfigItem[] = [],
  ) {
    for (const { index } of text.matchAll(/\n/g)) this.starts.push(index + 1);
    for (const item of items) {
      const span = isMarker(item) ? undefined : this.spanAt(item);
      const last = span && startOfLine(text, span.end - 1);
      if (span && last! > span.start) this.lastLines.add(last!);
    }
  }

  private spanAt({
    origin: { line, column },
    length,
  }: Pick<ConfigItem, 'origin' | 'length'>): Span | undefined {
    if (line === undefined || column === undefined || length === undefined) return undefined;
    const start = this.starts[line - 1]! + column - 1;
    return { start, end: start + length };
  }

  /** Where the comments above a line start. The end of a value above may only look like one. */
  startOfComments(line: number): number {
    const first = startOfComments(this.text, line, COMMENT);
    let at = line;
    while (at > first && !this.lastLines.has(startOfLine(this.text, at - 1)))
      at = startOfLine(this.text, at - 1);
    return at;
  }

  spanOf(data: Data): Span | undefined {
    const span = this.spanAt(placeOf(data));
    if (!span) return undefined;
    const { start, end } = span;
    if (data.kind === 'array' && !childrenOf(data)) {
      // Some formats repeat the key for each element.
      const elements = elementsOf(data);
      const [first, last] = [0, -1].map((at) => elements.at(at) && this.spanOf(elements.at(at)!));
      return { start: Math.min(start, first?.start ?? start), end: Math.max(end, last?.end ?? 0) };
    }
    YAML_KEY.lastIndex = start;
    // Of a block mapping, YAML gives only where its key starts.
    const isAtKey = data.kind === 'table' && end === start + 1 && YAML_KEY.test(this.text);
    return { start, end: isAtKey ? YAML_KEY.lastIndex : end };
  }

  /** Where the line of its key starts, if nothing but that key precedes it there. */
  lineOf(data: Data): number | undefined {
    const span = this.spanOf(data);
    if (!span) return undefined;
    const start = startOfLine(this.text, span.start);
    const head = this.text.slice(start, span.start);
    if (head.trim() !== '' || this.text[span.start] === '[' || this.text[span.end] === ':')
      return /[{,]/.test(head) ? undefined : start;
    // In YAML a list starts below its key.
    const above = startOfComments(this.text, start, COMMENT);
    const key = startOfLine(this.text, Math.max(above - 1, 0));
    const isKey = /:\s*(?:#.*)?$/.test(this.text.slice(key, endOfLine(this.text, key)));
    return isKey && !data.item.bare ? key : start;
  }

  /** The comments from the line `from` to the last value in `data`. */
  commentsIn(data: Data, from: number): string[] {
    if (isText(data)) {
      const [, ...lines] = this.text.slice(from, this.spanOf(data)!.end).split('\n');
      const held = new Set(data.input.split('\n').map((line) => line.trim()));
      // Only where the value has no quotes can a comment stand between its lines.
      const isOpen = (line: string): boolean => COMMENT.test(line) && !held.has(line);
      return /["'>|]/.test(this.text[from]!) ? [] : lines.map((line) => line.trim()).filter(isOpen);
    }
    let at = from;
    return scalarsIn(data).flatMap((scalar) => {
      const { start = at, end = at } = this.spanOf(scalar) ?? {};
      const gap = this.text.slice(at, start);
      at = Math.max(at, end);
      return gap.match(/(?<=^|\s)(?:[#;]|\/\/).*(?=\n)/g) ?? [];
    });
  }

  /** What looks like a comment outside the single values of `all`, with its offset. */
  commentsBeside(all: readonly Data[]): { at: number; comment: string }[] {
    const spans = all.flatMap(scalarsIn).flatMap((scalar) => this.spanOf(scalar) ?? []);
    const end = { start: this.text.length, end: this.text.length };
    let from = 0;
    return [...spans.sort((a, b) => a.start - b.start), end].flatMap((span) => {
      const [at, gap] = [from, this.text.slice(from, span.start)];
      from = Math.max(from, span.end);
      return Array.from(
        gap.matchAll(/(?<=^|[\s,{[\]}])(?:\/\*[^]*?\*\/|(?:[#;]|\/\/).*)/g),
        (found) => ({
          at: at + found.index,
          comment: found[0].trim(),
        }),
      );
    });
  }

  restOfLine(offset: number): string {
    return this.text.slice(offset, endOfLine(this.text, offset));
  }
}

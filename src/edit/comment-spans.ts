import { type ConfigItem, isMarker } from '../base/item.js';
import { type Data, isText } from '../data/data.js';
import { endOfLine, startOfComments, startOfLine } from '../formats/editing/lines.js';
import { DataSpans, scalarsIn, type Span } from './data-spans.js';

// A line that speaks to an editor or a shell is about the file, not about the key below it.
const COMMENT = /^\s*(?:#(?!!|:schema|\s*yaml-language-server)|[;!]|\/\/|\/\*.*\*\/\s*$)/;

/** Finds the comments that belong to a text's items. */
export class CommentSpans extends DataSpans {
  /** The starts of the lines on which a value of several lines ends. */
  readonly #lastLines = new Set<number>();

  constructor(text: string, items: readonly ConfigItem[] = []) {
    super(text);
    for (const item of items) {
      const span = isMarker(item) ? undefined : this.spanAt(item);
      const last = span && startOfLine(text, span.end - 1);
      if (span && last! > span.start) this.#lastLines.add(last!);
    }
  }

  /** Where the comments above a line start. The end of a value above may only look like one. */
  startOfComments(line: number): number {
    const first = startOfComments(this.text, line, COMMENT);
    let at = line;
    while (at > first && !this.#lastLines.has(startOfLine(this.text, at - 1)))
      at = startOfLine(this.text, at - 1);
    return at;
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
    // The header of a YAML block may have a comment.
    const body = ({ start, end }: Span): Span => ({
      start: /[|>]/.test(this.text[start]!) ? Math.min(endOfLine(this.text, start), end) : start,
      end,
    });
    const spans = all
      .flatMap(scalarsIn)
      .flatMap((scalar) => this.spanOf(scalar) ?? [])
      .map(body);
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
}

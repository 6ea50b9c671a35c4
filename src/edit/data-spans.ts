import type { Splice } from '../base/change.js';
import { childrenOf, type Data, elementsOf, placeOf } from '../data/data.js';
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

  constructor(readonly text: string) {
    for (const { index } of text.matchAll(/\n/g)) this.starts.push(index + 1);
  }

  spanOf(data: Data): Span | undefined {
    const { origin, length } = placeOf(data);
    const { line, column } = origin;
    if (line === undefined || column === undefined || length === undefined) return undefined;
    const start = this.starts[line - 1]! + column - 1;
    YAML_KEY.lastIndex = start;
    // Of a block mapping, YAML gives only where its key starts.
    const isAtKey = data.kind === 'table' && length === 1 && YAML_KEY.test(this.text);
    return { start, end: isAtKey ? YAML_KEY.lastIndex : start + length };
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
    let at = from;
    return scalarsIn(data).flatMap((scalar) => {
      const { start = at, end = at } = this.spanOf(scalar) ?? {};
      const gap = this.text.slice(at, start);
      at = Math.max(at, end);
      return gap.match(/(?<=^|\s)(?:#|\/\/).*(?=\n)/g) ?? [];
    });
  }

  restOfLine(offset: number): string {
    return this.text.slice(offset, endOfLine(this.text, offset));
  }
}

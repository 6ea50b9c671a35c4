import type { Splice } from '../base/change.js';
import type { ConfigItem } from '../base/item.js';
import { childrenOf, type Data, elementsOf, placeOf } from '../data/data.js';
import { endOfLine } from '../formats/editing/lines.js';

export type Span = Omit<Splice, 'text'>;

export const TRAILING = /^(?:[ \t]*[,:])?([ \t]*(?:[#;]|\/[/*]).*)$/;

const YAML_KEY = /[^\s[{].*?(?=:(?:\s|$))/y;

/** The single values in a value, in written order. */
export function scalarsIn(data: Data): Data[] {
  if (data.kind === 'scalar') return [data];
  return (data.kind === 'array' ? elementsOf(data) : childrenOf(data)!).flatMap(scalarsIn);
}

/** The places of a text's items, which any format gives as lines and columns. */
export class DataSpans {
  readonly #starts = [0];

  constructor(readonly text: string) {
    for (const { index } of text.matchAll(/\n/g)) this.#starts.push(index + 1);
  }

  protected spanAt({
    origin: { line, column },
    length,
  }: Pick<ConfigItem, 'origin' | 'length'>): Span | undefined {
    if (line === undefined || column === undefined || length === undefined) return undefined;
    const start = this.#starts[line - 1]! + column - 1;
    return { start, end: start + length };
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

  restOfLine(offset: number): string {
    return this.text.slice(offset, endOfLine(this.text, offset));
  }
}

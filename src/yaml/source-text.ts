import { ConfigError, type IssueCode, type Warning } from '../base/errors.js';
import type { Origin } from '../base/item.js';
import type { Position } from '../formats/scanner/cursor.js';

/** A text whose lines all end in `\n`, and what is said of places in it. No message quotes it. */
export class SourceText {
  /** Where the text was read in a way that its author may not have meant, by offset. */
  readonly doubts = new Map<number, Warning>();
  /** By `line:column`, for the values that a list may not get as they were meant. */
  readonly listWarnings = new Map<string, string>();
  private readonly lineStarts = [0];
  /** Line ends are looked for only as far as they are needed. */
  private scanned = 0;

  constructor(
    readonly text: string,
    readonly file: Origin,
  ) {}

  position(start: number): Position {
    const { lineStarts, text } = this;
    for (; this.scanned < start; this.scanned++) {
      if (text[this.scanned] === '\n') lineStarts.push(this.scanned + 1);
    }
    let [low, high] = [0, lineStarts.length];
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if (lineStarts[middle]! <= start) low = middle;
      else high = middle;
    }
    return { start, line: low + 1, column: start - lineStarts[low]! + 1 };
  }

  fail(message: string, at: number, code: IssueCode = 'syntax'): never {
    throw new ConfigError([{ code, message, origin: this.origin(at) }]);
  }

  doubt(message: string, at: number): void {
    this.doubts.set(at, { code: 'ambiguous', message, origin: this.origin(at) });
  }

  private origin(at: number): Origin {
    const { line, column } = this.position(at);
    return { ...this.file, line, column };
  }
}

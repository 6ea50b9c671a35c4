import type { Splice } from '../../base/change.js';
import { endOfLine, startOfLine } from '../../formats/editing/lines.js';

const isBlank = (character: string | undefined): boolean => character === ' ' || character === '\t';

/** The text that is edited, whose lines all end in `\n`, and the splices so far. */
export class Page {
  readonly splices: Splice[] = [];

  constructor(
    readonly text: string,
    /** Where the members start that are removed. */
    private readonly removed: ReadonlySet<number>,
  ) {}

  replace(start: number, end: number, text = ''): void {
    this.splices.push({ start, end, text });
  }

  insertLines(at: number, lines: readonly string[]): void {
    if (lines.length > 0) this.replace(at, at, `${lines.join('\n')}\n`);
  }

  column(at: number): number {
    return at - startOfLine(this.text, at);
  }

  nextLine(at: number): number {
    return Math.min(endOfLine(this.text, at) + 1, this.text.length);
  }

  beforeBlanks(at: number): number {
    while (isBlank(this.text[at - 1])) at--;
    return at;
  }

  afterBlanks(at: number): number {
    while (isBlank(this.text[at])) at++;
    return at;
  }

  startsLine(at: number): boolean {
    return (this.text[this.beforeBlanks(at) - 1] ?? '\n') === '\n';
  }

  /** Whether nothing but a comment follows on the line. */
  endsLine(at: number): boolean {
    return /[#\n]/.test(this.text[this.afterBlanks(at)] ?? '\n');
  }

  /** The line after that of `end`, and after the comments there that lie deeper than `column`. */
  below(end: number, column: number): number {
    let below = this.nextLine(end);
    for (let at = below; at < this.text.length; at = this.nextLine(at)) {
      const first = this.afterBlanks(at);
      if (this.text[first] === '#' && first - at > column) below = this.nextLine(at);
      else if (this.text[first] !== '\n') break;
    }
    return below;
  }

  /** Whether text written with `|` could end at the line `at`, and take in none that follow. */
  endsBlockText(at: number, column: number): boolean {
    for (; at < this.text.length; at = this.nextLine(at)) {
      const first = this.afterBlanks(at);
      const isOuter = first - at <= column && !this.text.slice(at, first).includes('\t');
      if (this.text[first] === '#') return isOuter;
      if (this.text[first] !== '\n') return !this.removed.has(first);
      if (!isOuter) return false;
    }
    return true;
  }
}

import { normalizeLineEnds, withoutBom } from '../base/text.js';

/** A file's text, edited by the scanner's offsets, in which every line end is one `\n`. */
export class EditedText {
  /** As the scanner sees it. */
  plain: string;
  private readonly lineEnd: string;

  constructor(public written: string) {
    this.plain = normalizeLineEnds(withoutBom(written));
    this.lineEnd = /\r\n?|\n/.exec(written)?.[0] ?? '\n';
  }

  replace(start: number, end: number, text: string): void {
    const { written } = this;
    this.written =
      written.slice(0, this.inWritten(start)) +
      text.replaceAll('\n', this.lineEnd) +
      written.slice(this.inWritten(end));
    this.plain = normalizeLineEnds(withoutBom(this.written));
  }

  startOfLine(offset: number): number {
    return offset === 0 ? 0 : this.plain.lastIndexOf('\n', offset - 1) + 1;
  }

  endOfLine(offset: number): number {
    const end = this.plain.indexOf('\n', offset);
    return end < 0 ? this.plain.length : end;
  }

  /** The white space that the line of `offset` starts with. */
  indentAt(offset: number): string {
    return /^[ \t]*/.exec(this.plain.slice(this.startOfLine(offset), offset))![0];
  }

  /** Adds lines below that of `offset`. A last line without an end stays one. */
  insertBelow(offset: number, lines: readonly string[]): void {
    const end = this.endOfLine(offset);
    if (end === this.plain.length) this.replace(end, end, `\n${lines.join('\n')}`);
    else this.replace(end + 1, end + 1, `${lines.join('\n')}\n`);
  }

  /** Adds lines at the end; `apart` puts a blank line before them. */
  append(lines: readonly string[], apart: boolean): void {
    const { plain } = this;
    if (plain === '') return this.replace(0, 0, `${lines.join('\n')}\n`);
    this.insertBelow(
      plain.length - 1,
      apart && !/(?:^|\n)[ \t]*\n$/.test(plain) ? ['', ...lines] : lines,
    );
  }

  /** Removes the lines of a statement, with the comment that ends the last. */
  removeLines(start: number, end: number): void {
    const [from, to] = [this.startOfLine(start), this.endOfLine(end)];
    if (to < this.plain.length) this.replace(from, to + 1, '');
    else this.replace(Math.max(0, from - 1), to, '');
  }

  private inWritten(offset: number): number {
    const { written } = this;
    let at = written.length - withoutBom(written).length;
    if (!written.includes('\r\n')) return at + offset;
    for (let passed = 0; passed < offset; passed++) at += written.startsWith('\r\n', at) ? 2 : 1;
    return at;
  }
}

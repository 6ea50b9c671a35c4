import type { Splice } from '../../base/change.js';
import type { Position } from '../scanner/cursor.js';

// These work on a text whose lines all end in `\n`. Each costs the length of the line.

export function startOfLine(text: string, offset: number): number {
  return offset === 0 ? 0 : text.lastIndexOf('\n', offset - 1) + 1;
}

/** The offset of the `\n` at or after `offset`. */
export function endOfLine(text: string, offset: number): number {
  const end = text.indexOf('\n', offset);
  return end < 0 ? text.length : end;
}

/** The white space that the line of `offset` starts with. */
export function indentAt(text: string, offset: number): string {
  const start = startOfLine(text, offset);
  let end = start;
  while (text[end] === ' ' || text[end] === '\t') end++;
  return text.slice(start, end);
}

/** The same for a position whose column is known, at a cost that no long line raises. */
export function indentOf(text: string, { start, column }: Omit<Position, 'line'>): string {
  return indentAt(text, start - column + 1);
}

export function insertAt(offset: number, text: string): Splice {
  return { start: offset, end: offset, text };
}

/** Adds lines at `offset`, where a line starts or the text ends. */
export function insertLines(offset: number, lines: readonly string[]): Splice {
  return insertAt(offset, lines.map((line) => `${line}\n`).join(''));
}

/** Adds lines below the line of `offset`. */
export function insertBelow(text: string, offset: number, lines: readonly string[]): Splice {
  return insertLines(Math.min(endOfLine(text, offset) + 1, text.length), lines);
}

/** Removes the whole lines from that of `start` to that of `end`. */
export function removeLines(text: string, start: number, end: number): Splice {
  const after = Math.min(endOfLine(text, end) + 1, text.length);
  return { start: startOfLine(text, start), end: after, text: '' };
}

/** Where the comment lines right above the line of `offset` start: they are about that line. */
export function startOfComments(text: string, offset: number, comment: RegExp): number {
  let at = startOfLine(text, offset);
  while (at > 0 && comment.test(text.slice(startOfLine(text, at - 1), at - 1)))
    at = startOfLine(text, at - 1);
  return at;
}

/** Whether a block added at `offset`, where a line starts, has a blank line or nothing above it. */
export function followsGap(text: string, offset: number): boolean {
  return offset === 0 || text.slice(startOfLine(text, offset - 1), offset).trim() === '';
}

/**
 * Joins removals of lines that only blank lines divide. A run with a header in it takes the blank
 * lines above it along, or at the start of the text those below it.
 */
export function withoutGaps(
  text: string,
  headers: readonly Splice[],
  keys: readonly Splice[],
): Splice[] {
  const isHeader = new Set(headers);
  const runs: { start: number; end: number; text: ''; hasHeader: boolean }[] = [];
  for (const cut of [...headers, ...keys].sort((a, b) => a.start - b.start)) {
    let { start } = cut;
    const last = runs.at(-1);
    const hasHeader = isHeader.has(cut);
    while ((hasHeader || last?.hasHeader) && start > (last?.end ?? 0) && followsGap(text, start))
      start = startOfLine(text, start - 1);
    if (last && start <= last.end)
      Object.assign(last, { end: cut.end, hasHeader: last.hasHeader || hasHeader });
    else runs.push({ start: hasHeader ? start : cut.start, end: cut.end, text: '', hasHeader });
  }
  const [first] = runs;
  if (first?.start === 0) while (text[first.end] === '\n') first.end++;
  return runs;
}

import { countIn, normalizeLineEnds, withoutBom } from './text.js';

/** Gives each line of a text by its number, without keeping them all. */
export function lineReader(written: string): (line: number) => string {
  const text = normalizeLineEnds(withoutBom(written));
  const count = countIn(text, '\n') + 1;
  const starts = new Uint32Array(count + 1);
  for (let line = 1; line <= count; line++)
    starts[line] = text.indexOf('\n', starts[line - 1]) + 1 || text.length;
  return (line) => (line >= 1 && line <= count ? text.slice(starts[line - 1], starts[line]) : '');
}

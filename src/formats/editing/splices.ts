import type { Splice } from '../../base/change.js';
import { normalizeLineEnds, withoutBom } from '../../base/text.js';

/** A file's text as `Format.edit` gets it: no BOM, and `\n` at the end of every line. */
export function editableText(written: string): string {
  const text = normalizeLineEnds(withoutBom(written));
  return text === '' || text.endsWith('\n') ? text : `${text}\n`;
}

/** At one offset, insertions come first and keep their order. */
function inOrder(splices: readonly Splice[]): Splice[] {
  const removes = ({ start, end }: Splice): number => Number(end > start);
  return splices.toSorted((a, b) => a.start - b.start || removes(a) - removes(b));
}

/**
 * Applies splices of `editableText(written)` to `written`, which keeps its BOM, its line ends and
 * a last line without one. Ranges may overlap: all of them go, and every `text` is written.
 */
export function applySplices(written: string, splices: readonly Splice[]): string {
  const lineEnd = /\r\n?|\n/.exec(written)?.[0] ?? '\n';
  let at = written.length - withoutBom(written).length;
  const isUnended = written.length > at && !/[\r\n]/.test(written.at(-1)!);
  const whole = isUnended ? written + lineEnd : written;
  const pieces = [whole.slice(0, at)];
  const hasPairs = whole.includes('\r\n');
  let passed = 0;
  const take = (offset: number): string => {
    const from = at;
    if (hasPairs) for (; passed < offset; passed++) at += whole.startsWith('\r\n', at) ? 2 : 1;
    else if (offset > passed) [at, passed] = [at + offset - passed, offset];
    return whole.slice(from, at);
  };
  for (const { start, end, text } of inOrder(splices)) {
    pieces.push(take(start), text.replaceAll('\n', lineEnd));
    take(end);
  }
  const result = pieces.join('') + whole.slice(at);
  return isUnended && result.endsWith(lineEnd) ? result.slice(0, -lineEnd.length) : result;
}

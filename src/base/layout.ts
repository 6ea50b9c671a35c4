'use late';

import { printable } from './text.js';

// Built on first use: Unicode properties are slow to compile, and most starts never need them.
let patterns: { wide: RegExp; invisible: RegExp; segmenter: Intl.Segmenter } | undefined;

function unicode(): NonNullable<typeof patterns> {
  return (patterns ??= {
    wide: new RegExp(
      String.raw`[\p{Emoji_Presentation}\u1100-\u115f\u2e80-\u303e\u3041-\ua4cf\uac00-\ud7a3\uf900-\ufaff\ufe30-\ufe6f\uff00-\uff60\uffe0-\uffe6\u{20000}-\u{3fffd}]|\ufe0f`,
      'u',
    ),
    invisible: new RegExp(String.raw`^[\p{Mn}\p{Me}\p{Cf}]+$`, 'u'),
    segmenter: new Intl.Segmenter(),
  });
}

export function graphemes(text: string): string[] {
  if (/^[ -~]*$/.test(text)) return text.split('');
  return Array.from(unicode().segmenter.segment(text), (part) => part.segment);
}

/** Terminal columns that the text takes. */
export function widthOf(text: string): number {
  if (/^[ -~]*$/.test(text)) return text.length;
  const { wide, invisible } = unicode();
  let width = 0;
  for (const part of graphemes(text.replace(/\x1b\[[\d;]*m/g, ''))) {
    width += invisible.test(part) ? 0 : wide.test(part) ? 2 : 1;
  }
  return width;
}

export function padTo(text: string, width: number): string {
  return text + ' '.repeat(Math.max(0, width - widthOf(text)));
}

/** Text of wide characters has no spaces to break at; other long words, such as URLs, stay whole. */
function breakWord(word: string, width: number): string[] {
  const total = widthOf(word);
  if (total <= width || total <= word.length) return [word];
  const pieces = [''];
  let used = 0;
  for (const part of graphemes(word)) {
    if (used + widthOf(part) > width) {
      pieces.push('');
      used = 0;
    }
    pieces[pieces.length - 1] += part;
    used += widthOf(part);
  }
  return pieces;
}

/** Fills lines with `words`, none of which is broken. */
export function fill(words: readonly string[], width: number): string[] {
  const lines: string[] = [];
  let used = Infinity;
  for (const word of words) {
    const size = widthOf(word);
    if (used + 1 + size <= width) {
      lines[lines.length - 1] += ` ${word}`;
      used += 1 + size;
    } else {
      lines.push(word);
      used = size;
    }
  }
  return lines;
}

export function printableLines(text: string): string[] {
  return text
    .split(/\r\n|[\n\r\u2028\u2029]/)
    .map((line) => printable(line.replaceAll('\t', '  ')));
}

/** Printable lines of at most `width` columns; line breaks and indents are kept. */
export function wrap(text: string, width: number): string[] {
  return printableLines(text).flatMap((line) => {
    if (widthOf(line) <= width) return line.trimEnd();
    const indent = ' '.repeat(Math.min(line.length - line.trimStart().length, width >> 1));
    const room = width - indent.length;
    const words = line.split(' ').flatMap((word) => (word === '' ? [] : breakWord(word, room)));
    return fill(words, room).map((piece) => indent + piece);
  });
}

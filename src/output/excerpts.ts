import { isMarker } from '../base/item.js';
import { widthOf } from '../base/layout.js';
import type { Origin } from '../base/origin.js';
import { countIn, MASK, normalizeLineEnds, printable, withoutBom } from '../base/text.js';
import { type Data, type Layer, placeOf } from '../data/data.js';
import type { AnyProblem } from '../report/report.js';
import { LineMasker, type Lines } from './secrets/lines.js';
import type { Secrecy } from './secrets/secrecy.js';

const BEFORE = 40;
const AFTER = 60;

/** A line in three parts; the middle one is underlined. */
type Excerpt = [before: string, marked: string, after: string];

interface Quotable {
  readonly lines: Lines;
  /** Absent if nothing in the text can be a secret. */
  readonly masker: LineMasker | undefined;
}

function linesOf(name: string, written: string): Lines {
  const text = normalizeLineEnds(withoutBom(written));
  const count = countIn(text, '\n') + 1;
  const starts = new Uint32Array(count);
  for (let line = 1; line < count; line++) starts[line] = text.indexOf('\n', starts[line - 1]) + 1;
  return { name, text, starts };
}

/** The value is left out: under a key that the app does not take, it may be anything. */
function keyExcerpt(line: string, start: number, { item }: Data): Excerpt | undefined {
  const rest = line.slice(start, start + AFTER);
  const [key] = /^\[\[?[^\]]*\]\]?/.exec(rest) ?? /^[^=:{]*[^\s=:{]/.exec(rest) ?? [];
  if (key === undefined || (item.inline && isMarker(item))) return undefined;
  const before =
    start <= BEFORE && line.slice(0, start).trim() === '' ? line.slice(0, start) : '… ';
  const [separator] = /^\s*[=:]/.exec(rest.slice(key.length)) ?? [];
  return [before, key, separator === undefined ? '' : separator === ':' ? ': …' : ' = …'];
}

function valueExcerpt(
  { lines: { text }, masker }: Quotable,
  from: number,
  to: number,
  start: number,
  length = 1,
): Excerpt {
  const end = Math.min(start + Math.min(length, AFTER), to);
  const [first, last] = [Math.max(from, start - BEFORE), Math.min(to, end + BEFORE)];
  const masks = masker?.masks(from, last) ?? [];
  // A mask that touches the marked part is shown there, once.
  const touching = masks.filter(([a, b]) => a < Math.max(end, start + 1) && b > start);
  const markStart = Math.min(start, touching[0]?.[0] ?? start);
  const markEnd = Math.max(end, touching.at(-1)?.[1] ?? end);
  const part = (begin: number, stop: number): string => {
    let shown = '';
    let at = begin;
    for (const [a, b] of masks) {
      if (b <= at || a >= stop) continue;
      shown += text.slice(at, Math.max(a, at)) + (a <= at && shown.endsWith(MASK) ? '' : MASK);
      at = b;
    }
    return shown + text.slice(at, Math.max(at, stop));
  };
  return [
    (first > from ? '…' : '') + part(first, markStart),
    part(markStart, markEnd),
    part(markEnd, last) + (last < to ? '…' : ''),
  ];
}

/** Quotes the lines that problems point at, each from the layer that it is about. */
export class Excerpts {
  private readonly quotables = new Map<Layer, Map<string, Quotable>>();

  constructor(private readonly secrecy: Secrecy) {}

  of({ data, layer = data?.layer, atKey }: AnyProblem, origin: Origin | undefined): string[] {
    const { name, line: number, column } = origin ?? {};
    const quotable = layer && name !== undefined && this.quotable(layer, name);
    if (!quotable || !number || !column) return [];
    const { text, starts } = quotable.lines;
    const from = starts[number - 1];
    if (from === undefined) return [];
    const to = (starts[number] ?? text.length + 1) - 1;
    const isKey = atKey && data && (data.item.keyColumn ?? (data.item.bare || isMarker(data.item)));
    const parts = isKey
      ? this.secrecy.showsKey(data) && keyExcerpt(text.slice(from, to), column - 1, data)
      : valueExcerpt(quotable, from, to, from + column - 1, data && placeOf(data).length);
    if (!parts) return [];
    const [before = '', marked = '', after = ''] = parts.map((part) =>
      printable(part.replaceAll('\t', ' ')),
    );
    const carets = ' '.repeat(widthOf(before)) + '^'.repeat(Math.max(1, widthOf(marked)));
    return [
      `  ${number} | ${before}${marked}${after}`.trimEnd(),
      `  ${' '.repeat(String(number).length)} | ${carets}`,
    ];
  }

  private quotable(layer: Layer, name: string): Quotable | undefined {
    const known = this.quotables.get(layer) ?? new Map<string, Quotable>();
    const text = layer.texts.get(name);
    if (known.has(name) || text === undefined) return known.get(name);
    const lines = linesOf(name, text);
    const isGuarded = this.secrecy.tree.hasSecrets || layer.items.some((item) => item.sensitive);
    const masker = isGuarded ? new LineMasker(this.secrecy, layer, lines) : undefined;
    this.quotables.set(layer, known.set(name, { lines, masker }));
    return known.get(name);
  }
}

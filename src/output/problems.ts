import { issueLine } from '../base/errors.js';
import { widthOf } from '../base/layout.js';
import type { Problem, Report } from '../base/report.js';
import { MASK, normalizeLineEnds, plural, printable, withoutBom } from '../base/text.js';
import type { Tree } from '../tree/nodes.js';

const BEFORE = 40;
const AFTER = 60;
const SIMPLE_KEY = /^\s*(?:export\s+)?[\w.-]{1,40}\s*[=:]\s*$/;
const LEADING_KEY = /^\s*(?:export\s+)?[\w.-]{1,40}\s*[=:]\s*/;

/** A line in three parts; the middle one is underlined. */
type Excerpt = [before: string, marked: string, after: string];

function plainExcerpt(line: string, start: number, length: number | undefined): Excerpt {
  const end = Math.min(start + (length ?? 1), start + AFTER);
  const before = start > BEFORE ? `…${line.slice(start - BEFORE, start)}` : line.slice(0, start);
  return [
    before,
    line.slice(start, end),
    line.length > end + BEFORE ? `${line.slice(end, end + BEFORE)}…` : line.slice(end),
  ];
}

/** Shows only what is known to be no secret: the key, and the value of an option that is none. */
function guardedExcerpt(
  line: string,
  start: number,
  { length, masked }: Problem,
): Excerpt | undefined {
  const head = line.slice(0, Math.min(start, 2 * BEFORE));
  if (length === undefined) {
    const key = LEADING_KEY.exec(head)?.[0];
    return key === undefined ? undefined : [key, MASK, ''];
  }
  const before = head.length === start && SIMPLE_KEY.test(head) ? head : '… ';
  const value = line.slice(start, start + Math.min(length, AFTER));
  return [before, masked || /^[[{]./.test(value) ? MASK : value, ''];
}

function keyExcerpt(line: string, start: number, guarded: boolean): Excerpt | undefined {
  const rest = line.slice(start, start + AFTER);
  const [key] =
    /^\[\[?[^\]]*\]\]?/.exec(rest) ??
    (guarded ? /^[\w.-]{1,40}(?=\s*[=:])/ : /^[^=:]*[^\s=:]/).exec(rest) ??
    [];
  if (key === undefined) return undefined;
  const before =
    start <= BEFORE && line.slice(0, start).trim() === '' ? line.slice(0, start) : '… ';
  return [before, key, /^\s*[=:]/.test(rest.slice(key.length)) ? ' = …' : ''];
}

/** Quotes the lines that problems point at. */
class Excerpts {
  private readonly lines = new Map<string, string[] | undefined>();

  constructor(
    private readonly texts: ReadonlyMap<string, string>,
    private readonly hasSecrets: boolean,
  ) {}

  of(problem: Problem): string[] {
    const { name, line: number, column, source } = problem.origin ?? {};
    if (name === undefined || number === undefined || column === undefined) return [];
    if (!this.lines.has(name)) this.lines.set(name, this.split(this.texts.get(name)));
    const line = this.lines.get(name)?.[number - 1];
    if (line === undefined) return [];
    const guarded = this.hasSecrets || !!problem.masked || source === 'dotenv';
    const start = column - 1;
    const parts = problem.atKey
      ? keyExcerpt(line, start, guarded)
      : guarded
        ? guardedExcerpt(line, start, problem)
        : plainExcerpt(line, start, problem.length);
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

  private split(text: string | undefined): string[] | undefined {
    return text === undefined ? undefined : normalizeLineEnds(withoutBom(text)).split('\n');
  }
}

/** The text of an error: every problem, each with its excerpt. */
export function renderProblems({ name, hasSecrets }: Tree, { errors, texts }: Report): string {
  const excerpts = new Excerpts(texts, hasSecrets);
  const blocks = errors.map((problem) =>
    [printable(issueLine(problem)), ...excerpts.of(problem)].join('\n'),
  );
  return `${printable(name)}: ${plural(errors.length, 'problem')}\n\n${blocks.join('\n')}`;
}

import { startOfLine } from '../../formats/editing/lines.js';
import type { Draft } from '../drafts.js';
import { block, inline, type Style, toTexts } from '../layout.js';
import type { Extent } from '../extents.js';
import { quotingAs } from './habits.js';
import type { Page } from './page.js';
import { type Occurrence, writtenIn } from './occurrences.js';

const BLOCK_HEADER = /[|>][-+\d]*/y;

function styleFor({ node, members }: Occurrence, style: Style): Style {
  if (node.kind === 'scalar') return quotingAs([node], style);
  if (node.kind === 'table' || members.length === 0) return style;
  return { ...quotingAs(node.elements, style), lists: node.style === 'block' ? 'block' : 'flow' };
}

function inFlow(page: Page, { start, end, lacksColon }: Extent, value: string): void {
  // Only behind a quoted key may a value touch the colon.
  const touches = start === end || /[^"']:$/.test(page.text.slice(start - 2, start));
  page.replace(start, end, (lacksColon ? ': ' : touches ? ' ' : '') + value);
}

/** The comment lines between the elements of a list. */
function commentsBetween(page: Page, occurrence: Occurrence): string {
  const extents =
    occurrence.node.kind === 'array' ? writtenIn(occurrence).map(({ node }) => node.extent) : [];
  return extents
    .slice(1)
    .flatMap(
      ({ from }, index) =>
        page.text.slice(page.nextLine(extents[index]!.end), from).match(/^[ \t]*#.*\n/gm) ?? [],
    )
    .join('');
}

function inBlock(page: Page, occurrence: Occurrence, draft: Draft, given: Style): void {
  const { node, key } = occurrence;
  const { from, mark, end, lacksColon } = node.extent;
  const written = node.alias ? 'alias' : node.style;
  const start =
    (written === 'block' ? writtenIn(occurrence)[0]?.node.extent.from : undefined) ??
    node.extent.start;
  const column = page.column(from);
  const below = page.nextLine(end);
  const isBeside = start < page.nextLine(mark);
  const style = { ...given, takesBlockText: isBeside && page.endsBlockText(below, column) };
  const staysFlow = written === 'flow' && occurrence.members.length > 0;
  const { head, body } = staysFlow
    ? { head: inline(draft, false, style), body: [] }
    : block(draft, column, style, key === undefined ? 2 : undefined);
  const lines = toTexts(body);
  if (lacksColon)
    return page.insertLines(below, [`${' '.repeat(column)}: ${head}`.trimEnd(), ...lines]);
  // Behind a bare dash, a collection starts on the same line.
  const isCompact = key === undefined && mark === from + 1 && head === '' && body[0]?.kind === 'on';
  const first = isCompact ? lines.shift()!.trimStart() : head;
  const spaced = first && ` ${first}`;
  const isBlockText = node.kind === 'scalar' && written === 'block';
  if (!isBeside && (written === 'block' || head === '')) {
    page.replace(mark, mark, spaced);
    page.replace(startOfLine(page.text, start), below, commentsBetween(page, occurrence));
  } else {
    BLOCK_HEADER.lastIndex = start;
    const headEnd = isBlockText && BLOCK_HEADER.test(page.text) ? BLOCK_HEADER.lastIndex : end;
    if (head === '' || start === end) page.replace(mark, headEnd, spaced);
    else page.replace(start, headEnd, first);
    if (isBlockText) page.replace(page.nextLine(start), below);
  }
  page.insertLines(below, lines);
}

/** Writes a new value in place of an old one. Its key, its anchor and the comment beside it stay. */
export function rewrite(page: Page, occurrence: Occurrence, draft: Draft, usual: Style): void {
  const { node, parent } = occurrence;
  const { tag } = node.extent;
  const style = styleFor(occurrence, usual);
  if (tag) {
    // The indent of a line stays for what follows the tag.
    const start = page.startsLine(tag.offset) ? tag.offset : page.beforeBlanks(tag.offset);
    page.replace(start, tag.offset + tag.source.length);
  }
  if (parent!.node.style === 'block') inBlock(page, occurrence, draft, style);
  else inFlow(page, node.extent, inline(draft, true, style));
}

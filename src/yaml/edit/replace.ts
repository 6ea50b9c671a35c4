import { startOfLine } from '../../formats/editing/lines.js';
import type { Draft } from '../drafts.js';
import { block, inline, type Style, toTexts } from '../layout.js';
import type { Slot } from '../slots.js';
import { quotingAs } from './habits.js';
import type { Page } from './page.js';
import { type Place, writtenIn } from './places.js';

const BLOCK_HEADER = /[|>][-+\d]*/y;

function styleFor({ node, members }: Place, style: Style): Style {
  if (node.kind === 'scalar') return quotingAs([node], style);
  if (node.kind === 'table' || members.length === 0) return style;
  return { ...quotingAs(node.elements, style), lists: node.style === 'block' ? 'block' : 'flow' };
}

function inFlow(page: Page, { start, end, lacksColon }: Slot, value: string): void {
  // Only behind a quoted key may a value touch the colon.
  const touches = start === end || /[^"']:$/.test(page.text.slice(start - 2, start));
  page.replace(start, end, (lacksColon ? ': ' : touches ? ' ' : '') + value);
}

/** The comment lines between the elements of a list. */
function commentsBetween(page: Page, place: Place): string {
  const slots = place.node.kind === 'array' ? writtenIn(place).map(({ node }) => node.slot) : [];
  return slots
    .slice(1)
    .flatMap(
      ({ from }, index) =>
        page.text.slice(page.nextLine(slots[index]!.end), from).match(/^[ \t]*#.*\n/gm) ?? [],
    )
    .join('');
}

function inBlock(page: Page, place: Place, draft: Draft, given: Style): void {
  const { node, key } = place;
  const { from, mark, end, lacksColon } = node.slot;
  const written = node.alias ? 'alias' : node.style;
  const start =
    (written === 'block' ? writtenIn(place)[0]?.node.slot.from : undefined) ?? node.slot.start;
  const column = page.column(from);
  const below = page.nextLine(end);
  const isBeside = start < page.nextLine(mark);
  const style = { ...given, takesBlockText: isBeside && page.endsBlockText(below, column) };
  const staysFlow = written === 'flow' && place.members.length > 0;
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
    page.replace(startOfLine(page.text, start), below, commentsBetween(page, place));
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
export function rewrite(page: Page, place: Place, draft: Draft, usual: Style): void {
  const { node, parent } = place;
  const { tag } = node.slot;
  const style = styleFor(place, usual);
  if (tag) {
    // The indent of a line stays for what follows the tag.
    const start = page.startsLine(tag.offset) ? tag.offset : page.beforeBlanks(tag.offset);
    page.replace(start, tag.offset + tag.source.length);
  }
  if (parent!.node.style === 'block') inBlock(page, place, draft, style);
  else inFlow(page, node.slot, inline(draft, true, style));
}

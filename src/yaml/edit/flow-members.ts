import type { Member } from '../drafts.js';
import { inlineMember } from '../layout.js';
import type { Extent } from '../extents.js';
import type { Rearrangement } from './block-members.js';
import type { Page } from './page.js';

/** Behind the member, and behind its comma if that is next to it. */
function behind(page: Page, { end, comma }: Extent): number {
  return comma === page.afterBlanks(end) ? comma + 1 : end;
}

export function hasOwnLines(page: Page, extent: Extent): boolean {
  return page.startsLine(extent.from) && page.endsLine(behind(page, extent));
}

function removeComma(page: Page, { comma }: Extent): void {
  if (comma !== undefined) page.replace(comma, comma + 1);
}

function remove(page: Page, extent: Extent, isFollowed: boolean): void {
  const [from, to] = [extent.from, behind(page, extent)];
  if (hasOwnLines(page, extent)) page.replace(page.beforeBlanks(from), page.nextLine(to));
  else if (page.startsLine(from) || (isFollowed && !page.endsLine(to)))
    page.replace(from, isFollowed ? page.afterBlanks(to) : to);
  else page.replace(page.beforeBlanks(from), to);
  removeComma(page, extent);
}

/** Adds and removes members between brackets or braces. One stays, or the first has its own lines. */
export function rearrangeFlow(page: Page, { written, isGone, added, style }: Rearrangement): void {
  const textsOf = (members: readonly Member[] = []): string[] =>
    members.map((member) => inlineMember(member, style));
  const endsInComma = written.at(-1)!.node.extent.comma !== undefined;
  const insertLines = (at: number, like: Extent, texts: string[], isLast: boolean): void => {
    const indent = page.text.slice(page.beforeBlanks(like.from), like.from);
    const lines = texts.map((text, index) =>
      isLast && !endsInComma && index === texts.length - 1 ? indent + text : `${indent}${text},`,
    );
    page.insertLines(at, lines);
  };
  const lastKept = written.findLastIndex((member) => !isGone(member));
  let waiting = textsOf(added.get(undefined));
  for (const [index, member] of written.entries()) {
    const { extent } = member.node;
    if (isGone(member)) remove(page, extent, index < lastKept);
    else if (waiting.length > 0) {
      if (hasOwnLines(page, extent))
        insertLines(page.beforeBlanks(extent.from), extent, waiting, false);
      else page.replace(extent.from, extent.from, `${waiting.join(', ')}, `);
      waiting = [];
    }
    for (const text of textsOf(added.get(member))) waiting.push(text);
  }
  const { extent } = written[Math.max(lastKept, 0)]!.node;
  if (lastKept < 0) return insertLines(page.beforeBlanks(extent.from), extent, waiting, true);
  if (
    waiting.length > 0 &&
    hasOwnLines(page, extent) &&
    (extent.comma ?? 0) < behind(page, extent)
  ) {
    if (extent.comma === undefined) page.replace(extent.end, extent.end, ',');
    return insertLines(page.nextLine(extent.end), extent, waiting, true);
  }
  if (waiting.length > 0) page.replace(extent.end, extent.end, `, ${waiting.join(', ')}`);
  if (!endsInComma) removeComma(page, extent);
}

import type { Member } from '../drafts.js';
import { inlineMember } from '../layout.js';
import type { Slot } from '../slots.js';
import type { Rearrangement } from './block-members.js';
import type { Page } from './page.js';

/** Behind the member, and behind its comma if that is next to it. */
function behind(page: Page, { end, comma }: Slot): number {
  return comma === page.afterBlanks(end) ? comma + 1 : end;
}

export function hasOwnLines(page: Page, slot: Slot): boolean {
  return page.startsLine(slot.from) && page.endsLine(behind(page, slot));
}

function removeComma(page: Page, { comma }: Slot): void {
  if (comma !== undefined) page.replace(comma, comma + 1);
}

function remove(page: Page, slot: Slot, isFollowed: boolean): void {
  const [from, to] = [slot.from, behind(page, slot)];
  if (hasOwnLines(page, slot)) page.replace(page.beforeBlanks(from), page.nextLine(to));
  else if (page.startsLine(from) || (isFollowed && !page.endsLine(to)))
    page.replace(from, isFollowed ? page.afterBlanks(to) : to);
  else page.replace(page.beforeBlanks(from), to);
  removeComma(page, slot);
}

/** Adds and removes members between brackets or braces. One stays, or the first has its own lines. */
export function rearrangeFlow(page: Page, { written, isGone, added, style }: Rearrangement): void {
  const textsOf = (members: readonly Member[] = []): string[] =>
    members.map((member) => inlineMember(member, style));
  const endsInComma = written.at(-1)!.node.slot.comma !== undefined;
  const insertLines = (at: number, like: Slot, texts: string[], isLast: boolean): void => {
    const indent = page.text.slice(page.beforeBlanks(like.from), like.from);
    const lines = texts.map((text, index) =>
      isLast && !endsInComma && index === texts.length - 1 ? indent + text : `${indent}${text},`,
    );
    page.insertLines(at, lines);
  };
  const lastKept = written.findLastIndex((member) => !isGone(member));
  let waiting = textsOf(added.get(undefined));
  for (const [index, member] of written.entries()) {
    const { slot } = member.node;
    if (isGone(member)) remove(page, slot, index < lastKept);
    else if (waiting.length > 0) {
      if (hasOwnLines(page, slot)) insertLines(page.beforeBlanks(slot.from), slot, waiting, false);
      else page.replace(slot.from, slot.from, `${waiting.join(', ')}, `);
      waiting = [];
    }
    for (const text of textsOf(added.get(member))) waiting.push(text);
  }
  const { slot } = written[Math.max(lastKept, 0)]!.node;
  if (lastKept < 0) return insertLines(page.beforeBlanks(slot.from), slot, waiting, true);
  if (waiting.length > 0 && hasOwnLines(page, slot) && (slot.comma ?? 0) < behind(page, slot)) {
    if (slot.comma === undefined) page.replace(slot.end, slot.end, ',');
    return insertLines(page.nextLine(slot.end), slot, waiting, true);
  }
  if (waiting.length > 0) page.replace(slot.end, slot.end, `, ${waiting.join(', ')}`);
  if (!endsInComma) removeComma(page, slot);
}

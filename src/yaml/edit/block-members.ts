import { followsGap, startOfComments, startOfLine } from '../../formats/editing/lines.js';
import type { Member } from '../drafts.js';
import { memberLines, type Style, toTexts } from '../layout.js';
import type { Page } from './page.js';
import { type Occurrence, writtenIn } from './occurrences.js';

const COMMENT = /^\s*#/;

/** What happens to the members that stand in the text of one collection. */
export interface Rearrangement {
  readonly written: readonly Occurrence[];
  readonly isGone: (member: Occurrence) => boolean;
  /** By the member that they follow; `undefined` puts them first. */
  readonly added: ReadonlyMap<Occurrence | undefined, readonly Member[]>;
  readonly style: Style;
}

/** Whether text written with `|` or `>` may be the last thing in it. */
function endsInText(occurrence: Occurrence): boolean {
  const { node } = occurrence;
  if (node.alias || node.style !== 'block') return false;
  return (
    node.kind === 'scalar' ||
    (occurrence.isAddressed
      ? writtenIn(occurrence).some(endsInText)
      : endsInText(writtenIn(occurrence).at(-1)!))
  );
}

/** Removes neighbours. The comment lines around them stay, unless text above would take them in. */
function removeRun(
  page: Page,
  run: readonly Occurrence[],
  previous?: Occurrence,
  next?: Occurrence,
): void {
  const { text } = page;
  const { from } = run[0]!.node.extent;
  const column = page.column(from);
  const followsText = !!previous && endsInText(previous);
  const ends = run.map(({ node }) =>
    followsText ? page.below(node.extent.end, column) : page.nextLine(node.extent.end),
  );
  const last = ends.at(-1)!;
  if (!page.startsLine(from)) {
    // It stands behind a dash, where the next member takes its place if it can.
    const to = next!.node.extent.from;
    if (text.slice(last, to).trim() === '') return page.replace(from, to);
    return page.replace(page.beforeBlanks(from), last - 1);
  }
  let hasGap = followsGap(text, from - column);
  for (const [index, { node }] of run.entries()) {
    const [start, end] = [node.extent.from - column, ends[index]!];
    if (index > 0 && text.slice(ends[index - 1], start).trim() !== '')
      hasGap = followsGap(text, start);
    else if (index > 0) page.replace(ends[index - 1]!, start);
    page.replace(start, end);
  }
  if (hasGap && text[last] === '\n') page.replace(last, last + 1);
}

export function insertMembers(
  page: Page,
  at: number,
  column: number,
  members: readonly Member[],
  style: Style,
  isSpaced = false,
): void {
  const inPlace = { ...style, takesBlockText: page.endsBlockText(at, column) };
  const lines = members.flatMap((member) => {
    const own = toTexts(memberLines([member], column, inPlace));
    return isSpaced && own.length > 1 ? ['', ...own] : own;
  });
  page.insertLines(at, lines);
}

/** Adds and removes the lines of members. Behind a dash, at least one old member must stay first. */
export function rearrangeBlock(page: Page, { written, isGone, added, style }: Rearrangement): void {
  const { text } = page;
  const { from } = written[0]!.node.extent;
  const column = page.column(from);
  let run: Occurrence[] = [];
  let previous: Occurrence | undefined;
  for (const member of [...written, undefined]) {
    if (member && isGone(member)) run.push(member);
    else {
      if (run.length > 0) removeRun(page, run, previous, member);
      [run, previous] = [[], member];
    }
  }
  const lastStart = startOfComments(text, written.at(-1)!.node.extent.from, COMMENT);
  const isSpaced = written.length > 1 && followsGap(text, lastStart);
  for (const [after, members] of added) {
    const at = after ? page.below(after.node.extent.end, column) : startOfLine(text, from);
    insertMembers(page, at, column, members, style, isSpaced && !!after && !isGone(after));
  }
}

import type { Replace } from '../../base/change.js';
import type { Plain } from '../../base/document.js';
import { isPlainArray } from '../../values/plain.js';
import type { ArrayNode, Entry } from '../scanner/nodes.js';
import { isFlatList } from '../write-value.js';
import { align } from './alignment.js';
import { indentOf, insertAt, insertBelow, insertLines, startOfLine } from './lines.js';
import type { Sheet } from './sheet.js';

/** Element by element, so that those which stay keep their lines and comments. */
function changeArray(
  sheet: Sheet,
  array: ArrayNode,
  list: readonly Plain[],
  change: Replace,
): void {
  const { pen } = sheet;
  const { entry, kept } = change;
  const elements = sheet.elementsOf(array);
  const brackets = sheet.bracketsOf(array, elements);
  const { heirs, added } = align(elements.length, list.length, kept);
  for (const [index, element] of elements.entries()) {
    const heir = heirs[index];
    if (heir === undefined) brackets.removed.add(element);
    else if (kept?.[heir] !== index)
      sheet.overwrite(element, pen.value(list[heir]!, entry, element));
  }
  for (const [after, indexes] of added) {
    const neighbour = elements[Math.max(after, 0)];
    for (const index of indexes)
      brackets.add((indent) => pen.value(list[index]!, entry, neighbour, indent), after);
  }
}

/** A list that gives each element a line with its key. Returns the lines that are left over. */
function changeLines(
  sheet: Sheet,
  lines: readonly Entry[],
  list: readonly Plain[],
  change: Replace,
): Entry[] {
  const { text, pen } = sheet;
  const { heirs, added } = align(lines.length, list.length, change.kept);
  const write = (index: number, { value }: Entry): string =>
    pen.repeatedValue(list[index]!, change.entry, value);
  for (const [index, line] of lines.entries())
    if (heirs[index] !== undefined && change.kept?.[heirs[index]] !== index)
      sheet.overwrite(line.value!, write(heirs[index], line));
  for (const [after, indexes] of added) {
    const line = lines[Math.max(after, 0)]!;
    const head = text.slice(startOfLine(text, line.start), line.value!.start);
    const more = indexes.map((index) => head + write(index, line));
    sheet.splices.push(
      after < 0
        ? insertLines(startOfLine(text, line.start), more)
        : insertBelow(text, line.end, more),
    );
  }
  return lines.filter((_, index) => heirs[index] === undefined);
}

/** Gives the key that `entries` state a new value. Returns the entries that are to go. */
export function replaceValue(sheet: Sheet, entries: readonly Entry[], change: Replace): Entry[] {
  const { text, pen, habits, outline, format } = sheet;
  const { value, exact } = change.entry;
  const first = entries[0]!;
  const old = first.value;
  const isOnLine = (entry: Entry): boolean => outline.homes.get(entry)!.kind === 'body';
  const brackets = old && /\[\s*\](?=[\s=:]*$)/.exec(text.slice(first.start, old.start));
  const isRepeated =
    (entries.length > 1 || !!brackets) &&
    entries.every((entry) => entry.value?.kind === 'scalar' && isOnLine(entry));
  if (isRepeated && isFlatList(value) && !exact) return changeLines(sheet, entries, value, change);

  if (brackets) {
    const start = first.start + brackets.index;
    sheet.splices.push({ start, end: start + brackets[0].length, text: '' });
  }
  const isBracketed = old?.kind === 'array' && text.charCodeAt(old.start) === format.syntax.open;
  if (!old) {
    const written = habits.separator + pen.lineValue(value, change.entry);
    sheet.splices.push(insertAt(first.end, written.trimEnd()));
  } else if (isBracketed && isPlainArray(value))
    changeArray(
      sheet,
      old,
      value,
      entries.length > 1 || brackets ? { ...change, kept: undefined } : change,
    );
  else if (isOnLine(first)) sheet.overwrite(old, pen.lineValue(value, change.entry, old));
  else {
    const indent = habits.step === undefined ? undefined : indentOf(text, first);
    sheet.overwrite(old, pen.value(value, change.entry, old, indent));
  }
  return entries.slice(1);
}

import type { NewEntry, Splice } from '../base/change.js';
import { append } from '../base/objects.js';
import { indentAt, insertAt, removeLines, startOfLine } from '../formats/editing/lines.js';
import { isPlainArray, isPlainTable } from '../values/plain.js';
import type { Dialect, Surroundings } from './dialect.js';
import type { KeyedLine } from './statement.js';
import { clears, type Outline } from './outline.js';
import type { Style } from './style.js';
import { type Said, say } from './say.js';
import { elementMark, joined } from './write.js';

/** A file that is being edited. */
export interface Draft {
  readonly dialect: Dialect;
  readonly text: string;
  readonly outline: Outline;
  readonly style: Style;
}

/** Where a line below `line` starts. */
export function below({ text }: Draft, line: KeyedLine): number {
  return Math.min(line.lineEnd + 1, text.length);
}

export function removal({ text }: Draft, { start, lineEnd }: KeyedLine): Splice {
  const followsHeader = startOfLine(text, start) + indentAt(text, start).length < start;
  if (!followsHeader) return removeLines(text, start, lineEnd);
  return { start, end: Math.min(lineEnd, text.length - 1), text: '' };
}

function surroundingsOf({ text, style }: Draft, line: KeyedLine): Surroundings {
  const written = text.slice(line.valueStart, line.end);
  const continuation =
    /\n([ \t]+)[^\s#;]/.exec(written)?.[1] ?? indentAt(text, line.start) + style.step;
  return { name: line.key.at(-1)!, old: { ...line, written }, continuation, takes: style.takes };
}

/** What is to stand between the key of `line` and a value. */
function gapOf({ text, style }: Draft, { keyEnd, valueStart, end }: KeyedLine): string {
  const gap = text.slice(keyEnd, valueStart);
  if (gap === '' || (end === valueStart && gap.includes('\n'))) return style.separator;
  const wasEmpty = end === valueStart || text[valueStart] === '\n';
  return wasEmpty && /[=:]$/.test(gap) && style.separator.endsWith(' ') ? `${gap} ` : gap;
}

function rewrite(draft: Draft, line: KeyedLine, value: string): Splice {
  const { text } = draft;
  const { keyEnd, valueStart, end } = line;
  const touchesComment = end === valueStart && end < line.lineEnd && value !== '';
  // A backslash in the last line of the file takes the line end into the value.
  const after = end === text.length ? '\n' : touchesComment && text[end] !== '\\' ? ' ' : '';
  const gap = gapOf(draft, line);
  // At the start of a line, such a value would be a comment.
  const separator = gap.includes('\n') && /^[#;]/.test(value) ? draft.style.separator : gap;
  return { start: keyEnd, end, text: joined('', separator, value) + after };
}

/** For each new text, the old line that says it already. The lines keep their order. */
function matches(lines: readonly KeyedLine[], { texts }: Said): (number | undefined)[] {
  const byValue = new Map<string | undefined, number[]>();
  for (let index = lines.length - 1; index >= 0; index--)
    if (lines[index]!.value) append(byValue, lines[index]!.value, index);
  let next = 0;
  return texts.map((text) => {
    const same = byValue.get(text) ?? [];
    let index = same.pop();
    while (index !== undefined && index < next) index = same.pop();
    if (index !== undefined) next = index + 1;
    return index;
  });
}

/** Makes `lines` say `said`, one text each. Further lines go below `above`, if it is given. */
function spread(
  draft: Draft,
  lines: readonly KeyedLine[],
  said: Said,
  key: string,
  above?: KeyedLine,
): Splice[] {
  const model = lines.at(-1) ?? above!;
  const indent = indentAt(draft.text, model.start);
  const gap = gapOf(draft, model);
  const separator = gap.includes('\n') ? draft.style.separator : gap;
  const kept = matches(lines, said);
  const stays = new Set(kept);
  const splices: Splice[] = [];
  let next = 0;
  for (const [index, match] of kept.entries()) {
    while (match !== undefined && next < match) splices.push(removal(draft, lines[next++]!));
    const line = lines[next];
    if (line && (match !== undefined || !stays.has(next))) {
      if (match === undefined)
        splices.push(rewrite(draft, line, said.write(index, surroundingsOf(draft, line))));
      [above, next] = [line, next + 1];
      continue;
    }
    const added = joined(key, separator, said.write(index, surroundingsOf(draft, model)));
    splices.push(
      above
        ? insertAt(below(draft, above), `${indent}${added}\n`)
        : insertAt(line!.start, `${added}\n${indent}`),
    );
  }
  return splices.concat(lines.slice(next).map((line) => removal(draft, line)));
}

/** Gives the key that `given` state a new value. */
export function replacement(draft: Draft, given: readonly KeyedLine[], entry: NewEntry): Splice[] {
  const { dialect, text, outline, style } = draft;
  const last = given.at(-1)!;
  const said = say(dialect, entry, surroundingsOf(draft, last), style.booleans);
  const subscript = said.isSpread ? elementMark(dialect, last.key.at(-1)!) : undefined;
  const isSingle = !isPlainArray(entry.value) && !isPlainTable(entry.value);
  const remove = (line: KeyedLine): Splice => removal(draft, line);

  if ((subscript === 'element') !== (last.subscript === 'element')) {
    const key = dialect.writeKey(last.key, subscript);
    const others = [...outline.keyOf.get(last)!.shadowed, ...given.slice(0, -1)];
    return [
      ...others.map(remove),
      { start: last.start, end: last.keyEnd, text: key },
      ...spread(draft, [last], said, key),
    ];
  }
  const key = text.slice(last.start, last.keyEnd);
  // The last line wins. Those before it stay, unless they are refused or counted.
  if (isSingle) {
    const isRefused = dialect.repeats(key) === 'refused';
    const others = given.slice(0, -1).filter(({ value }) => isRefused || value === undefined);
    return [...others.map(remove), ...spread(draft, [last], said, key)];
  }
  // A line that clears the list does so for the files below this one too, so it stays.
  const reset = clears(dialect, given[0]!) ? given[0] : undefined;
  const lines = given.slice(reset ? 1 : 0);
  const isCleared = reset && Object.keys(entry.value).length === 0;
  return isCleared ? lines.map(remove) : spread(draft, lines, said, key, reset);
}

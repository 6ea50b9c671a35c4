import { append } from '../base/objects.js';
import { type Data, lastIn } from '../data/data.js';
import type { Destination } from '../output/writable.js';
import type { Report } from '../report/report.js';
import type { Facts } from './facts.js';
import { Slot } from './slot.js';

/** For each new element, the index of the old one that it is. */
type Matches = (number | undefined)[];

interface Lists {
  readonly old: readonly Facts[];
  readonly now: readonly Facts[];
}

const COMMENT_OR_VARIABLE = /(?:^|\s)(?:[#;]|\/[/*])|\$\{/;

function indexesBy(lists: readonly Facts[], skipped = new Set<unknown>()): Map<string, number[]> {
  const indexes = new Map<string, number[]>();
  for (let index = lists.length - 1; index >= 0; index--)
    if (!skipped.has(index)) for (const fact of lists[index]!) append(indexes, fact, index);
  return indexes;
}

/** By equal values, or else by a value that no other element has. */
function match({ old, now }: Lists): Matches {
  const whole = (facts: Facts): Facts => [JSON.stringify(facts.toSorted())];
  const [before, after] = [old.map(whole), now.map(whole)];
  const matches: Matches = after.map(([id], at) => (before[at]?.[0] === id ? at : undefined));
  if (old.length !== now.length) matches.fill(undefined);
  const equals = indexesBy(before, new Set(matches));
  for (const [index, [id]] of after.entries()) matches[index] ??= equals.get(id!)?.pop();
  const taken = new Set(matches);
  const [had, has] = [indexesBy(old), indexesBy(now)];
  for (const [index, facts] of now.entries()) {
    const owners = facts.flatMap((fact) =>
      had.get(fact)?.length === 1 && has.get(fact)!.length === 1 ? had.get(fact)! : [],
    );
    taken.add((matches[index] ??= owners.find((owner) => !taken.has(owner))));
  }
  return matches;
}

/** The longest run of the matches that is in the old order. */
function inOrder(matches: Matches): Matches {
  const ends: number[] = [];
  const previous = new Map<number, number | undefined>();
  for (const old of matches) {
    if (old === undefined) continue;
    let [low, high] = [0, ends.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (ends[middle]! < old) low = middle + 1;
      else high = middle;
    }
    previous.set(old, ends[low - 1]);
    ends[low] = old;
  }
  const run = new Set<number | undefined>();
  for (let old = ends.at(-1); old !== undefined; old = previous.get(old)) run.add(old);
  return matches.map((old) => (run.has(old) ? old : undefined));
}

/** Between two that stay, as many unknown elements as before are those elements, changed. */
function pairChanged(matches: Matches, oldLength: number): void {
  const taken = new Set(matches);
  let [from, oldFrom] = [0, 0];
  for (const [index, old] of [...matches, oldLength].entries()) {
    if (old === undefined) continue;
    const olds = Array.from({ length: index - from }, (_, step) => oldFrom + step);
    if (olds.length === old - oldFrom && !olds.some((one) => taken.has(one)))
      for (const [step, one] of olds.entries()) taken.add((matches[from + step] = one));
    [from, oldFrom] = [index + 1, old + 1];
  }
}

function hasStrays({ strays, members, elements }: Slot): boolean {
  const isOwn = ({ item }: Data): boolean => !item.inherited;
  return strays.some(isOwn) || [...members.values(), ...elements].some(hasStrays);
}

/** Whether it has more than its values, so that it cannot be written anew. */
function hasMore(element: Slot, lines: readonly string[]): boolean {
  const isMarked = (part: Data): boolean => {
    const { origin, length = 0 } = lastIn(part).item;
    const [first = 1, start = 1] = [part.item.origin.line, origin.line];
    let last = start;
    for (let left = length; (left -= (lines[last - 1]?.length ?? Infinity) + 1) > 0;) last++;
    const isTitled = /^\s*(?:[#;]|\/[/*])/.test(lines[first - 2] ?? '');
    return isTitled || lines.slice(first - 1, last).some((line) => COMMENT_OR_VARIABLE.test(line));
  };
  return hasStrays(element) || element.parts.some(isMarked);
}

/** Gives a list an element for each new one: the old one that it is, or an empty one. */
export function rearrange(
  list: Slot,
  lists: Lists,
  path: string,
  { file }: Destination,
  report: Report,
): boolean {
  const old = list.elements;
  const isIndexed = old.some((element) => element.isIndexed);
  const matches = match(lists);
  pairChanged(matches, old.length);
  const kept = isIndexed
    ? matches.map((from, to) => (from === to ? from : undefined))
    : inOrder(matches);
  const moved = matches.filter((from, to) => from !== kept[to]);
  const texts = moved.length > 0 ? old[0]!.parts[0]?.layer.texts : undefined;
  const lines = [...(texts?.values() ?? [])][0]?.split(/\r\n?|\n/) ?? [];
  const stuck = moved.find((from) => hasMore(old[from!]!, lines));
  if (stuck !== undefined) {
    const message = `${path}.${stuck} would lose its comments, variables or unknown keys: move it in ${file} by hand`;
    report.fail({ code: 'conversion', message, path });
    return false;
  }
  const stays = new Set(kept);
  list.removeElements((index) => !stays.has(index));
  list.elements = kept.map((from) =>
    from === undefined
      ? Object.assign(new Slot(list.name, list.verbatim), { significant: true, isIndexed })
      : old[from]!,
  );
  return true;
}

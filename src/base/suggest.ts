'use late';

import { fold } from './text.js';

/** Edits between two words, a swap of neighbours counting as one. */
function distance(a: string, b: string): number {
  let beforeLast: number[] = [];
  let last = Array.from({ length: b.length + 1 }, (_, index) => index);
  for (let i = 1; i <= a.length; i++) {
    const row = [i];
    for (let j = 1; j <= b.length; j++) {
      const change = last[j - 1]! + (a[i - 1] === b[j - 1] ? 0 : 1);
      const swapped = i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1];
      row[j] = Math.min(last[j]! + 1, row[j - 1]! + 1, swapped ? beforeLast[j - 2]! + 1 : change);
    }
    beforeLast = last;
    last = row;
  }
  return last[b.length]!;
}

/** The candidate that `typed` is most likely a slip for. */
export function closest(typed: string, candidates: Iterable<string>): string | undefined {
  const word = fold(typed);
  let best: string | undefined;
  let limit = word.length < 3 ? 0 : word.length < 6 ? 1 : 2;
  for (const candidate of candidates) {
    const other = fold(candidate);
    if (candidate === typed || Math.abs(other.length - word.length) > limit) continue;
    const edits = distance(word, other);
    if (edits > limit) continue;
    best = candidate;
    limit = edits - 1;
  }
  return best;
}

const CONTRASTS = [
  ['no', ''],
  ['un', ''],
  ['in', ''],
  ['disable', ''],
  ['in', 'ex'],
  ['min', 'max'],
  ['en', 'de'],
] as const;

/** Whether one name is the other with a word that turns its meaning round. */
function areOpposite(one: string, other: string): boolean {
  const turns = (a: string, b: string): boolean => {
    const words = a.split(/[-_.]+|(?=[A-Z][a-z])/).map(fold);
    return CONTRASTS.some(([from, to]) =>
      words.some(
        (word, at) =>
          word.startsWith(from) &&
          words.with(at, to + word.slice(from.length)).join('') === fold(b).replaceAll('.', ''),
      ),
    );
  };
  return turns(one, other) || turns(other, one);
}

/** Given what was `typed`, it does not offer the opposite as if it were the same. */
export function didYouMean(suggestion: string | undefined, typed?: string): string {
  if (suggestion === undefined) return '';
  const isOpposite = typed !== undefined && areOpposite(typed, suggestion);
  return isOpposite
    ? `; there is only its opposite, ${suggestion}`
    : `; did you mean ${suggestion}?`;
}

// Each suggestion compares with every known name; a cap keeps the cost linear.
const MAX_SUGGESTIONS = 50;

export type Suggest = (typed: string, candidates: () => Iterable<string>) => string | undefined;

/** `closest`, for the first few times that it is asked. */
export function limitedSuggestions(): Suggest {
  let left = MAX_SUGGESTIONS;
  return (typed, candidates) => (left-- > 0 ? closest(typed, candidates()) : undefined);
}

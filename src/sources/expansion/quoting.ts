import type { ConfigItem } from '../../base/item.js';
import { lineReader } from '../../base/lines.js';

/** Whether `input` was in single quotes. `index` counts the scalars of an array, and is -1 outside one. */
export type IsLiteral = (item: ConfigItem, input: string, index: number) => boolean;

// In YAML an anchor or a tag may come first.
const LITERAL_START = /^(?:[&!]\S*\s+){0,2}['`]/;
const LOOK_AHEAD = 200;

/** The pieces of a text that stand between two single quotes or backticks, and hold a `mark`. */
export function quotedIn(text: string, mark = /\$\{/): Set<string> {
  const pieces = new Set<string>();
  for (const quoted of [/'([^']*)(?=')/g, /`([^`]*)(?=`)/g]) {
    for (const [, piece] of text.matchAll(quoted)) if (mark.test(piece!)) pieces.add(piece!);
  }
  return pieces;
}

/** Looks at the place of each value, so that it serves any format that gives positions. */
export function literalsIn(texts: ReadonlyMap<string, string | undefined>): IsLiteral {
  const documents = new Map<string, (line: number) => string>();
  let last: { item: ConfigItem; quoted: Set<string> } | undefined;
  return (item, input, index) => {
    const { origin, locate, split } = item;
    const { name } = origin;
    const element = index < 0 ? undefined : locate?.(index);
    if (item.literal || element?.literal) return true;
    const place = index < 0 ? origin : element;
    const { line = 0, column } = place ?? origin;
    if (!documents.has(name)) documents.set(name, lineReader(texts.get(name) ?? ''));
    const text = documents.get(name)!(line);
    if (!place || column === undefined) {
      if (last?.item !== item) last = { item, quoted: quotedIn(text) };
      return last.quoted.has(input);
    }
    // Some formats keep quotes as text.
    if (split && /^['`&!]/.test(input)) return false;
    return LITERAL_START.test(text.slice(column - 1, column + LOOK_AHEAD));
  };
}

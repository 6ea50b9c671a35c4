import type { ConfigItem } from '../../base/item.js';
import { normalizeLineEnds, withoutBom } from '../../base/text.js';

/** Whether `input` was in single quotes. `index` counts the scalars of an array, and is -1 outside one. */
export type IsLiteral = (item: ConfigItem, input: string, index: number) => boolean;

// In YAML an anchor or a tag may come first.
const LITERAL_START = /^(?:[&!]\S*\s+){0,2}['`]/;
const LOOK_AHEAD = 200;

export function holdsQuoted(text: string, input: string): boolean {
  return text.includes(`'${input}'`) || text.includes(`\`${input}\``);
}

/** Looks at the place of each value, so that it serves any format that gives positions. */
export function literalsIn(texts: ReadonlyMap<string, string | undefined>): IsLiteral {
  const documents = new Map<string, string[]>();
  const linesOf = (name: string): string[] => {
    if (!documents.has(name))
      documents.set(name, normalizeLineEnds(withoutBom(texts.get(name) ?? '')).split('\n'));
    return documents.get(name)!;
  };
  return ({ origin, locate, split }, input, index) => {
    const place = index < 0 ? origin : locate?.(index);
    const { line = 0, column } = place ?? origin;
    const text = linesOf(origin.name)[line - 1] ?? '';
    if (!place || column === undefined) return holdsQuoted(text, input);
    // Some formats keep quotes as text.
    if (split && /^['`&!]/.test(input)) return false;
    return LITERAL_START.test(text.slice(column - 1, column + LOOK_AHEAD));
  };
}

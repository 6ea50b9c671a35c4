import type { NewEntry } from '../../base/change.js';
import { type ConfigItem, isMarker, OPEN } from '../../base/item.js';

/** The value that occurs most often; of equals, the one that got there first. */
export function commonest<T>(values: Iterable<T | undefined>): T | undefined {
  const counts = new Map<T, number>();
  let best: T | undefined;
  let most = 0;
  for (const value of values) {
    if (value === undefined) continue;
    const count = (counts.get(value) ?? 0) + 1;
    counts.set(value, count);
    if (count > most) [best, most] = [value, count];
  }
  return best;
}

const capital = (word: string): string => word.charAt(0).toUpperCase() + word.slice(1);

const SPELLINGS = {
  kebab: (words) => words.join('-'),
  snake: (words) => words.join('_'),
  camel: (words) => words[0]! + words.slice(1).map(capital).join(''),
  pascal: (words) => words.map(capital).join(''),
  upper: (words) => words.join('_').toUpperCase(),
} satisfies Record<string, (words: string[]) => string>;

export type Spelling = keyof typeof SPELLINGS;

/** How a key joins its words, if it shows. */
export function spellingOf(key: string): Spelling | undefined {
  if (!/^[a-z][\w-]*$/i.test(key)) return undefined;
  if (!/[a-z]/.test(key)) return key.length > 3 && !key.includes('-') ? 'upper' : undefined;
  if (/^[A-Z]/.test(key)) return /[-_]/.test(key) ? undefined : 'pascal';
  if (key.includes('-')) return 'kebab';
  if (key.includes('_')) return 'snake';
  return /[A-Z]/.test(key) ? 'camel' : undefined;
}

type Named = Pick<NewEntry, 'name' | 'verbatim'>;

/** A name with capitals of its own, or of one letter, stays: it may differ from another by case. */
export function spell({ name, verbatim }: Named, spelling: Spelling | undefined): string {
  if (verbatim || !spelling || !/^[a-z][a-z\d]*(?:-[a-z\d]+)*$/.test(name) || name.length === 1)
    return name;
  return SPELLINGS[spelling](name.split('-'));
}

export interface Speller {
  key(entry: Named): string;
  table(table: Named): string;
}

/** How most names are spelled. A few with capitals, as a map may have, are no habit. */
export function habitOf(names: readonly string[]): Spelling | undefined {
  const isLower = commonest(names.map((name) => /^[a-z]/.test(name)));
  return commonest(names.filter((name) => /^[a-z]/.test(name) === isLower).map(spellingOf));
}

/** Spells new names as the file does its others, and as `usual` where it shows no habit. */
export function spellerOf(items: readonly ConfigItem[], usual?: Spelling): Speller {
  const keys = habitOf(items.flatMap((item) => (isMarker(item) ? [] : item.name)));
  const names = items.flatMap((item) =>
    isMarker(item) && item.name === OPEN ? item.parents.slice(0, 1) : [],
  );
  // `[mysqld]` above `MaxSize` shows that tables have no capitals.
  const hasCapitals = keys === 'pascal' || keys === 'upper';
  const tables =
    commonest(names.map(spellingOf)) ?? (hasCapitals && names.length > 0 ? 'kebab' : keys);
  return {
    key: (entry) => spell(entry, keys ?? usual),
    table: (table) => spell(table, tables ?? usual),
  };
}

/** What the file adds to the indentation for each level. */
export function indentStepOf(text: string, usual = '  '): string {
  const steps: string[] = [];
  let outer = '';
  for (const [, indent = ''] of text.matchAll(/^([ \t]*)[^\s#;/*]/gm)) {
    if (indent.length > outer.length && indent.startsWith(outer))
      steps.push(indent.slice(outer.length));
    outer = indent;
  }
  return commonest(steps) ?? usual;
}

/** Of the texts between keys and their values, such as ` = `, the usual one without alignment. */
export function separatorOf(gaps: readonly string[], usual: string): string {
  const unaligned = gaps.map((gap) =>
    gap.includes('\n') ? undefined : gap.replace(/[ \t]{2,}/g, ' '),
  );
  return commonest(unaligned) ?? usual;
}

import type { NewEntry } from '../base/change.js';
import { kebab } from '../base/text.js';
import { indentAt } from '../formats/editing/lines.js';
import { commonest, habitOf, separatorOf, spell, spellingOf } from '../formats/editing/style.js';
import type { Dialect } from './dialect.js';
import type { Section } from './outline.js';
import { booleansLike } from './say.js';

type Named = Pick<NewEntry, 'name' | 'verbatim'>;

/** The habits of a file, which new lines follow. */
export interface Style {
  readonly separator: string;
  readonly indent: string;
  /** What a line that continues a value adds to the indentation of its key. */
  readonly step: string;
  readonly booleans: readonly string[] | undefined;
  readonly takes: (text: string) => boolean;
  /** Whether a table of the top level gets a header where dotted keys would do. */
  readonly hasHeaders: boolean;
  readonly key: (entry: Named) => string;
  readonly table: (table: Named) => string;
}

/** With no sections, the owner's own habits. */
export function styleOf(
  dialect: Dialect,
  text = '',
  sections: readonly Section[] = [],
  canEncode: (text: string) => boolean = () => true,
): Style {
  const lines = sections.flatMap(({ assignments }) => assignments);
  const stated = lines.filter(
    ({ valueStart, end }) => end > valueStart && text[valueStart] !== '\n',
  );
  const gaps = stated.map(({ keyEnd, valueStart }) => text.slice(keyEnd, valueStart));
  const steps = lines.map(({ start, valueStart, end }) => {
    const inner = /\n([ \t]+)[^\s#;]/.exec(text.slice(valueStart - 1, end))?.[1];
    return inner?.slice(indentAt(text, start).length) || undefined;
  });
  const speller = (names: readonly string[]): ((named: Named) => string) => {
    const { isSpellingFixed, spelling: usual, respell } = dialect;
    const habit = isSpellingFixed ? undefined : habitOf(names);
    return ({ name, verbatim }) => {
      if (verbatim || !isSpellingFixed) return spell({ name, verbatim }, habit ?? usual);
      // An app that spells its keys the owner's way may know its acronyms better.
      if (spellingOf(name) === usual) return name;
      const spelled = spell({ name: kebab(name).replaceAll('_', '-') }, usual);
      return respell?.(spelled) ?? spelled;
    };
  };
  const keys = lines.flatMap(({ key }) => key);
  const headers = sections.flatMap(({ path }) =>
    path.filter((name) => name !== dialect.topSection),
  );
  const hasLetters = /[^\0-\x7f]/.test(text);
  return {
    separator: separatorOf(gaps, dialect.separator),
    indent: commonest(lines.map(({ start }) => indentAt(text, start))) ?? dialect.indent ?? '',
    step: commonest(steps) ?? '    ',
    booleans: commonest(lines.map(({ value }) => booleansLike(value))),
    takes: (found) => hasLetters && canEncode(found),
    hasHeaders: sections.length > 1,
    key: speller(keys),
    table: speller(headers.length > 0 ? headers : keys),
  };
}

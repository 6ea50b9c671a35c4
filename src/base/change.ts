import type { ReadContext } from './read-context.js';
import type { ConfigEntry, ConfigTable, Plain } from './document.js';
import type { ConfigItem } from './item.js';

/** A key to add. Its name is in the app's usual spelling, for the format to adapt to the file. */
export interface NewEntry extends ConfigEntry {
  readonly value: Plain;
}

/** A table to add, with all that it holds. Those inside a `passive` one are passive too. */
export interface NewTable extends ConfigTable {
  readonly entries: readonly NewEntry[];
  readonly tables: readonly NewTable[];
}

/** Gives a key a new value. */
export interface Replace {
  readonly kind: 'replace';
  /** The values that state it, in order; several if the key is repeated. None is a `++`. */
  readonly items: readonly number[];
  /** Its name is that of the first item. */
  readonly entry: NewEntry;
  /** For each element of a list, its index in the old list if it is unchanged. A hint. */
  readonly kept?: readonly (number | undefined)[] | undefined;
}

/** Removes keys, tables or elements. */
export interface Remove {
  readonly kind: 'remove';
  /** Every value and `++` that goes, in order: with a table, all that it holds. */
  readonly items: readonly number[];
}

/** Adds keys and tables to a table that the file has. */
export interface Add {
  readonly kind: 'add';
  /** The table, as the `parents` of a key in it would be. Empty for the top level. */
  readonly parents: readonly string[];
  /**
   * The `++` of the table. If only longer keys imply it, the `++` of the nearest table around it,
   * whose `parents` are then shorter. Absent if there is none.
   */
  readonly within: number | undefined;
  readonly entries: readonly NewEntry[];
  readonly tables: readonly NewTable[];
  /** A new header for the table, or for one inside it, would use a command: write none. */
  readonly passive: boolean;
}

/** Adds elements to an array of tables that has some. */
export interface Append {
  readonly kind: 'append';
  /** The `++` of the element that they follow, which the same batch may remove. */
  readonly after: number;
  /** They go before that element instead, as the first of the array. */
  readonly before?: boolean;
  readonly tables: readonly NewTable[];
}

/** Numbers are indexes into `EditContext.items`. No item is replaced or removed twice. */
export type ConfigChange = Replace | Remove | Add | Append;

export interface EditContext extends ReadContext {
  readonly name: string;
  /** What `read(text, name, context)` gave. One that is `inherited` is never replaced or removed. */
  readonly items: readonly ConfigItem[];
  /** Whether the file's encoding has every character of a text. */
  readonly canEncode: (text: string) => boolean;
}

/** Puts `text` in place of the characters from `start` up to `end`. */
export interface Splice {
  readonly start: number;
  readonly end: number;
  readonly text: string;
}
